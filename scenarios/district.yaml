# For any district's own counts: denguelab report district --data dbd.xlsx
format: 1
title:
  en: A district's next twelve months
  id: Dua belas bulan ke depan di sebuah kabupaten/kota
notes:
  - en: Fogging has no randomised trial (Bowman 2016).
    id: Belum ada uji acak untuk pengasapan (Bowman 2016).
model: seir-lsei
time: {unit: day, end: now + 1 year, step: 7}
data: {file: data/contoh.csv}
parameters:
  N_h: population

  # These are fitted. They are written so that each says one thing about the counts.
  R:
    value: 0.9
    range: [0.2, 2.5]
    illustrative: true
    label: {en: "Infections that one causes at the start, in an average month", id: "Infeksi yang ditimbulkan satu infeksi pada awal, di bulan rata-rata"}
  a_1: {value: 0.3, range: [-1.5, 1.5], illustrative: true}
  a_2: {value: 0, range: [-1.5, 1.5], illustrative: true}
  imports:
    value: 20
    range: [0.1, 1000]
    illustrative: true
    label: {en: Reported cases that were infected elsewhere, id: Kasus terlapor yang tertular di tempat lain}
    unit: &incidence {en: "per 100,000 a year", id: "per 100.000 per tahun"}
  first:
    value: 150
    range: [0.5, 10000]
    illustrative: true
    label: {en: Reported cases at the start, id: Kasus terlapor pada awal}
    unit: *incidence
  rho:
    value: 0.05
    range: [0.02, 0.3]
    illustrative: true
    label: {en: Share of infections that is reported, id: Proporsi infeksi yang dilaporkan}
  immune:
    value: 0.5
    range: [0.2, 0.8]
    illustrative: true
    label: {en: Share of people who are immune at the start, id: Proporsi penduduk yang kebal pada awal}
  w: {value: 1 / (15 years), range: [1 / (100 years), 1 / (3 years)], illustrative: true}

  b: {value: 0.5, illustrative: true}
  p: {value: 0.375, illustrative: true}
  nu_h: {value: 1 / (5 days), illustrative: true}
  gamma: {value: 1 / (5 days), illustrative: true}
  nu_v: {value: 1 / (8 days), illustrative: true}
  mu_v: {value: 1 / (12 days), illustrative: true}
  eta: {value: 1 / (10 days), illustrative: true}
  mu_L: {value: 1 / (10 days), illustrative: true}

  # These follow from the above. K has the usual eta and mu_L written out, so that larvicide leaves it alone.
  m:
    value: R * gamma * mu_v * (1 + mu_v / nu_v) / (b * p)^2 / (1 - immune)
    label: {en: "Mosquitoes for each person, in an average month", id: "Jumlah nyamuk per orang di bulan rata-rata"}
  K: 2 * m * mu_v
  iota: imports / 1e5 / (1 year) / rho / (1 - immune)
  inflow:
    value: N_h * min(first / 1e5 / (1 year) / rho, (1 - immune) * gamma / 4)
    label: {en: Infections at the start, id: Infeksi pada awal}
    unit: {en: per day, id: per hari}

  # The strategies, over the whole district.
  psn:
    value: 0.1
    range: [0.03, 0.2]
    illustrative: true
    label: {en: Share of breeding sites that PSN removes, id: Proporsi tempat perindukan yang hilang dengan PSN}
  larva:
    value: 0.12
    range: [0.03, 0.25]
    illustrative: true
    label: {en: Share of new adults that larvicide prevents, id: Proporsi nyamuk baru yang dicegah larvasida}
  fog:
    value: 0.15
    range: [0.03, 0.3]
    illustrative: true
    label: {en: Share of adult mosquitoes that one fogging kills, id: Proporsi nyamuk dewasa yang mati pada satu pengasapan}
  psn_cost:
    value: 2000
    range: [1000, 3000]
    illustrative: true
    label: {en: Cost of six months of PSN, id: Biaya PSN enam bulan}
    unit: &money {en: rupiah a person, id: rupiah per orang}
  larva_cost: {value: 2000, range: [1000, 3000], illustrative: true, label: {en: Cost of three months of larvicide, id: Biaya larvasida tiga bulan}, unit: *money}
  fog_cost: {value: 4000, range: [2000, 6000], illustrative: true, label: {en: Cost of two rounds of fogging, id: Biaya pengasapan dua siklus}, unit: *money}
