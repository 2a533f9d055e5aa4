model:
  compartments: [S, I, R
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
#> broken-yaml.yaml:3:11: not valid YAML: did not find expected ',' or ']' at line 3 column 11, while parsing a flow sequence at line 2 column 17
#>   hint: check brackets, quotes and indentation on this line and the one before
