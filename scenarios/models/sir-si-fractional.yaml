format: 1
title:
  en: SIR-SI of fractional order. Each change depends on the whole past, and not on the present alone. At order 1 it is the ordinary model.
  id: SIR-SI berorde fraksional. Tiap perubahan bergantung pada seluruh masa lalu, bukan hanya keadaan saat ini. Pada orde 1 model ini menjadi model biasa.
order: alpha
compartments:
  S_h: {en: "Susceptible people", id: "Penduduk rentan"}
  I_h: {en: "Infectious people", id: "Penderita yang menularkan"}
  R_h: {en: "Recovered people", id: "Penduduk sembuh"}
  S_v: {en: "Susceptible mosquitoes", id: "Nyamuk rentan"}
  I_v: {en: "Infectious mosquitoes", id: "Nyamuk penular"}
mosquitoes: [S_v, I_v]
infected: [I_h, I_v]
cases: [infection]
flows:
  - {to: S_h, rate: mu_h * N_h}
  - {name: infection, from: S_h, to: I_h, rate: b * p_h * S_h * I_v / N_h}
  - {name: recovery, from: I_h, to: R_h, rate: gamma * I_h}
  - {from: S_h, rate: mu_h * S_h}
  - {from: I_h, rate: mu_h * I_h}
  - {from: R_h, rate: mu_h * R_h}
  - {to: S_v, rate: mu_v * N_v}
  - {from: S_v, to: I_v, rate: b * p_v * S_v * I_h / N_h}
  - {from: S_v, rate: mu_v * S_v}
  - {from: I_v, rate: mu_v * I_v}
symbols:
  alpha:
    label: {en: "Order of the derivatives", id: "Orde turunan"}
  N_h:
    label: {en: "Population", id: "Jumlah penduduk"}
    unit: {en: "people", id: "jiwa"}
  N_v:
    label: {en: "Mosquito population", id: "Populasi nyamuk"}
    unit: {en: "mosquitoes", id: "ekor"}
  mu_h:
    label: {en: "Birth and death rate of people", id: "Laju kelahiran dan kematian penduduk"}
    unit: {en: "per {time}^alpha", id: "per {time}^alpha"}
  mu_v:
    label: {en: "Death rate of adult mosquitoes", id: "Laju kematian nyamuk dewasa"}
    unit: {en: "per {time}^alpha", id: "per {time}^alpha"}
  b:
    label: {en: "Biting rate of a mosquito", id: "Laju gigitan seekor nyamuk"}
    unit: {en: "bites per {time}^alpha", id: "gigitan per {time}^alpha"}
  p_h:
    label: {en: "Chance that a bite infects a person", id: "Peluang gigitan menulari manusia"}
    unit: {en: "per bite", id: "per gigitan"}
  p_v:
    label: {en: "Chance that a bite infects a mosquito", id: "Peluang gigitan menulari nyamuk"}
    unit: {en: "per bite", id: "per gigitan"}
  gamma:
    label: {en: "Recovery rate", id: "Laju kesembuhan"}
    unit: {en: "per {time}^alpha", id: "per {time}^alpha"}
