model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {name: infection, from: S, to: I, rate: beta * S * I / N}
    - {name: recovery, from: I, to: R, rate: gamma * I}
time: {unit: day, end: 100}
parameters:
  N: 1000
  beta: 3 x
  gamma: log(2)
initial: {S: 990, I: 10}
#> two-errors.yaml:10:9: unexpected "x" in "3 x"
#>   hint: put an operator such as * between two values; the units of time are day, week, month and year
#> two-errors.yaml:11:10: unknown function log
#>   hint: log: did you mean ln?
