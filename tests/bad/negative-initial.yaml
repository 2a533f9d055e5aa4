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
initial: {S: N - 2000, I: 10}
#> negative-initial.yaml:12:14: the initial value of S is negative: -1,000
#>   hint: a compartment holds zero or more
