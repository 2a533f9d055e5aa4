format: 1
title:
  en: Vaccination before an epidemic
  id: Vaksinasi menjelang epidemi
notes:
  - en: The vaccine's trial measured its effect on confirmed dengue. Taking that as its effect on infection is an assumption, and so is the coverage.
    id: Uji klinis vaksin mengukur dampaknya pada dengue terkonfirmasi. Memakai angka itu sebagai dampak pada infeksi adalah asumsi, demikian pula cakupannya.
  - en: The model has one serotype, so it says nothing about the vaccine's effect on second infections.
    id: Model ini hanya memuat satu serotipe, sehingga tidak menjelaskan dampak vaksin pada infeksi sekunder.
model: sir-si-vaccine
time: {unit: month, end: 54, step: 0.25}
parameters:
  N_h: {value: 500000, illustrative: true}
  N_v: {value: 750000, illustrative: true}
  mu_h: {value: 1 / (70 years), illustrative: true}
  mu_v: {value: 1 / (10 days), illustrative: true}
  gamma: {value: 1 / (5 days), illustrative: true}
  b: {value: 0.5 / day, range: [0.46 / day, 0.54 / day], illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
  e:
    value: 0.612
    range: [0.56, 0.658]
    source: {en: "Qdenga trial, at 4.5 years", id: "Uji klinis Qdenga, pada 4,5 tahun"}
  v: {value: 0, illustrative: true}
initial: {S_h: 0.5 * N_h, I_h: 20, R_h: 0.5 * N_h - 20, S_v: N_v}
strategies:
  campaign-10:
    label: {en: "Campaign, 10% coverage", id: "Vaksinasi massal, cakupan 10%"}
    actions:
      - {at: 1, move: {from: S_h, to: V_h, fraction: 0.1}}
  campaign-30:
    label: {en: "Campaign, 30% coverage", id: "Vaksinasi massal, cakupan 30%"}
    actions:
      - {at: 1, move: {from: S_h, to: V_h, fraction: 0.3}}
  routine:
    label: {en: "Routine, 10% a year", id: "Vaksinasi rutin, 10% per tahun"}
    actions:
      - {from: 0, set: {v: 0.1 / year}}
