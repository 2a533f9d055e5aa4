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
strategies:
  vaccine: {actions: [{at: 5, move: {from: S, to: R, fraction: 40}}]}
initial: {S: 990, I: 10}
#> strategy-fraction.yaml:13:64: a share lies between 0 and 1, but this is 40
#>   hint: write a share as a fraction: 0.4 for 40%
