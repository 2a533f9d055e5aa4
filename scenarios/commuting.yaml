format: 1
title:
  en: Four districts linked by commuting
  id: Empat wilayah yang terhubung oleh komuter
notes:
  - en: The districts, their people and their commuting are invented. Dengue arrives in Pelabuhan, the port, and half of the people everywhere are immune.
    id: Wilayah, penduduk, dan perjalanan komuternya adalah rekaan. Dengue masuk di Pelabuhan, dan separuh penduduk di semua wilayah sudah kebal.
  - en: The effect of source reduction is an assumption, and so is its cost of 3 thousand rupiah for each resident. Costs are in thousands of rupiah.
    id: Dampak PSN adalah asumsi, demikian pula biayanya sebesar 3 ribu rupiah per penduduk. Biaya dalam ribuan rupiah.
model: sir-si-districts
strata:
  district:
    levels: {file: tables/invented-districts.csv, column: district}
time: {unit: month, end: 18, step: 0.25}
parameters:
  N_h[i]: {file: tables/invented-districts.csv, column: population, illustrative: true}
  m[i]: {file: tables/invented-districts.csv, column: mosquitoes_per_person, illustrative: true}
  P[i, j]: {file: tables/invented-commuting.csv, column: share, illustrative: true}
  mu_h: {value: 1 / (70 years), illustrative: true}
  mu_v: {value: 1 / (10 days), illustrative: true}
  gamma: {value: 1 / (5 days), illustrative: true}
  b: {value: 0.5 / day, range: [0.46 / day, 0.54 / day], illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
  psn:
    value: 0.2
    range: [0.1, 0.3]
    illustrative: true
    label: {en: Breeding sites removed by 3M, id: Tempat perindukan yang hilang dengan PSN 3M}
    unit: {en: share, id: proporsi}
initial:
  S_h[i]: 0.5 * N_h[i] - I_h[i]
  I_h[Pelabuhan]: 20
  R_h[i]: 0.5 * N_h[i]
  S_v[i]: m[i] * N_h[i]
strategies:
  port:
    label: {en: Source reduction in Pelabuhan, id: PSN 3M di Pelabuhan}
    cost: 3 * N_h[Pelabuhan]
    actions:
      - {from: 1, scale: {"m[Pelabuhan]": 1 - psn}}
  city:
    label: {en: Source reduction in Kota, id: PSN 3M di Kota}
    cost: 3 * N_h[Kota]
    actions:
      - {from: 1, scale: {"m[Kota]": 1 - psn}}
  everywhere:
    label: {en: Source reduction everywhere, id: PSN 3M di semua wilayah}
    cost: 3 * sum(i, N_h[i])
    actions:
      - {from: 1, scale: {m: 1 - psn}}
