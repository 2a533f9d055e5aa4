model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {name: infection, from: S, to: I, rate: beta * S * I / N}
    - {name: recovery, from: I, to: R, rate: gamma * I}
time: {unit: day, end: 100}
parameters:
  N: 1,000
  beta: 0.3
  gamma: 0.1
initial: {S: 990, I: 10}
#> ambiguous-number.yaml:9:6: 1,000 is ambiguous: the comma may mark thousands or decimals
#>   hint: write 1000 or 1
