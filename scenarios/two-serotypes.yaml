format: 1
title:
  en: A second serotype arrives
  id: Masuknya serotipe kedua
notes:
  - en: Half of the people have had serotype 1 when serotype 2 arrives. The effects of both strategies are assumptions.
    id: Separuh penduduk pernah terinfeksi serotipe 1 ketika serotipe 2 masuk. Dampak kedua strategi adalah asumsi.
model: two-serotypes
time: {unit: month, end: 36, step: 0.25}
parameters:
  N_h: {value: 300000, illustrative: true}
  N_v: {value: 300000, illustrative: true}
  mu_h: {value: 1 / (70 years), illustrative: true}
  mu_v: {value: 1 / (10 days), illustrative: true}
  gamma: {value: 1 / (5 days), illustrative: true}
  b: {value: 0.5 / day, range: [0.46 / day, 0.54 / day], illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
  sigma: {value: 0.9, illustrative: true}
  omega: {value: 1 / (1 year), illustrative: true}
  theta: {value: 0.04, range: [0.02, 0.06], illustrative: true}
  delta: {value: 0.02, illustrative: true}
  rho: {value: 1 / (7 days), illustrative: true}
initial: {S: 0.5 * N_h - 30, S_1: 0.5 * N_h, I_1: 20, I_2: 10, S_v: N_v}
strategies:
  source-reduction:
    label: {en: Source reduction (3M), id: PSN 3M}
    actions:
      - {from: 2, scale: {N_v: 0.8}}
  hospital-care:
    label: {en: Better care of severe cases, id: Tata laksana kasus berat yang lebih baik}
    actions:
      - {from: 2, scale: {delta: 0.5}}
