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
intial: {S: 990, I: 10}
#> unknown-key.yaml:12:1: unknown key intial
#>   hint: intial: did you mean initial?
