format: 1
title:
  en: "The classic epidemic in a closed population: susceptible, infectious, recovered (SIR)."
  id: "Epidemi klasik pada populasi tertutup: rentan, menularkan, sembuh (SIR)."
compartments:
  S: {en: Susceptible people, id: Penduduk rentan}
  I: {en: Infectious people, id: Penderita yang menularkan}
  R: {en: Recovered people, id: Penduduk sembuh}
infected: [I]
cases: [infection]
flows:
  - {name: infection, from: S, to: I, rate: beta * S * I / (S + I + R)}
  - {name: recovery, from: I, to: R, rate: gamma * I}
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
