format: 1
title:
  en: SIR-SI with a vaccine that lowers, but does not remove, the risk from each bite.
  id: SIR-SI dengan vaksin yang menurunkan, tetapi tidak menghilangkan, risiko dari tiap gigitan.
compartments:
  S_h: {en: "Susceptible people", id: "Penduduk rentan"}
  V_h: {en: "Vaccinated people", id: "Penduduk tervaksinasi"}
  I_h: {en: "Infectious people", id: "Penderita yang menularkan"}
  R_h: {en: "Recovered people", id: "Penduduk sembuh"}
  S_v: {en: "Susceptible mosquitoes", id: "Nyamuk rentan"}
  I_v: {en: "Infectious mosquitoes", id: "Nyamuk penular"}
mosquitoes: [S_v, I_v]
infected: [I_h, I_v]
cases: [infection, breakthrough]
define:
  lambda_h: b * p_h * I_v / N_h
flows:
  - {to: S_h, rate: mu_h * N_h}
  - {name: vaccination, from: S_h, to: V_h, rate: v * S_h}
  - {name: infection, from: S_h, to: I_h, rate: lambda_h * S_h}
  - {name: breakthrough, from: V_h, to: I_h, rate: (1 - e) * lambda_h * V_h}
  - {name: recovery, from: I_h, to: R_h, rate: gamma * I_h}
  - {from: S_h, rate: mu_h * S_h}
  - {from: V_h, rate: mu_h * V_h}
  - {from: I_h, rate: mu_h * I_h}
  - {from: R_h, rate: mu_h * R_h}
  - {to: S_v, rate: mu_v * N_v}
  - {from: S_v, to: I_v, rate: b * p_v * S_v * I_h / N_h}
  - {from: S_v, rate: mu_v * S_v}
  - {from: I_v, rate: mu_v * I_v}
symbols:
  N_h:
    label: {en: "Population", id: "Jumlah penduduk"}
    unit: {en: "people", id: "jiwa"}
  N_v:
    label: {en: "Mosquito population", id: "Populasi nyamuk"}
    unit: {en: "mosquitoes", id: "ekor"}
  mu_h:
    label: {en: "Birth and death rate of people", id: "Laju kelahiran dan kematian penduduk"}
    unit: {en: "per {time}", id: "per {time}"}
  mu_v:
    label: {en: "Death rate of adult mosquitoes", id: "Laju kematian nyamuk dewasa"}
    unit: {en: "per {time}", id: "per {time}"}
  b:
    label: {en: "Biting rate of a mosquito", id: "Laju gigitan seekor nyamuk"}
    unit: {en: "bites per {time}", id: "gigitan per {time}"}
  p_h:
    label: {en: "Chance that a bite infects a person", id: "Peluang gigitan menulari manusia"}
    unit: {en: "per bite", id: "per gigitan"}
  p_v:
    label: {en: "Chance that a bite infects a mosquito", id: "Peluang gigitan menulari nyamuk"}
    unit: {en: "per bite", id: "per gigitan"}
  gamma:
    label: {en: "Recovery rate", id: "Laju kesembuhan"}
    unit: {en: "per {time}", id: "per {time}"}
  e:
    label: {en: "Protection by the vaccine", id: "Perlindungan vaksin"}
    unit: {en: "share", id: "proporsi"}
  v:
    label: {en: "Vaccination rate of susceptible people", id: "Laju vaksinasi penduduk rentan"}
    unit: {en: "per {time}", id: "per {time}"}
