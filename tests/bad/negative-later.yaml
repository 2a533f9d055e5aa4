model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {name: infection, from: S, to: I, rate: beta * S * I / N}
    - {name: recovery, from: I, to: R, rate: gamma * I + 20}
time: {unit: day, end: 100}
parameters:
  N: 1000
  beta: 0.3
  gamma: 0.1
initial: {S: 990, I: 10}
#> negative-later.yaml:6:46: I falls below zero at t = 0.5264
#>   hint: every flow out of I must stop when I is empty; multiply its rate by I
