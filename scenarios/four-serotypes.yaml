format: 1
title:
  en: Four serotypes, of which one has long been absent
  id: Empat serotipe, yang salah satunya lama tidak beredar
notes:
  - en: Few people are immune to serotype 3, so it spreads furthest, although it is not the one that transmits best. The immunity and the strategies' effects are assumptions.
    id: Hanya sedikit penduduk yang kebal terhadap serotipe 3, sehingga serotipe ini menyebar paling luas walaupun daya tularnya bukan yang tertinggi. Kekebalan dan dampak strategi adalah asumsi.
  - en: The model counts first and second infections alike. It has no severe disease, and no third infections.
    id: Model menghitung infeksi primer dan sekunder dengan cara yang sama. Model tidak memuat dengue berat maupun infeksi ketiga.
model: serotypes
time: {unit: month, end: 24, step: 0.25}
parameters:
  N_h: {value: 300000, illustrative: true}
  N_v: {value: 400000, illustrative: true}
  mu_h: {value: 1 / (70 years), illustrative: true}
  mu_v: {value: 1 / (10 days), illustrative: true}
  gamma: {value: 1 / (5 days), illustrative: true}
  b: {value: 0.5 / day, range: [0.46 / day, 0.54 / day], illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
  sigma[i]: {value: [1, 1.05, 0.95, 0.9], illustrative: true}
  omega: {value: 1 / (1 year), illustrative: true}
  z[i]:
    value: [0.15, 0.18, 0.01, 0.06]
    illustrative: true
    label: {en: Immune to this serotype alone at the start, id: Hanya kebal terhadap serotipe ini pada awal simulasi}
    unit: {en: share, id: proporsi}
initial:
  S: N_h - Z - sum(i, R[i] + I[i])
  I[i]: 20
  R[i]: z[i] * N_h
  Z: 0.3 * N_h
  S_v: N_v
strategies:
  source-reduction:
    label: {en: Source reduction (3M), id: PSN 3M}
    actions:
      - {from: 2, scale: {N_v: 0.8}}
  late:
    label: {en: "The same, 3 months later", id: "Sama, 3 bulan lebih lambat"}
    actions:
      - {from: 5, scale: {N_v: 0.8}}
