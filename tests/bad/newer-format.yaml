format: 2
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
initial: {S: 990, I: 10}
#> newer-format.yaml:1:9: this file has format 2, and this denguelab reads up to format 1
#>   hint: upgrade denguelab
