format: 1
title:
  en: People are susceptible, infectious or recovered. Each death is replaced by a susceptible birth, and mosquitoes are left out.
  id: Manusia berstatus rentan, menularkan, atau sembuh. Setiap kematian digantikan kelahiran yang rentan, dan nyamuk tidak dimodelkan.
compartments:
  S: {en: Susceptible people, id: Penduduk rentan}
  I: {en: Infectious people, id: Penderita yang menularkan}
  R: {en: Recovered people, id: Penduduk sembuh}
infected: [I]
cases: [infection]
flows:
  - {name: infection, from: S, to: I, rate: alpha * S * I / N}
  - {name: recovery, from: I, to: R, rate: gamma * I}
  - {name: death_infected, from: I, to: S, rate: beta * I}
  - {name: death_recovered, from: R, to: S, rate: beta * R}
symbols:
  N:
    label: {en: Population, id: Jumlah penduduk}
    unit: {en: people, id: jiwa}
  alpha:
    label: {en: Transmission rate, id: Laju penularan}
    unit: {en: "per {time}", id: "per {time}"}
  gamma:
    label: {en: Recovery rate, id: Laju kesembuhan}
    unit: {en: "per {time}", id: "per {time}"}
  beta:
    label: {en: Birth and death rate of people, id: Laju kelahiran dan kematian penduduk}
    unit: {en: "per {time}", id: "per {time}"}
