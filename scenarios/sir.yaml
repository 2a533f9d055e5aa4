format: 1
title:
  en: Classic SIR
  id: SIR klasik
model: sir
time: {unit: day, end: 160, step: 1}
parameters:
  N: {value: 100000, illustrative: true}
  beta: {value: 0.35, illustrative: true}
  gamma: {value: 1 / (7 days), illustrative: true}
initial: {S: N - I, I: 10}
