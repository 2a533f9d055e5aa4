title: Every part of the language at once
strata:
  age: {levels: [child, adult], indices: [a, b]}
  district: {levels: {file: districts.csv, column: district}, indices: [i, j]}
series:
  rain: {file: weather.csv, column: rainfall, between: steps, after: hold}
model:
  order: alpha
  compartments: ["S[a]", "I[a]", "M[i]", "V[i]"]
  infected: [I, V]
  mosquitoes: [M, V]
  cases: [infection]
  define:
    bites[a]: if(a == child and mod(t, 7) < 5, 2, 1) * beta
  flows:
    - name: infection
      from: S[a]
      to: I[a]
      rate: bites[a] * S[a] * sum(i, V[i]) / sum(b, N[b])
    - {from: "I[a]", to: "S[a]", rate: "gamma[a] * I[a]"}
    - {from: "S[a]", to: "S[a + 1]", rate: "1e-4 * S[a]"}
    - {to: "M[i]", rate: "10 * delay(rain, 3 days)"}
    - {from: "M[i]", to: "V[i]", rate: "1e-4 * M[i] * sum(a, delay(I[a], tau))"}
    - {from: "V[i]", to: "V[j]", where: i != j, rate: "0.01 * P[i, j] * V[i]"}
    - {from: "M[i]", rate: "0.1 * M[i]"}
    - {from: "V[i]", rate: "0.1 * V[i]"}
time: {unit: day, start: 2027-01-01, end: 60}
parameters:
  alpha: 0.9
  beta: 0.2
  tau: 8 days
  N[a]: [3000, 7000]
  gamma[a]: {value: [0.1, 0.15], range: [0.1, 0.2]}
  P[i, j]: {file: commuting.csv, column: share}
initial:
  S[a]: N[a]
  I[first]: 5
strategies:
  rounds:
    actions:
      - {from: 5, until: 40, every: 7, move: {from: V, fraction: 0.5}}
      - {at: 10, add: {to: "I[adult]", amount: 3}}
