format: 1
title:
  en: Weekly releases of Wolbachia mosquitoes
  id: Pelepasan mingguan nyamuk ber-Wolbachia
notes:
  - en: Wolbachia cut confirmed dengue by 77.1% (65.3 to 84.9) in Yogyakarta's AWED trial. That is an effect on cases; the blocking of transmission here is an assumption.
    id: Wolbachia menurunkan dengue terkonfirmasi 77,1% (65,3 sampai 84,9) pada uji AWED di Yogyakarta. Angka itu adalah dampak pada kasus; besar penghambatan penularan di sini adalah asumsi.
  - en: Wolbachia spreads by itself only once enough mosquitoes carry it, so releases that end too soon are lost. This model has no eggs or larvae, and no infection from outside, so it promises more than a town should expect.
    id: Wolbachia baru menyebar sendiri jika cukup banyak nyamuk membawanya, sehingga pelepasan yang berhenti terlalu dini akan sia-sia. Model ini tidak memuat telur, jentik, maupun infeksi dari luar, sehingga hasilnya lebih baik daripada yang dapat diharapkan di lapangan.
model: wolbachia
time: {unit: week, end: 156, step: 1}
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
  r:
    value: 0
    illustrative: true
    label: {en: "Steady release, beside the rounds", id: "Pelepasan terus-menerus, di luar putaran"}
  n:
    value: 20000
    illustrative: true
    label: {en: Mosquitoes released in one round, id: Nyamuk yang dilepas dalam satu putaran}
    unit: {en: mosquitoes, id: ekor}
initial: {S_h: 0.5 * N_h, I_h: 20, R_h: 0.5 * N_h - 20, S_v: N_v}
strategies:
  weekly:
    label: {en: Weekly release for 24 weeks, id: Pelepasan mingguan selama 24 minggu}
    actions:
      - {from: 2, until: 26, every: 1 week, add: {to: S_w, amount: n}}
  fortnightly:
    label: {en: Fortnightly release for 48 weeks, id: Pelepasan dwimingguan selama 48 minggu}
    actions:
      - {from: 2, until: 50, every: 2 weeks, add: {to: S_w, amount: n}}
  cut-short:
    label: {en: Weekly release for 6 weeks, id: Pelepasan mingguan selama 6 minggu}
    actions:
      - {from: 2, until: 8, every: 1 week, add: {to: S_w, amount: n}}
