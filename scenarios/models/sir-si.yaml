format: 1
title:
  en: People are susceptible, infectious or recovered, and mosquitoes susceptible or infectious. Both are recruited at a constant rate (SIR-SI).
  id: Manusia berstatus rentan, menularkan, atau sembuh, dan nyamuk berstatus rentan atau penular. Keduanya bertambah dengan laju tetap (SIR-SI).
compartments:
  S_h: {en: Susceptible people, id: Penduduk rentan}
  I_h: {en: Infectious people, id: Penderita yang menularkan}
  R_h: {en: Recovered people, id: Penduduk sembuh}
  S_v: {en: Susceptible mosquitoes, id: Nyamuk rentan}
  I_v: {en: Infectious mosquitoes, id: Nyamuk penular}
mosquitoes: [S_v, I_v]
infected: [I_h, I_v]
cases: [infection]
flows:
  - {to: S_h, rate: A_h}
  - {name: infection, from: S_h, to: I_h, rate: b * p_h * S_h * I_v / N_h}
  - {from: I_h, to: R_h, rate: gamma * I_h}
  - {from: S_h, rate: mu_h * S_h}
  - {from: I_h, rate: mu_h * I_h}
  - {from: R_h, rate: mu_h * R_h}
  - {to: S_v, rate: A_v}
  - {from: S_v, to: I_v, rate: b * p_v * S_v * I_h / N_h}
  - {from: S_v, rate: mu_v * S_v}
  - {from: I_v, rate: mu_v * I_v}
symbols:
  N_h:
    label: {en: Population, id: Jumlah penduduk}
    unit: {en: people, id: jiwa}
  N_v:
    label: {en: Mosquito population, id: Populasi nyamuk}
    unit: {en: mosquitoes, id: ekor}
  mu_h:
    label: {en: Natural death rate of people, id: Laju kematian alami penduduk}
    unit: {en: "per {time}", id: "per {time}"}
  mu_v:
    label: {en: Death rate of adult mosquitoes, id: Laju kematian nyamuk dewasa}
    unit: {en: "per {time}", id: "per {time}"}
  gamma:
    label: {en: Recovery rate, id: Laju kesembuhan}
    unit: {en: "per {time}", id: "per {time}"}
  b:
    label: {en: Biting rate of a mosquito, id: Laju gigitan seekor nyamuk}
    unit: {en: "bites per {time}", id: "gigitan per {time}"}
  p_h:
    label: {en: Chance that a bite infects a person, id: Peluang gigitan menulari manusia}
    unit: {en: per bite, id: per gigitan}
  p_v:
    label: {en: Chance that a bite infects a mosquito, id: Peluang gigitan menulari nyamuk}
    unit: {en: per bite, id: per gigitan}
  A_h:
    label: {en: Births, id: Kelahiran}
    unit: {en: "people per {time}", id: "jiwa per {time}"}
  A_v:
    label: {en: Emergence of adult mosquitoes, id: Kemunculan nyamuk dewasa}
    unit: {en: "mosquitoes per {time}", id: "ekor per {time}"}
