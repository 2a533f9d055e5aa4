format: 1
title:
  en: SIR-SI with wild mosquitoes and mosquitoes that carry Wolbachia, which pass it to their young and transmit less dengue.
  id: SIR-SI dengan nyamuk liar dan nyamuk ber-Wolbachia, yang mewariskan bakteri itu kepada keturunannya dan lebih sedikit menularkan dengue.
compartments:
  S_h: {en: "Susceptible people", id: "Penduduk rentan"}
  I_h: {en: "Infectious people", id: "Penderita yang menularkan"}
  R_h: {en: "Recovered people", id: "Penduduk sembuh"}
  S_v: {en: "Wild susceptible mosquitoes", id: "Nyamuk liar rentan"}
  I_v: {en: "Wild infectious mosquitoes", id: "Nyamuk liar penular"}
  S_w: {en: "Susceptible Wolbachia mosquitoes", id: "Nyamuk ber-Wolbachia rentan"}
  I_w: {en: "Infectious Wolbachia mosquitoes", id: "Nyamuk ber-Wolbachia penular"}
mosquitoes: [S_v, I_v, S_w, I_w]
infected: [I_h, I_v, I_w]
cases: [infection]
define:
  U: S_v + I_v
  W: S_w + I_w
  E_v: U * (1 - s * W / (U + W))
  E_w: f * W
flows:
  - {to: S_h, rate: mu_h * N_h}
  - {name: infection, from: S_h, to: I_h, rate: b * p_h * S_h * (I_v + (1 - q) * I_w) / N_h}
  - {name: recovery, from: I_h, to: R_h, rate: gamma * I_h}
  - {from: S_h, rate: mu_h * S_h}
  - {from: I_h, rate: mu_h * I_h}
  - {from: R_h, rate: mu_h * R_h}
  - {to: S_v, rate: mu_v * N_v * E_v / (E_v + E_w)}
  - {to: S_w, rate: mu_v * N_v * E_w / (E_v + E_w)}
  - {name: release, to: S_w, rate: r}
  - {from: S_v, to: I_v, rate: b * p_v * S_v * I_h / N_h}
  - {from: S_w, to: I_w, rate: b * p_v * S_w * I_h / N_h}
  - {from: S_v, rate: mu_v * S_v}
  - {from: I_v, rate: mu_v * I_v}
  - {from: S_w, rate: mu_v * S_w}
  - {from: I_w, rate: mu_v * I_w}
symbols:
  N_h:
    label: {en: "Population", id: "Jumlah penduduk"}
    unit: {en: "people", id: "jiwa"}
  N_v:
    label: {en: "Mosquito population", id: "Populasi nyamuk"}
    unit: {en: "mosquitoes", id: "ekor"}
  mu_h:
    label: {en: "Birth and death rate of people", id: "Laju kelahiran dan kematian penduduk"}
    unit: {en: "per {time}", id: "per {time}"}
  mu_v:
    label: {en: "Death rate of adult mosquitoes", id: "Laju kematian nyamuk dewasa"}
    unit: {en: "per {time}", id: "per {time}"}
  b:
    label: {en: "Biting rate of a mosquito", id: "Laju gigitan seekor nyamuk"}
    unit: {en: "bites per {time}", id: "gigitan per {time}"}
  p_h:
    label: {en: "Chance that a bite infects a person", id: "Peluang gigitan menulari manusia"}
    unit: {en: "per bite", id: "per gigitan"}
  p_v:
    label: {en: "Chance that a bite infects a mosquito", id: "Peluang gigitan menulari nyamuk"}
    unit: {en: "per bite", id: "per gigitan"}
  gamma:
    label: {en: "Recovery rate", id: "Laju kesembuhan"}
    unit: {en: "per {time}", id: "per {time}"}
  f:
    label: {en: "Fertility of Wolbachia mosquitoes", id: "Kesuburan nyamuk ber-Wolbachia"}
    unit: {en: "factor", id: "faktor"}
  s:
    label: {en: "Incompatibility of wild females with Wolbachia males", id: "Ketidakcocokan betina liar dengan jantan ber-Wolbachia"}
    unit: {en: "share", id: "proporsi"}
  q:
    label: {en: "Blocking of transmission by Wolbachia", id: "Penghambatan penularan oleh Wolbachia"}
    unit: {en: "share", id: "proporsi"}
  r:
    label: {en: "Release of Wolbachia mosquitoes", id: "Pelepasan nyamuk ber-Wolbachia"}
    unit: {en: "mosquitoes per {time}", id: "ekor per {time}"}
