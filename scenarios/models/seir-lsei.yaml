format: 1
title:
  en: SEIR for people and SEI for mosquitoes, whose larvae follow the seasons. Infection also arrives from outside, and immunity ends, as it does when other serotypes circulate.
  id: SEIR untuk manusia dan SEI untuk nyamuk, dengan jentik yang mengikuti musim. Infeksi juga datang dari luar, dan kekebalan berakhir, seperti ketika serotipe lain beredar.
compartments:
  S_h: {en: Susceptible people, id: Penduduk rentan}
  E_h: {en: "Infected people, not yet infectious", id: "Penderita yang belum menularkan"}
  I_h: {en: Infectious people, id: Penderita yang menularkan}
  R_h: {en: Immune people, id: Penduduk kebal}
  L: {en: Larvae and pupae, id: Jentik dan pupa}
  S_v: {en: Susceptible mosquitoes, id: Nyamuk rentan}
  E_v: {en: "Infected mosquitoes, not yet infectious", id: "Nyamuk terinfeksi yang belum menularkan"}
  I_v: {en: Infectious mosquitoes, id: Nyamuk penular}
mosquitoes: [L, S_v, E_v, I_v]
infected: [E_h, I_h, E_v, I_v]
cases: [onset]
flows:
  - {name: infection, from: S_h, to: E_h, rate: b * p * S_h * I_v / N_h}
  - {name: imported, from: S_h, to: E_h, rate: iota * S_h}
  - {name: onset, from: E_h, to: I_h, rate: nu_h * E_h}
  - {name: recovery, from: I_h, to: R_h, rate: gamma * I_h}
  - {from: R_h, to: S_h, rate: w * R_h}
  - {name: hatching, to: L, rate: K * N_h * exp(a_1 * cos(2 * pi * t / (1 year)) + a_2 * sin(2 * pi * t / (1 year)))}
  - {from: L, rate: mu_L * L}
  - {name: emergence, from: L, to: S_v, rate: eta * L}
  - {from: S_v, to: E_v, rate: b * p * S_v * I_h / N_h}
  - {from: E_v, to: I_v, rate: nu_v * E_v}
  - {from: S_v, rate: mu_v * S_v}
  - {from: E_v, rate: mu_v * E_v}
  - {from: I_v, rate: mu_v * I_v}
symbols:
  N_h:
    label: {en: Population, id: Jumlah penduduk}
    unit: {en: people, id: jiwa}
  b:
    label: {en: Biting rate of a mosquito, id: Laju gigitan seekor nyamuk}
    unit: {en: "bites per {time}", id: "gigitan per {time}"}
  p:
    label: {en: Chance that a bite passes the virus on, id: Peluang gigitan menularkan virus}
    unit: {en: per bite, id: per gigitan}
  iota:
    label: {en: Rate of infection from outside, id: Laju infeksi dari luar}
    unit: &rate {en: "per {time}", id: "per {time}"}
  nu_h: {label: {en: Rate at which people become infectious, id: Laju penderita menjadi menular}, unit: *rate}
  gamma: {label: {en: Recovery rate, id: Laju kesembuhan}, unit: *rate}
  w: {label: {en: "Loss of immunity, by births and new serotypes", id: "Hilangnya kekebalan karena kelahiran dan serotipe baru"}, unit: *rate}
  K: {label: {en: Larvae that the breeding sites yield for each person, id: Jentik dari tempat perindukan per orang}, unit: *rate}
  a_1: {label: {en: "Season, first part", id: "Musim, bagian pertama"}}
  a_2: {label: {en: "Season, second part", id: "Musim, bagian kedua"}}
  mu_L: {label: {en: Death rate of larvae, id: Laju kematian jentik}, unit: *rate}
  eta: {label: {en: Rate at which larvae become adults, id: Laju jentik menjadi dewasa}, unit: *rate}
  nu_v: {label: {en: Rate at which mosquitoes become infectious, id: Laju nyamuk menjadi menular}, unit: *rate}
  mu_v: {label: {en: Death rate of adult mosquitoes, id: Laju kematian nyamuk dewasa}, unit: *rate}
