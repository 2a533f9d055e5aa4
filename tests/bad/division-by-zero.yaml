model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {name: infection, from: S, to: I, rate: beta * S * I / N}
    - {name: recovery, from: I, to: R, rate: gamma * I}
time: {unit: day, end: 100}
parameters:
  N: 0
  beta: 0.3
  gamma: 0.1
initial: {S: 990, I: 10}
#> division-by-zero.yaml:5:47: the flow infection (from S to I) has no value at the start: division by zero
#>   hint: check the parameters and initial values that it uses
