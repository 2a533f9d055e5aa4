format: 1
title:
  en: SIR with births and deaths
  id: SIR dengan kelahiran dan kematian
model: sir-births
time: {unit: year, end: 60, step: 0.05}
parameters:
  N: {value: 5000000, illustrative: true}
  beta: {value: 0.3 / day, illustrative: true}
  gamma: {value: 1 / (7 days), illustrative: true}
  mu: {value: 1 / (70 years), illustrative: true}
initial: {S: 0.48 * N, I: 300, R: N - S - I}
