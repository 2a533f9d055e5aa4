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
#> tab.yaml:9:1: not valid YAML: found character that cannot start any token at line 9 column 1, while scanning for the next token
#>   hint: YAML is indented with spaces, not tabs
