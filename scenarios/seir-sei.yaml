format: 1
title:
  en: SEIR-SEI, with incubation in people and mosquitoes
  id: SEIR-SEI, dengan masa inkubasi pada manusia dan nyamuk
model: seir-sei
time: {unit: day, end: 540, step: 1}
parameters:
  N_h: {value: 100000, illustrative: true}
  N_v: {value: 150000, illustrative: true}
  mu_h: {value: 1 / (70 years), illustrative: true}
  mu_v: {value: 1 / (14 days), illustrative: true}
  b: {value: 0.5, illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
  nu_h: {value: 1 / (6 days), illustrative: true}
  nu_v: {value: 1 / (10 days), illustrative: true}
  gamma: {value: 1 / (5 days), illustrative: true}
initial: {S_h: N_h - I_h, I_h: 10, S_v: N_v}
