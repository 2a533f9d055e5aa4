format: 1
title:
  en: Any number of serotypes. A first infection, with i, protects against the others for a while only. A second, with j, protects against all.
  id: Beberapa serotipe. Infeksi primer, oleh i, hanya sementara melindungi dari serotipe lain. Infeksi sekunder, oleh j, melindungi dari semuanya.
strata:
  serotype:
    label: {en: Serotype, id: Serotipe}
    levels: 4
    indices: [i, j]
compartments:
  S: {en: "Never infected", id: "Belum pernah terinfeksi"}
  I[i]: {en: "First infection", id: "Infeksi primer"}
  C[i]: {en: "Cross-protected", id: "Kebal silang"}
  R[i]: {en: "Immune to one serotype", id: "Kebal terhadap satu serotipe"}
  Y[i, j]: {en: "Second infection", id: "Infeksi sekunder"}
  Z: {en: "Immune to all", id: "Kebal terhadap semuanya"}
  S_v: {en: "Susceptible mosquitoes", id: "Nyamuk rentan"}
  V[i]: {en: "Infectious mosquitoes", id: "Nyamuk penular"}
mosquitoes: [S_v, V]
infected: [I, Y, V]
cases: [primary, secondary]
define:
  lambda[i]: sigma[i] * b * p_h * V[i] / N_h
flows:
  - {to: S, rate: mu_h * N_h}
  - {name: primary, from: S, to: "I[i]", rate: "lambda[i] * S"}
  - {from: "I[i]", to: "C[i]", rate: "gamma * I[i]"}
  - {from: "C[i]", to: "R[i]", rate: "omega * C[i]"}
  - {name: secondary, from: "R[i]", to: "Y[i, j]", where: i != j, rate: "lambda[j] * R[i]"}
  - {from: "Y[i, j]", to: Z, rate: "gamma * Y[i, j]"}
  - {from: S, rate: mu_h * S}
  - {from: "I[i]", rate: "mu_h * I[i]"}
  - {from: "C[i]", rate: "mu_h * C[i]"}
  - {from: "R[i]", rate: "mu_h * R[i]"}
  - {from: "Y[i, j]", rate: "mu_h * Y[i, j]"}
  - {from: Z, rate: mu_h * Z}
  - {to: S_v, rate: mu_v * N_v}
  - {from: S_v, to: "V[i]", rate: "b * p_v * S_v * (I[i] + sum(j != i, Y[j, i])) / N_h"}
  - {from: S_v, rate: mu_v * S_v}
  - {from: "V[i]", rate: "mu_v * V[i]"}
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
    label: {en: "Transmission of the serotype", id: "Daya tular serotipe"}
    unit: {en: "factor", id: "faktor"}
  omega:
    label: {en: "Rate at which cross-protection wanes", id: "Laju pudarnya kekebalan silang"}
    unit: {en: "per {time}", id: "per {time}"}
