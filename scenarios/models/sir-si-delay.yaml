format: 1
title:
  en: SIR-SI with a fixed incubation period in the mosquito. An infected mosquito leaves the susceptible ones at once, and joins the infectious ones after that period if it is still alive. Meanwhile it is in no compartment.
  id: SIR-SI dengan masa inkubasi tetap dalam nyamuk. Nyamuk yang terinfeksi langsung keluar dari kelompok rentan, dan menjadi penular setelah masa itu jika masih hidup. Selama masa itu nyamuk tidak berada dalam kompartemen mana pun.
compartments:
  S_h: {en: "Susceptible people", id: "Penduduk rentan"}
  I_h: {en: "Infectious people", id: "Penderita yang menularkan"}
  R_h: {en: "Recovered people", id: "Penduduk sembuh"}
  S_v: {en: "Susceptible mosquitoes", id: "Nyamuk rentan"}
  I_v: {en: "Infectious mosquitoes", id: "Nyamuk penular"}
mosquitoes: [S_v, I_v]
infected: [I_h, I_v]
cases: [infection]
define:
  G: b * p_v * S_v * I_h / N_h
flows:
  - {to: S_h, rate: mu_h * N_h}
  - {name: infection, from: S_h, to: I_h, rate: b * p_h * S_h * I_v / N_h}
  - {name: recovery, from: I_h, to: R_h, rate: gamma * I_h}
  - {from: S_h, rate: mu_h * S_h}
  - {from: I_h, rate: mu_h * I_h}
  - {from: R_h, rate: mu_h * R_h}
  - {to: S_v, rate: mu_v * N_v}
  - {from: S_v, rate: G}
  - {to: I_v, rate: "exp(-mu_v * tau) * delay(G, tau)"}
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
  tau:
    label: {en: "Incubation period in the mosquito", id: "Masa inkubasi dalam nyamuk"}
    unit: {en: "{time}", id: "{time}"}
