format: 1
title:
  en: Mosquitoes driven by temperature and rain
  id: Nyamuk yang dipengaruhi suhu dan hujan
notes:
  - en: The weather is invented, and so are its effects on mosquitoes. They rise without limit here, while real transmission falls again in great heat.
    id: Cuacanya adalah rekaan, demikian pula pengaruhnya pada nyamuk. Di sini pengaruh itu naik tanpa batas, sedangkan penularan yang sebenarnya turun lagi pada suhu sangat panas.
  - en: The effect of source reduction is an assumption. Both strategies last four months, and differ only in when they begin.
    id: Dampak PSN adalah asumsi. Kedua strategi berlangsung empat bulan, dan hanya berbeda waktu mulainya.
model: sir-sei-weather
series:
  T:
    file: tables/invented-weather.csv
    column: temperature
    after: seasonal
    illustrative: true
    label: {en: Temperature, id: Suhu}
    unit: {en: degrees Celsius, id: derajat Celsius}
  W:
    file: tables/invented-weather.csv
    column: rainfall
    between: steps
    after: seasonal
    illustrative: true
    label: {en: Rainfall, id: Curah hujan}
    unit: {en: mm a month, id: mm per bulan}
time: {unit: month, start: 2026-10-01, end: 14, step: 0.25}
parameters:
  N_h: {value: 250000, illustrative: true}
  mu_h: {value: 1 / (70 years), illustrative: true}
  mu_v: {value: 1 / (12 days), illustrative: true}
  gamma: {value: 1 / (5 days), illustrative: true}
  m: {value: 2, illustrative: true}
  b_0: {value: 0.5 / day, range: [0.46 / day, 0.54 / day], illustrative: true}
  k_b: {value: 0.06, illustrative: true}
  nu_0: {value: 1 / (10 days), illustrative: true}
  k_nu: {value: 0.1, illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
initial: {S_h: 0.5 * N_h - 50, I_h: 50, R_h: 0.5 * N_h, S_v: 0.6 * m * N_h}
strategies:
  early:
    label: {en: Source reduction from November, id: PSN 3M mulai November}
    actions:
      - {from: 2026-11-01, until: 2027-03-01, scale: {m: 0.7}}
  late:
    label: {en: Source reduction from April, id: PSN 3M mulai April}
    actions:
      - {from: 2027-04-01, until: 2027-08-01, scale: {m: 0.7}}
