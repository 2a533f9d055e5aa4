model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {name: infection, from: S, to: I, rate: beta * S * I / N}
    - {name: recovery, from: I, to: R, rate: gamma * I}
time: {unit: dya, end: 100}
parameters:
  N: 1000
  beta: 0.3
  gamma: 0.1
initial: {S: 990, I: 10}
#> unknown-unit.yaml:7:14: unknown unit of time dya
#>   hint: dya: did you mean day?
