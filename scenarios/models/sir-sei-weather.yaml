format: 1
title:
  en: SIR-SEI driven by the weather. In warmth mosquitoes bite more often and become infectious sooner, and more of them emerge after rain.
  id: SIR-SEI yang digerakkan cuaca. Saat hangat nyamuk lebih sering menggigit dan lebih cepat menjadi penular, dan lebih banyak nyamuk muncul setelah hujan.
compartments:
  S_h: {en: "Susceptible people", id: "Penduduk rentan"}
  I_h: {en: "Infectious people", id: "Penderita yang menularkan"}
  R_h: {en: "Recovered people", id: "Penduduk sembuh"}
  S_v: {en: "Susceptible mosquitoes", id: "Nyamuk rentan"}
  E_v: {en: "Incubating mosquitoes", id: "Nyamuk dalam masa inkubasi"}
  I_v: {en: "Infectious mosquitoes", id: "Nyamuk penular"}
mosquitoes: [S_v, E_v, I_v]
infected: [I_h, E_v, I_v]
cases: [infection]
define:
  b: b_0 * exp(k_b * (T - 27))
  nu: nu_0 * exp(k_nu * (T - 27))
flows:
  - {to: S_h, rate: mu_h * N_h}
  - {name: infection, from: S_h, to: I_h, rate: b * p_h * S_h * I_v / N_h}
  - {name: recovery, from: I_h, to: R_h, rate: gamma * I_h}
  - {from: S_h, rate: mu_h * S_h}
  - {from: I_h, rate: mu_h * I_h}
  - {from: R_h, rate: mu_h * R_h}
  - {name: emergence, to: S_v, rate: mu_v * m * N_h * (1 + W / 175) / 2}
  - {from: S_v, to: E_v, rate: b * p_v * S_v * I_h / N_h}
  - {from: E_v, to: I_v, rate: nu * E_v}
  - {from: S_v, rate: mu_v * S_v}
  - {from: E_v, rate: mu_v * E_v}
  - {from: I_v, rate: mu_v * I_v}
symbols:
  N_h:
    label: {en: "Population", id: "Jumlah penduduk"}
    unit: {en: "people", id: "jiwa"}
  mu_h:
    label: {en: "Birth and death rate of people", id: "Laju kelahiran dan kematian penduduk"}
    unit: {en: "per {time}", id: "per {time}"}
  mu_v:
    label: {en: "Death rate of adult mosquitoes", id: "Laju kematian nyamuk dewasa"}
    unit: {en: "per {time}", id: "per {time}"}
  m:
    label: {en: "Mosquitoes for each person, at 175 mm of rain", id: "Jumlah nyamuk per orang, pada hujan 175 mm"}
    unit: {en: "factor", id: "faktor"}
  b_0:
    label: {en: "Biting rate at 27 degrees", id: "Laju gigitan pada 27 derajat"}
    unit: {en: "bites per {time}", id: "gigitan per {time}"}
  k_b:
    label: {en: "Rise in biting with warmth", id: "Kenaikan laju gigitan karena suhu"}
    unit: {en: "per degree", id: "per derajat"}
  nu_0:
    label: {en: "Rate of incubation at 27 degrees", id: "Laju inkubasi pada 27 derajat"}
    unit: {en: "per {time}", id: "per {time}"}
  k_nu:
    label: {en: "Rise in that rate with warmth", id: "Kenaikan laju inkubasi karena suhu"}
    unit: {en: "per degree", id: "per derajat"}
  p_h:
    label: {en: "Chance that a bite infects a person", id: "Peluang gigitan menulari manusia"}
    unit: {en: "per bite", id: "per gigitan"}
  p_v:
    label: {en: "Chance that a bite infects a mosquito", id: "Peluang gigitan menulari nyamuk"}
    unit: {en: "per bite", id: "per gigitan"}
  gamma:
    label: {en: "Recovery rate", id: "Laju kesembuhan"}
    unit: {en: "per {time}", id: "per {time}"}
