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
  gamma: 1 - 1.5
initial: {S: 990, I: 10}
#> negative-flow.yaml:6:46: the flow recovery (from I to R) is negative at the start: -5
#>   hint: a flow cannot run backwards; check the values in gamma * I
