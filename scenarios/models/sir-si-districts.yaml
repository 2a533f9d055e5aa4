format: 1
title:
  en: SIR-SI in linked districts. People are counted where they live, and are bitten wherever they spend their time. Mosquitoes stay in their district.
  id: SIR-SI pada wilayah yang saling terhubung. Penduduk dihitung menurut tempat tinggalnya, dan digigit di mana pun mereka berada. Nyamuk tetap di wilayahnya.
strata:
  district:
    label: {en: District, id: Wilayah}
    indices: [i, j]
compartments:
  S_h[i]: {en: "Susceptible people", id: "Penduduk rentan"}
  I_h[i]: {en: "Infectious people", id: "Penderita yang menularkan"}
  R_h[i]: {en: "Recovered people", id: "Penduduk sembuh"}
  S_v[i]: {en: "Susceptible mosquitoes", id: "Nyamuk rentan"}
  I_v[i]: {en: "Infectious mosquitoes", id: "Nyamuk penular"}
mosquitoes: [S_v, I_v]
infected: [I_h, I_v]
cases: [infection]
define:
  H[i]: sum(j, P[j, i] * N_h[j])
  lambda_h[i]: b * p_h * sum(j, P[i, j] * I_v[j] / H[j])
  lambda_v[i]: b * p_v * sum(j, P[j, i] * I_h[j]) / H[i]
flows:
  - {to: "S_h[i]", rate: "mu_h * N_h[i]"}
  - {name: infection, from: "S_h[i]", to: "I_h[i]", rate: "lambda_h[i] * S_h[i]"}
  - {name: recovery, from: "I_h[i]", to: "R_h[i]", rate: "gamma * I_h[i]"}
  - {from: "S_h[i]", rate: "mu_h * S_h[i]"}
  - {from: "I_h[i]", rate: "mu_h * I_h[i]"}
  - {from: "R_h[i]", rate: "mu_h * R_h[i]"}
  - {to: "S_v[i]", rate: "mu_v * m[i] * N_h[i]"}
  - {from: "S_v[i]", to: "I_v[i]", rate: "lambda_v[i] * S_v[i]"}
  - {from: "S_v[i]", rate: "mu_v * S_v[i]"}
  - {from: "I_v[i]", rate: "mu_v * I_v[i]"}
symbols:
  N_h:
    label: {en: "Population", id: "Jumlah penduduk"}
    unit: {en: "people", id: "jiwa"}
  m:
    label: {en: "Mosquitoes for each resident", id: "Jumlah nyamuk per penduduk"}
    unit: {en: "factor", id: "faktor"}
  P:
    label: {en: "Time that residents of i spend in j", id: "Waktu yang dihabiskan penduduk i di j"}
    unit: {en: "share", id: "proporsi"}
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
