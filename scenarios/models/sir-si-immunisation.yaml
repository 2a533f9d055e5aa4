format: 1
title:
  en: People are susceptible, infectious or immune, and susceptible people are immunised at a constant rate. Mosquitoes are susceptible or infectious.
  id: Manusia berstatus rentan, menularkan, atau kebal, dan penduduk rentan diimunisasi dengan laju tetap. Nyamuk berstatus rentan atau penular.
compartments:
  S_h: {en: Susceptible people, id: Penduduk rentan}
  I_h: {en: Infectious people, id: Penderita yang menularkan}
  R_h: {en: Recovered or immunised people, id: Penduduk sembuh atau terimunisasi}
  S_v: {en: Susceptible mosquitoes, id: Nyamuk rentan}
  I_v: {en: Infectious mosquitoes, id: Nyamuk penular}
mosquitoes: [S_v, I_v]
infected: [I_h, I_v]
cases: [infection]
flows:
  - {to: S_h, rate: mu_h * N_h}
  - {name: infection, from: S_h, to: I_h, rate: c_vh * S_h * I_v / N_h}
  - {name: immunisation, from: S_h, to: R_h, rate: p * S_h}
  - {from: I_h, to: R_h, rate: gamma_h * I_h}
  - {from: S_h, rate: mu_h * S_h}
  - {from: I_h, rate: mu_h * I_h}
  - {from: R_h, rate: mu_h * R_h}
  - {to: S_v, rate: mu_v * N_v}
  - {from: S_v, to: I_v, rate: c_hv * S_v * I_h / N_h}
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
    label: {en: Birth and death rate of people, id: Laju kelahiran dan kematian penduduk}
    unit: {en: "per {time}", id: "per {time}"}
  mu_v:
    label: {en: Death rate of adult mosquitoes, id: Laju kematian nyamuk dewasa}
    unit: {en: "per {time}", id: "per {time}"}
  gamma_h:
    label: {en: Recovery rate, id: Laju kesembuhan}
    unit: {en: "per {time}", id: "per {time}"}
  c_vh:
    label: {en: Transmission rate from mosquitoes to people, id: Laju penularan dari nyamuk ke manusia}
    unit: {en: "per {time}", id: "per {time}"}
  c_hv:
    label: {en: Transmission rate from people to mosquitoes, id: Laju penularan dari manusia ke nyamuk}
    unit: {en: "per {time}", id: "per {time}"}
  p:
    label: {en: Immunisation rate, id: Laju imunisasi}
    unit: {en: "per {time}", id: "per {time}"}
