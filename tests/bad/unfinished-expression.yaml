model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {name: infection, from: S, to: I, rate: beta * S * I / N}
    - {name: recovery, from: I, to: R, rate: gamma * I}
time: {unit: day, end: 100}
parameters:
  N: 1000
  beta: 0.3 *
  gamma: 0.1
initial: {S: 990, I: 10}
#> unfinished-expression.yaml:10:9: the expression "0.3 *" ends too soon
#>   hint: a number, a name or a closing bracket is missing
