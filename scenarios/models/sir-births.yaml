format: 1
title:
  en: Susceptible, infectious and recovered people, with births and deaths.
  id: Penduduk rentan, menularkan, dan sembuh, dengan kelahiran dan kematian.
compartments:
  S: {en: Susceptible people, id: Penduduk rentan}
  I: {en: Infectious people, id: Penderita yang menularkan}
  R: {en: Recovered people, id: Penduduk sembuh}
infected: [I]
cases: [infection]
flows:
  - {to: S, rate: mu * N}
  - {name: infection, from: S, to: I, rate: beta * S * I / N}
  - {name: recovery, from: I, to: R, rate: gamma * I}
  - {from: S, rate: mu * S}
  - {from: I, rate: mu * I}
  - {from: R, rate: mu * R}
symbols:
  N:
    label: {en: Population, id: Jumlah penduduk}
    unit: {en: people, id: jiwa}
  beta:
    label: {en: Transmission rate, id: Laju penularan}
    unit: {en: "per {time}", id: "per {time}"}
  gamma:
    label: {en: Recovery rate, id: Laju kesembuhan}
    unit: {en: "per {time}", id: "per {time}"}
  mu:
    label: {en: Birth and death rate of people, id: Laju kelahiran dan kematian penduduk}
    unit: {en: "per {time}", id: "per {time}"}
