format: 1
title:
  en: People are susceptible, exposed, infectious, recovered or dead of dengue. Mosquitoes are susceptible, exposed or infectious (SEIRD-SEI).
  id: Manusia berstatus rentan, terpapar, menularkan, sembuh, atau meninggal akibat dengue. Nyamuk berstatus rentan, terpapar, atau penular (SEIRD-SEI).
compartments:
  S_h: {en: Susceptible people, id: Penduduk rentan}
  E_h: {en: Exposed people, id: Penduduk terpapar}
  I_h: {en: Infectious people, id: Penderita yang menularkan}
  R_h: {en: Recovered people, id: Penduduk sembuh}
  D_h: {en: Dengue deaths, id: Kematian akibat dengue}
  S_m: {en: Susceptible mosquitoes, id: Nyamuk rentan}
  E_m: {en: Exposed mosquitoes, id: Nyamuk terpapar}
  I_m: {en: Infectious mosquitoes, id: Nyamuk penular}
mosquitoes: [S_m, E_m, I_m]
infected: [E_h, I_h, E_m, I_m]
cases: [onset]
flows:
  - {to: S_h, rate: mu_h * N}
  - {name: infection, from: S_h, to: E_h, rate: b * beta_h * S_h * I_m / N}
  - {name: onset, from: E_h, to: I_h, rate: rho_h * E_h}
  - {name: recovery, from: I_h, to: R_h, rate: (sigma - gamma_h) * I_h}
  - {name: death, from: I_h, to: D_h, rate: gamma_h * I_h}
  - {from: S_h, rate: mu_h * S_h}
  - {from: E_h, rate: mu_h * E_h}
  - {from: I_h, rate: mu_h * I_h}
  - {from: R_h, rate: mu_h * R_h}
  - {to: S_m, rate: M}
  - {from: S_m, to: E_m, rate: b * beta_m * S_m * I_h / N}
  - {from: E_m, to: I_m, rate: rho_m * E_m}
  - {from: S_m, rate: mu_m * S_m}
  - {from: E_m, rate: mu_m * E_m}
  - {from: I_m, rate: mu_m * I_m}
symbols:
  N:
    label: {en: Population, id: Jumlah penduduk}
    unit: {en: people, id: jiwa}
  M:
    label: {en: Emergence of adult mosquitoes, id: Kemunculan nyamuk dewasa}
    unit: {en: "mosquitoes per {time}", id: "ekor per {time}"}
  mu_h:
    label: {en: Birth and death rate of people, id: Laju kelahiran dan kematian penduduk}
    unit: {en: "per {time}", id: "per {time}"}
  beta_h:
    label: {en: Chance that a bite infects a person, id: Peluang gigitan menulari manusia}
    unit: {en: per bite, id: per gigitan}
  rho_h:
    label: {en: Rate at which exposed people turn infectious, id: Laju orang terpapar menjadi penular}
    unit: {en: "per {time}", id: "per {time}"}
  sigma:
    label: {en: "Rate at which illness ends, by recovery or death", id: "Laju berakhirnya sakit, karena sembuh atau meninggal"}
    unit: {en: "per {time}", id: "per {time}"}
  gamma_h:
    label: {en: Death rate from dengue, id: Laju kematian akibat dengue}
    unit: {en: "per {time}", id: "per {time}"}
  mu_m:
    label: {en: Death rate of adult mosquitoes, id: Laju kematian nyamuk dewasa}
    unit: {en: "per {time}", id: "per {time}"}
  beta_m:
    label: {en: Chance that a bite infects a mosquito, id: Peluang gigitan menulari nyamuk}
    unit: {en: per bite, id: per gigitan}
  rho_m:
    label: {en: Rate at which exposed mosquitoes turn infectious, id: Laju nyamuk terpapar menjadi penular}
    unit: {en: "per {time}", id: "per {time}"}
  b:
    label: {en: Biting rate of a mosquito, id: Laju gigitan seekor nyamuk}
    unit: {en: "bites per {time}", id: "gigitan per {time}"}
