format: 1
title:
  en: People are susceptible, exposed, infectious or recovered. Mosquitoes are susceptible, exposed or infectious (SEIR-SEI).
  id: Manusia berstatus rentan, terpapar, menularkan, atau sembuh. Nyamuk berstatus rentan, terpapar, atau penular (SEIR-SEI).
compartments:
  S_h: {en: Susceptible people, id: Penduduk rentan}
  E_h: {en: Exposed people, id: Penduduk terpapar}
  I_h: {en: Infectious people, id: Penderita yang menularkan}
  R_h: {en: Recovered people, id: Penduduk sembuh}
  S_v: {en: Susceptible mosquitoes, id: Nyamuk rentan}
  E_v: {en: Exposed mosquitoes, id: Nyamuk terpapar}
  I_v: {en: Infectious mosquitoes, id: Nyamuk penular}
mosquitoes: [S_v, E_v, I_v]
infected: [E_h, I_h, E_v, I_v]
cases: [onset]
flows:
  - {to: S_h, rate: mu_h * N_h}
  - {name: infection, from: S_h, to: E_h, rate: b * p_h * S_h * I_v / N_h}
  - {name: onset, from: E_h, to: I_h, rate: nu_h * E_h}
  - {name: recovery, from: I_h, to: R_h, rate: gamma * I_h}
  - {from: S_h, rate: mu_h * S_h}
  - {from: E_h, rate: mu_h * E_h}
  - {from: I_h, rate: mu_h * I_h}
  - {from: R_h, rate: mu_h * R_h}
  - {to: S_v, rate: mu_v * N_v}
  - {from: S_v, to: E_v, rate: b * p_v * S_v * I_h / N_h}
  - {from: E_v, to: I_v, rate: nu_v * E_v}
  - {from: S_v, rate: mu_v * S_v}
  - {from: E_v, rate: mu_v * E_v}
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
  b:
    label: {en: Biting rate of a mosquito, id: Laju gigitan seekor nyamuk}
    unit: {en: "bites per {time}", id: "gigitan per {time}"}
  p_h:
    label: {en: Chance that a bite infects a person, id: Peluang gigitan menulari manusia}
    unit: {en: per bite, id: per gigitan}
  p_v:
    label: {en: Chance that a bite infects a mosquito, id: Peluang gigitan menulari nyamuk}
    unit: {en: per bite, id: per gigitan}
  nu_h:
    label: {en: Rate at which exposed people turn infectious, id: Laju orang terpapar menjadi penular}
    unit: {en: "per {time}", id: "per {time}"}
  nu_v:
    label: {en: Rate at which exposed mosquitoes turn infectious, id: Laju nyamuk terpapar menjadi penular}
    unit: {en: "per {time}", id: "per {time}"}
  gamma:
    label: {en: Recovery rate, id: Laju kesembuhan}
    unit: {en: "per {time}", id: "per {time}"}
