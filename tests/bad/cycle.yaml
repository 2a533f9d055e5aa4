model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {name: infection, from: S, to: I, rate: beta * S * I / N}
    - {name: recovery, from: I, to: R, rate: gamma * I}
time: {unit: day, end: 100}
parameters:
  N: 1000
  beta: 3 * gamma
  gamma: beta / 3
initial: {S: 990, I: 10}
#> cycle.yaml:10:9: these names form a cycle, each defined through the others: beta, gamma
#>   hint: give one of them a number
