format: 1
title:
  en: Releasing Wolbachia mosquitoes
  id: Pelepasan nyamuk ber-Wolbachia
notes:
  - en: Wolbachia cut confirmed dengue by 77.1% (65.3 to 84.9) in Yogyakarta's AWED trial. That is an effect on cases; the blocking of transmission here is an assumption.
    id: Wolbachia menurunkan dengue terkonfirmasi 77,1% (65,3 sampai 84,9) pada uji AWED di Yogyakarta. Angka itu adalah dampak pada kasus; besar penghambatan penularan di sini adalah asumsi.
  - en: Wolbachia spreads by itself only once enough mosquitoes carry it, so a release that is too small dies out.
    id: Wolbachia baru menyebar sendiri jika cukup banyak nyamuk membawanya, sehingga pelepasan yang terlalu kecil akan punah.
model: wolbachia
time: {unit: month, end: 48, step: 0.25}
parameters:
  N_h: {value: 400000, illustrative: true}
  N_v: {value: 600000, illustrative: true}
  mu_h: {value: 1 / (70 years), illustrative: true}
  mu_v: {value: 1 / (10 days), illustrative: true}
  gamma: {value: 1 / (5 days), illustrative: true}
  b: {value: 0.5 / day, range: [0.46 / day, 0.54 / day], illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
  f: {value: 0.8, illustrative: true}
  s: {value: 0.95, illustrative: true}
  q: {value: 0.6, range: [0.4, 0.8], illustrative: true}
  r: {value: 0, illustrative: true}
initial: {S_h: 0.48 * N_h, I_h: 20, R_h: 0.52 * N_h - 20, S_v: N_v}
strategies:
  large-release:
    label: {en: Large release for 6 months, id: Pelepasan besar selama 6 bulan}
    actions:
      - {from: 1, until: 7, set: {r: 0.2 * N_v}}
  small-release:
    label: {en: Small release for 6 months, id: Pelepasan kecil selama 6 bulan}
    actions:
      - {from: 1, until: 7, set: {r: 0.03 * N_v}}
