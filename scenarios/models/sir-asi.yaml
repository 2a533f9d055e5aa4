format: 1
title:
  en: People are susceptible, infectious or recovered. Mosquitoes pass through an aquatic stage with limited room, and are then susceptible or infectious (SIR-ASI).
  id: Manusia berstatus rentan, menularkan, atau sembuh. Nyamuk melewati fase air dengan daya tampung terbatas, lalu berstatus rentan atau penular (SIR-ASI).
compartments:
  S_h: {en: Susceptible people, id: Penduduk rentan}
  I_h: {en: Infectious people, id: Penderita yang menularkan}
  R_h: {en: Recovered people, id: Penduduk sembuh}
  A_m: {en: "Eggs, larvae and pupae", id: "Telur, jentik, dan pupa"}
  S_m: {en: Susceptible mosquitoes, id: Nyamuk rentan}
  I_m: {en: Infectious mosquitoes, id: Nyamuk penular}
mosquitoes: [A_m, S_m, I_m]
infected: [I_h, I_m]
cases: [infection]
define:
  lambda_h: B * beta_mh * I_m / N_h
  lambda_m: B * beta_hm * I_h / N_h
flows:
  - {to: S_h, rate: mu_h * N_h}
  - {name: infection, from: S_h, to: I_h, rate: lambda_h * S_h}
  - {from: I_h, to: R_h, rate: eta_h * I_h}
  - {from: S_h, rate: mu_h * S_h}
  - {from: I_h, rate: mu_h * I_h}
  - {from: R_h, rate: mu_h * R_h}
  - {name: egg_laying, to: A_m, rate: phi * (S_m + I_m)}
  - {name: crowding, from: A_m, rate: phi * (S_m + I_m) * A_m / (k * N_h)}
  - {from: A_m, rate: mu_A * A_m}
  - {from: A_m, to: S_m, rate: eta_A * A_m}
  - {from: S_m, to: I_m, rate: lambda_m * S_m}
  - {from: S_m, rate: mu_m * S_m}
  - {from: I_m, rate: mu_m * I_m}
symbols:
  N_h:
    label: {en: Population, id: Jumlah penduduk}
    unit: {en: people, id: jiwa}
  B:
    label: {en: Biting rate of a mosquito, id: Laju gigitan seekor nyamuk}
    unit: {en: "bites per {time}", id: "gigitan per {time}"}
  beta_mh:
    label: {en: Chance that a bite infects a person, id: Peluang gigitan menulari manusia}
    unit: {en: per bite, id: per gigitan}
  beta_hm:
    label: {en: Chance that a bite infects a mosquito, id: Peluang gigitan menulari nyamuk}
    unit: {en: per bite, id: per gigitan}
  mu_h:
    label: {en: Birth and death rate of people, id: Laju kelahiran dan kematian penduduk}
    unit: {en: "per {time}", id: "per {time}"}
  eta_h:
    label: {en: Recovery rate, id: Laju kesembuhan}
    unit: {en: "per {time}", id: "per {time}"}
  mu_m:
    label: {en: Death rate of adult mosquitoes, id: Laju kematian nyamuk dewasa}
    unit: {en: "per {time}", id: "per {time}"}
  phi:
    label: {en: Eggs laid by a mosquito, id: Telur yang dihasilkan seekor nyamuk}
    unit: {en: "eggs per {time}", id: "telur per {time}"}
  mu_A:
    label: {en: Death rate of larvae, id: Laju kematian jentik}
    unit: {en: "per {time}", id: "per {time}"}
  eta_A:
    label: {en: Rate at which larvae mature, id: Laju jentik menjadi dewasa}
    unit: {en: "per {time}", id: "per {time}"}
  k:
    label: {en: Room for larvae, id: Daya tampung jentik}
    unit: {en: per person, id: per orang}
