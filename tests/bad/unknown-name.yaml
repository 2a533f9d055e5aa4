model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {name: infection, from: S, to: I, rate: beta * S * I / N}
    - {name: recovery, from: I, to: R, rate: gama * I}
time: {unit: day, end: 100}
parameters:
  N: 1000
  beta: 0.3
  gamma: 0.1
initial: {S: 990, I: 10}
#> unknown-name.yaml:6:46: unknown name gama
#>   hint: gama: did you mean gamma?
