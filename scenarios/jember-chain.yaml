format: 1
title:
  en: Jember Regency, Markov chain
  id: Kabupaten Jember, rantai Markov
model: sir-constant
time: {unit: month, end: 120, step: 1}
parameters:
  N:
    value: 2345851
    source: &study
      en: Jember study
      id: Studi Jember
  alpha: {value: 0.033, source: *study}
  gamma: {value: 0.05, source: *study}
  beta: {value: 0.00011, source: *study}
initial: {S: 2345336, I: 260, R: 255}
