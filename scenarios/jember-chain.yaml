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
published:
  - quantity: step_probabilities
    dt: 0.01
    value: {infection: 0.0087, recovery: 0.013, death_infected: 0.00029}
    note:
      en: The first two printed chances have slipped by one decimal place.
      id: Dua peluang pertama yang tercetak bergeser satu tempat desimal.
