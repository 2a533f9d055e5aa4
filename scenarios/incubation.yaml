format: 1
title:
  en: The virus's incubation in the mosquito, as a delay
  id: Inkubasi virus dalam nyamuk, sebagai waktu tunda
notes:
  - en: Most infected mosquitoes die before the virus has incubated, so a few days more or less change the epidemic greatly. The effects of both strategies are assumptions.
    id: Sebagian besar nyamuk yang terinfeksi mati sebelum masa inkubasi selesai, sehingga selisih beberapa hari sangat mengubah epidemi. Dampak kedua strategi adalah asumsi.
model: sir-si-delay
time: {unit: day, end: 540, step: 1}
parameters:
  N_h: {value: 100000, illustrative: true}
  N_v: {value: 300000, illustrative: true}
  mu_h: {value: 1 / (70 years), illustrative: true}
  mu_v: {value: 1 / (10 days), illustrative: true}
  gamma: {value: 1 / (5 days), illustrative: true}
  b: {value: 0.6, illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
  tau: {value: 10 days, range: [8 days, 12 days], illustrative: true}
initial: {S_h: 0.7 * N_h - 20, I_h: 20, R_h: 0.3 * N_h, S_v: N_v}
strategies:
  source-reduction:
    label: {en: Source reduction (3M), id: PSN 3M}
    actions:
      - {from: 30, scale: {N_v: 0.8}}
  fewer-bites:
    label: {en: Protection from bites, id: Perlindungan dari gigitan}
    actions:
      - {from: 30, scale: {b: 0.85}}
