format: 1
title:
  en: A rainy-season outbreak in a small city
  id: KLB musim hujan di sebuah kota kecil
notes:
  - en: The effect and the cost of every strategy are assumptions; costs are in thousands of rupiah. Fogging has no randomised trial (Bowman 2016).
    id: Dampak dan biaya tiap strategi adalah asumsi; biaya dalam ribuan rupiah. Belum ada uji acak untuk pengasapan (Bowman 2016).
  - en: Community source reduction cut infection by 29.5% (3.8 to 55.3) in the Camino Verde trial. That is an effect on cases, not on a rate of this model.
    id: PSN oleh masyarakat menurunkan infeksi 29,5% (3,8 sampai 55,3) pada uji Camino Verde. Angka itu adalah dampak pada kasus, bukan pada laju dalam model ini.
model: sir-asi
time: {unit: day, start: 2026-11-01, end: 365, step: 1}
parameters:
  N_h: {value: 200000, illustrative: true}
  B: {value: 0.5, range: [0.46, 0.54], illustrative: true}
  beta_mh: {value: 0.375, illustrative: true}
  beta_hm: {value: 0.375, illustrative: true}
  mu_h: {value: 1 / (70 years), illustrative: true}
  eta_h: {value: 1 / (5 days), illustrative: true}
  mu_m:
    value: 0.1
    source: &study
      en: Rodrigues, Monteiro and Torres; BioModels MODEL2003190001
      id: Rodrigues, Monteiro, dan Torres; BioModels MODEL2003190001
  phi: {value: 6, source: *study}
  mu_A: {value: 0.25, source: *study}
  eta_A: {value: 0.08, source: *study}
  k_0:
    value: 2
    illustrative: true
    label: {en: "Room for larvae, mean of the year", id: "Daya tampung jentik, rata-rata setahun"}
    unit: {en: per person, id: per orang}
  k: k_0 * (1 + 0.7 * sin(2 * pi * t / (1 year)))
  fog:
    value: 0.4
    range: [0.2, 0.6]
    illustrative: true
    label: {en: Adult mosquitoes killed by one fogging, id: Nyamuk dewasa yang mati pada satu pengasapan}
  larva:
    value: 4
    range: [2, 6]
    illustrative: true
    label: {en: Factor on larval deaths under larvicide, id: Faktor kematian jentik dengan larvasida}
  psn:
    value: 0.1
    range: [0.02, 0.2]
    illustrative: true
    label: {en: Breeding sites removed by 3M, id: Tempat perindukan yang hilang dengan PSN 3M}
initial: {S_h: 0.5 * N_h, I_h: 50, R_h: 0.5 * N_h - 50, A_m: 0.9 * k_0 * N_h, S_m: 0.7 * k_0 * N_h, I_m: 100}
strategies:
  fogging:
    label: {en: "Fogging, two rounds", id: "Pengasapan, dua siklus"}
    cost: 1200000
    actions:
      - {at: [2027-01-15, 2027-01-22], move: {from: S_m, fraction: fog}}
      - {at: [2027-01-15, 2027-01-22], move: {from: I_m, fraction: fog}}
  larvicide:
    label: {en: Larvicide, id: Larvasida}
    cost: 900000
    actions:
      - {from: 2026-12-01, until: 2027-03-01, scale: {mu_A: larva}}
  source-reduction:
    label: {en: Source reduction (3M), id: PSN 3M}
    cost: 600000
    actions:
      - {from: 2026-11-15, until: 2027-06-01, scale: {k_0: 1 - psn}}
  combined:
    label: {en: All three together, id: Ketiganya bersama}
    cost: 2700000
    actions:
      - {at: [2027-01-15, 2027-01-22], move: {from: S_m, fraction: fog}}
      - {at: [2027-01-15, 2027-01-22], move: {from: I_m, fraction: fog}}
      - {from: 2026-12-01, until: 2027-03-01, scale: {mu_A: larva}}
      - {from: 2026-11-15, until: 2027-06-01, scale: {k_0: 1 - psn}}
