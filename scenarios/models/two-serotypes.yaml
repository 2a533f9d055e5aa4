format: 1
title:
  en: Two serotypes. A first infection protects against the other serotype for a while only, and a second infection may turn severe.
  id: Dua serotipe. Infeksi primer hanya sementara melindungi dari serotipe lain, dan infeksi sekunder dapat menjadi berat.
compartments:
  S: {en: "Never infected", id: "Belum pernah terinfeksi"}
  I_1: {en: "First infection, serotype 1", id: "Infeksi primer, serotipe 1"}
  I_2: {en: "First infection, serotype 2", id: "Infeksi primer, serotipe 2"}
  C_1: {en: "Cross-protected after serotype 1", id: "Kebal silang setelah serotipe 1"}
  C_2: {en: "Cross-protected after serotype 2", id: "Kebal silang setelah serotipe 2"}
  S_1: {en: "Immune to serotype 1 only", id: "Hanya kebal terhadap serotipe 1"}
  S_2: {en: "Immune to serotype 2 only", id: "Hanya kebal terhadap serotipe 2"}
  J_1: {en: "Second infection, serotype 1", id: "Infeksi sekunder, serotipe 1"}
  J_2: {en: "Second infection, serotype 2", id: "Infeksi sekunder, serotipe 2"}
  H: {en: "Severe dengue, in hospital", id: "Dengue berat, dirawat"}
  R: {en: "Immune to both", id: "Kebal terhadap keduanya"}
  D: {en: "Dengue deaths", id: "Kematian akibat dengue"}
  S_v: {en: "Susceptible mosquitoes", id: "Nyamuk rentan"}
  V_1: {en: "Mosquitoes with serotype 1", id: "Nyamuk penular serotipe 1"}
  V_2: {en: "Mosquitoes with serotype 2", id: "Nyamuk penular serotipe 2"}
mosquitoes: [S_v, V_1, V_2]
infected: [I_1, I_2, J_1, J_2, V_1, V_2]
cases: [primary, secondary]
deaths: [D]
define:
  lambda_1: b * p_h * V_1 / N_h
  lambda_2: sigma * b * p_h * V_2 / N_h
flows:
  - {to: S, rate: mu_h * N_h}
  - {name: primary, from: S, to: I_1, rate: lambda_1 * S}
  - {from: I_1, to: C_1, rate: gamma * I_1}
  - {from: C_1, to: S_1, rate: omega * C_1}
  - {name: secondary, from: S_1, to: J_2, rate: lambda_2 * S_1}
  - {name: severe, from: J_2, to: H, rate: theta * gamma * J_2}
  - {from: J_2, to: R, rate: (1 - theta) * gamma * J_2}
  - {name: primary, from: S, to: I_2, rate: lambda_2 * S}
  - {from: I_2, to: C_2, rate: gamma * I_2}
  - {from: C_2, to: S_2, rate: omega * C_2}
  - {name: secondary, from: S_2, to: J_1, rate: lambda_1 * S_2}
  - {name: severe, from: J_1, to: H, rate: theta * gamma * J_1}
  - {from: J_1, to: R, rate: (1 - theta) * gamma * J_1}
  - {from: H, to: R, rate: (1 - delta) * rho * H}
  - {name: death, from: H, to: D, rate: delta * rho * H}
  - {from: S, rate: mu_h * S}
  - {from: I_1, rate: mu_h * I_1}
  - {from: I_2, rate: mu_h * I_2}
  - {from: C_1, rate: mu_h * C_1}
  - {from: C_2, rate: mu_h * C_2}
  - {from: S_1, rate: mu_h * S_1}
  - {from: S_2, rate: mu_h * S_2}
  - {from: J_1, rate: mu_h * J_1}
  - {from: J_2, rate: mu_h * J_2}
  - {from: H, rate: mu_h * H}
  - {from: R, rate: mu_h * R}
  - {to: S_v, rate: mu_v * N_v}
  - {from: S_v, to: V_1, rate: b * p_v * S_v * (I_1 + J_1) / N_h}
  - {from: S_v, to: V_2, rate: b * p_v * S_v * (I_2 + J_2) / N_h}
  - {from: S_v, rate: mu_v * S_v}
  - {from: V_1, rate: mu_v * V_1}
  - {from: V_2, rate: mu_v * V_2}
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
  sigma:
    label: {en: "Transmission of serotype 2 against serotype 1", id: "Penularan serotipe 2 dibanding serotipe 1"}
    unit: {en: "factor", id: "faktor"}
  omega:
    label: {en: "Rate at which cross-protection wanes", id: "Laju pudarnya kekebalan silang"}
    unit: {en: "per {time}", id: "per {time}"}
  theta:
    label: {en: "Share of second infections that turn severe", id: "Proporsi infeksi sekunder yang menjadi berat"}
    unit: {en: "share", id: "proporsi"}
  delta:
    label: {en: "Fatality of severe dengue", id: "Fatalitas dengue berat"}
    unit: {en: "share", id: "proporsi"}
  rho:
    label: {en: "Rate of leaving hospital", id: "Laju keluar rumah sakit"}
    unit: {en: "per {time}", id: "per {time}"}
