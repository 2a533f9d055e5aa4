format: 1
title:
  en: SIR-SI in age groups, with a vaccine that lowers the risk from each bite. People are born into the first group, grow into the next, and die from the last.
  id: SIR-SI menurut kelompok umur, dengan vaksin yang menurunkan risiko dari tiap gigitan. Penduduk lahir ke kelompok pertama, beranjak ke kelompok berikutnya, dan meninggal dari kelompok terakhir.
strata:
  age:
    label: {en: Age group, id: Kelompok umur}
    indices: [a, k]
compartments:
  S_h[a]: {en: "Susceptible people", id: "Penduduk rentan"}
  V_h[a]: {en: "Vaccinated people", id: "Penduduk tervaksinasi"}
  I_h[a]: {en: "Infectious people", id: "Penderita yang menularkan"}
  R_h[a]: {en: "Recovered people", id: "Penduduk sembuh"}
  S_v: {en: "Susceptible mosquitoes", id: "Nyamuk rentan"}
  I_v: {en: "Infectious mosquitoes", id: "Nyamuk penular"}
mosquitoes: [S_v, I_v]
infected: [I_h, I_v]
cases: [infection, breakthrough]
define:
  W: sum(k, w[k] * N[k])
  lambda_h[a]: b * p_h * w[a] * I_v / W
  lambda_v: b * p_v * sum(k, w[k] * I_h[k]) / W
flows:
  - {to: "S_h[first]", rate: "N[first] / L[first]"}
  - {name: vaccination, from: "S_h[a]", to: "V_h[a]", rate: "v[a] * S_h[a]"}
  - {name: infection, from: "S_h[a]", to: "I_h[a]", rate: "lambda_h[a] * S_h[a]"}
  - {name: breakthrough, from: "V_h[a]", to: "I_h[a]", rate: "(1 - e) * lambda_h[a] * V_h[a]"}
  - {name: recovery, from: "I_h[a]", to: "R_h[a]", rate: "gamma * I_h[a]"}
  - {from: "S_h[a]", to: "S_h[a + 1]", rate: "S_h[a] / L[a]"}
  - {from: "V_h[a]", to: "V_h[a + 1]", rate: "V_h[a] / L[a]"}
  - {from: "I_h[a]", to: "I_h[a + 1]", rate: "I_h[a] / L[a]"}
  - {from: "R_h[a]", to: "R_h[a + 1]", rate: "R_h[a] / L[a]"}
  - {from: "S_h[last]", rate: "S_h[last] / L[last]"}
  - {from: "V_h[last]", rate: "V_h[last] / L[last]"}
  - {from: "I_h[last]", rate: "I_h[last] / L[last]"}
  - {from: "R_h[last]", rate: "R_h[last] / L[last]"}
  - {to: S_v, rate: mu_v * N_v}
  - {from: S_v, to: I_v, rate: lambda_v * S_v}
  - {from: S_v, rate: mu_v * S_v}
  - {from: I_v, rate: mu_v * I_v}
symbols:
  N_h:
    label: {en: "Population", id: "Jumlah penduduk"}
    unit: {en: "people", id: "jiwa"}
  L:
    label: {en: "Time spent in the age group", id: "Lama berada dalam kelompok umur"}
    unit: {en: "{time}", id: "{time}"}
  N:
    label: {en: "People in the age group", id: "Penduduk dalam kelompok umur"}
    unit: {en: "people", id: "jiwa"}
  N_v:
    label: {en: "Mosquito population", id: "Populasi nyamuk"}
    unit: {en: "mosquitoes", id: "ekor"}
  mu_v:
    label: {en: "Death rate of adult mosquitoes", id: "Laju kematian nyamuk dewasa"}
    unit: {en: "per {time}", id: "per {time}"}
  b:
    label: {en: "Biting rate of a mosquito", id: "Laju gigitan seekor nyamuk"}
    unit: {en: "bites per {time}", id: "gigitan per {time}"}
  w:
    label: {en: "Exposure to bites", id: "Paparan terhadap gigitan"}
    unit: {en: "factor", id: "faktor"}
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
