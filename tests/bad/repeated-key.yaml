model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {name: infection, from: S, to: I, rate: beta * S * I / N}
    - {name: recovery, from: I, to: R, rate: gamma * I}
time: {unit: day, end: 100}
parameters:
  N: 1000
  beta: 0.3
  gamma: 0.1
  beta: 0.4
initial: {S: 990, I: 10}
#> repeated-key.yaml:12:3: the key beta is repeated
#>   hint: keep one of the two
