format: 1
title:
  en: Children and adults, with a vaccine for schoolchildren
  id: Anak dan dewasa, dengan vaksin bagi anak sekolah
notes:
  - en: The vaccine's trial measured its effect on confirmed dengue. Taking that as its effect on infection, at every age, is an assumption. The model has one serotype, so it says nothing about second infections.
    id: Uji klinis vaksin mengukur dampaknya pada dengue terkonfirmasi. Memakai angka itu sebagai dampak pada infeksi, di semua umur, adalah asumsi. Model ini hanya memuat satu serotipe, sehingga tidak menjelaskan infeksi sekunder.
  - en: The two campaigns vaccinate the same number of people. More adults are immune already, so more of their doses change nothing.
    id: Kedua vaksinasi massal menjangkau jumlah orang yang sama. Lebih banyak orang dewasa sudah kebal, sehingga lebih banyak dosis mereka tidak berpengaruh.
model: sir-si-ages
strata:
  age: {levels: [0-5, 6-14, 15+]}
time: {unit: month, end: 36, step: 0.25}
parameters:
  N_h: {value: 420000, illustrative: true}
  L[a]: {value: [6 years, 9 years, 55 years], illustrative: true}
  N[a]: N_h * L[a] / sum(k, L[k])
  N_v: {value: 900000, illustrative: true}
  mu_v: {value: 1 / (10 days), illustrative: true}
  gamma: {value: 1 / (5 days), illustrative: true}
  b: {value: 0.5 / day, range: [0.47 / day, 0.53 / day], illustrative: true}
  w[a]: {value: [0.8, 1.2, 1], illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
  z[a]:
    value: [0.15, 0.4, 0.75]
    illustrative: true
    label: {en: Immune at the start, id: Sudah kebal pada awal simulasi}
    unit: {en: share, id: proporsi}
  e:
    value: 0.612
    range: [0.56, 0.658]
    source: {en: "Qdenga trial, at 4.5 years", id: "Uji klinis Qdenga, pada 4,5 tahun"}
  v[a]: {value: 0, illustrative: true}
  c:
    value: 0.6
    illustrative: true
    label: {en: Schoolchildren reached by a campaign, id: Anak sekolah yang terjangkau vaksinasi massal}
    unit: {en: share, id: proporsi}
initial:
  S_h[a]: (1 - z[a]) * N[a] - I_h[a]
  I_h[a]: 10
  R_h[a]: z[a] * N[a]
  S_v: N_v
strategies:
  schools:
    label: {en: "Campaign in schools, ages 6-14", id: "Vaksinasi massal di sekolah, umur 6-14"}
    actions:
      - at: 1
        move: {from: "S_h[6-14]", to: "V_h[6-14]", fraction: c}
  adults:
    label: {en: The same doses for adults, id: Dosis yang sama bagi orang dewasa}
    actions:
      - at: 1
        move: {from: "S_h[15+]", to: "V_h[15+]", fraction: "c * N[6-14] / N[15+]"}
  routine:
    label: {en: "Routine in schools, 20% a year", id: "Vaksinasi rutin di sekolah, 20% per tahun"}
    actions:
      - from: 0
        set:
          v[6-14]: 0.2 / year