initial:
  S_h: (1 - immune) * N_h - E_h - I_h
  E_h: inflow / nu_h
  I_h: inflow / gamma
  R_h: immune * N_h
  L: K * N_h * exp(a_1) / (eta + mu_L)
  S_v: L * eta / mu_v
  E_v: b * p * S_v * I_h / N_h / (nu_v + mu_v)
  I_v: E_v * nu_v / mu_v
fit:
  parameters: [R, a_1, a_2, imports, first, rho, immune, w]
  reporting: rho
currency: rupiah
strategies:
  source-reduction:
    label: {en: "Source reduction (PSN 3M Plus)", id: "PSN 3M Plus"}
    cost: N_h * psn_cost
    actions:
      - {from: now, until: now + 6 months, scale: {K: 1 - psn}}
  larvicide:
    label: {en: "Larvicide", id: "Larvasida"}
    cost: N_h * larva_cost
    actions:
      - {from: now, until: now + 3 months, scale: {mu_L: 1 + 2 * larva / (1 - larva)}}
  fogging:
    label: {en: "Two rounds of fogging", id: "Pengasapan dua siklus"}
    cost: N_h * fog_cost
    actions:
      - {at: [now, now + 1 week], move: {from: S_v, fraction: fog}}
      - {at: [now, now + 1 week], move: {from: E_v, fraction: fog}}
      - {at: [now, now + 1 week], move: {from: I_v, fraction: fog}}
  combined:
    label: {en: "PSN, larvicide and fogging", id: "PSN, larvasida, dan pengasapan"}
    cost: N_h * (psn_cost + larva_cost + fog_cost)
    actions:
      - {from: now, until: now + 6 months, scale: {K: 1 - psn}}
      - {from: now, until: now + 3 months, scale: {mu_L: 1 + 2 * larva / (1 - larva)}}
      - {at: [now, now + 1 week], move: {from: S_v, fraction: fog}}
      - {at: [now, now + 1 week], move: {from: E_v, fraction: fog}}
      - {at: [now, now + 1 week], move: {from: I_v, fraction: fog}}
  source-reduction-late:
    label: {en: "Source reduction (PSN 3M Plus), a month late", id: "PSN 3M Plus, terlambat sebulan"}
    cost: N_h * psn_cost
    actions:
      - {from: now + 1 month, until: now + 1 month + 6 months, scale: {K: 1 - psn}}
  larvicide-late:
    label: {en: "Larvicide, a month late", id: "Larvasida, terlambat sebulan"}
    cost: N_h * larva_cost
    actions:
      - {from: now + 1 month, until: now + 1 month + 3 months, scale: {mu_L: 1 + 2 * larva / (1 - larva)}}
  fogging-late:
    label: {en: "Two rounds of fogging, a month late", id: "Pengasapan dua siklus, terlambat sebulan"}
    cost: N_h * fog_cost
    actions:
      - {at: [now + 1 month, now + 1 month + 1 week], move: {from: S_v, fraction: fog}}
      - {at: [now + 1 month, now + 1 month + 1 week], move: {from: E_v, fraction: fog}}
      - {at: [now + 1 month, now + 1 month + 1 week], move: {from: I_v, fraction: fog}}
  combined-late:
    label: {en: "PSN, larvicide and fogging, a month late", id: "PSN, larvasida, dan pengasapan, terlambat sebulan"}
    cost: N_h * (psn_cost + larva_cost + fog_cost)
    actions:
      - {from: now + 1 month, until: now + 1 month + 6 months, scale: {K: 1 - psn}}
      - {from: now + 1 month, until: now + 1 month + 3 months, scale: {mu_L: 1 + 2 * larva / (1 - larva)}}
      - {at: [now + 1 month, now + 1 month + 1 week], move: {from: S_v, fraction: fog}}
      - {at: [now + 1 month, now + 1 month + 1 week], move: {from: E_v, fraction: fog}}
      - {at: [now + 1 month, now + 1 month + 1 week], move: {from: I_v, fraction: fog}}
