model:
  compartments: [S, I, R]
  infected: [I]
  flows:
    - {name: infection, to: I, rate: beta * I^2}
    - {name: recovery, from: I, to: R, rate: gamma * I}
time: {unit: day, end: 100}
parameters:
  N: 1000
  beta: 0.3
  gamma: 0.1
initial: {S: 990, I: 10}
#> blow-up.yaml:7:7: the solver could not go past t = 0.339: I changes too fast to follow, at a value of 8.12e28
#>   hint: look for a rate that grows without bound or divides by something near zero, or lower end
