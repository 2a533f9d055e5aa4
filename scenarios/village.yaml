format: 1
title:
  en: One imported case in a village
  id: Satu kasus impor di sebuah desa
notes:
  - en: In a population this small, chance decides whether one case becomes an outbreak.
    id: Pada penduduk sekecil ini, faktor kebetulan menentukan apakah satu kasus menjadi wabah.
model: sir-si
time: {unit: day, end: 365, step: 1}
parameters:
  N_h: {value: 5000, illustrative: true}
  N_v: {value: 10000, illustrative: true}
  mu_h: {value: 1 / (70 * 365), illustrative: true}
  mu_v: {value: 0.1, illustrative: true}
  gamma: {value: 0.2, illustrative: true}
  b: {value: 0.5, illustrative: true}
  p_h: {value: 0.4, illustrative: true}
  p_v: {value: 0.4, illustrative: true}
  A_h: mu_h * N_h
  A_v: mu_v * N_v
initial: {S_h: N_h - 1, I_h: 1, S_v: N_v}
