format: 1
title:
  en: Dengue fever and haemorrhagic fever, disease-free
  id: Demam dengue dan DBD, bebas penyakit
model: seir-sei-dhf
time: {unit: day, end: 365, step: 1}
parameters:
  N_T: {value: 100000, illustrative: true}
  N_v: {value: 20000, illustrative: true}
  mu_h: {value: 1 / (70 * 365), illustrative: true}
  delta_h: mu_h
  mu_v: {value: 1 / 14, illustrative: true}
  delta_v: mu_v
  gamma_h: {value: 0.25, illustrative: true}
  gamma_v: {value: 0.25, illustrative: true}
  IP: {value: 5.9, illustrative: true}
  EP: {value: 10, illustrative: true}
  gamma_1: {value: 1 / 5, illustrative: true}
  gamma_2: {value: 1 / 7, illustrative: true}
  alpha: {value: 0.01, illustrative: true}
initial: {S_h: N_T - 20, I_h1: 20, S_v: N_v - 50, I_v: 50}
