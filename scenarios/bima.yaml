format: 1
title:
  en: Bima City, 2018-2020
  id: Kota Bima, 2018-2020
notes:
  - en: The illustrative values were chosen to match the study's R0, which comes from cumulative cases. That method gives an R0 above 1 even when cases are falling.
    id: Nilai ilustrasi dipilih agar sesuai dengan R0 studi ini, yang dihitung dari kasus kumulatif. Cara itu menghasilkan R0 di atas 1 sekalipun kasus sedang turun.
  - en: The study's equation for infectious mosquitoes divides by N_v; this model divides by N_h, as the study's R0 needs.
    id: Persamaan nyamuk penular pada studi ini dibagi N_v; model ini membaginya dengan N_h, sesuai dengan rumus R0 studi itu.
model: sir-si
time: {unit: month, start: 2018-01, end: 120, step: 0.25}
parameters:
  N_h: {value: 155000, illustrative: true}
  mu_h:
    value: 0.0012
    source: &study
      en: Bima study, doi 10.35508/jicon.v9i2.5019
      id: Studi Bima, doi 10.35508/jicon.v9i2.5019
  mu_v: {value: 1, source: *study}
  gamma: {value: 3.75, source: *study}
  b: {value: 15, illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
  N_v: {value: 21550, illustrative: true}
  A_h: mu_h * N_h
  A_v: mu_v * N_v
initial: {S_h: N_h - 3, I_h: 3, S_v: N_v}
data: {file: data/bima.csv}
published:
  - quantity: r0
    value: 1.1
    note:
      en: The study rounds its estimate of 1.083.
      id: Studi ini membulatkan taksirannya, yaitu 1,083.
