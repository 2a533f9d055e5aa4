format: 1
title:
  en: Nepal, with dengue deaths
  id: Nepal, dengan kematian akibat dengue
notes:
  - en: The study's death rate of 1.5 would make recovery negative, so the case fatality that it quotes is used. The sign of mosquito deaths in its I_m equation is corrected.
    id: Laju kematian 1,5 pada studi ini membuat laju kesembuhan negatif, sehingga dipakai angka kematian kasus yang dikutipnya. Tanda kematian nyamuk pada persamaan I_m-nya telah dibetulkan.
  - en: The study's rates are per day, although its figure says months. Some of them, such as 1,000 bites a day, are not realistic.
    id: Laju pada studi ini dinyatakan per hari, walaupun gambarnya menyebut bulan. Sebagian di antaranya, seperti 1.000 gigitan per hari, tidak realistis.
model: seird-sei
time: {unit: day, end: 50, step: 0.5}
parameters:
  N:
    value: 3219000
    source: &study
      en: Taken from the study's initial state
      id: Diambil dari keadaan awal studi
  M: {value: 12500 * mu_m, source: *study}
  mu_h:
    value: 0.012
    source: &second
      en: SEIRD-SEI study
      id: Studi SEIRD-SEI
  beta_h: {value: 0.1, source: *second}
  rho_h: {value: 0.3, source: *second}
  sigma: {value: 1, source: *second}
  gamma_h:
    value: 404 / 53131
    source:
      en: Case fatality in Indonesia as the study quotes it, 404 of 53,131
      id: Angka kematian kasus di Indonesia menurut studi ini, 404 dari 53.131
  mu_m: {value: 0.003, source: *second}
  beta_m: {value: 0.001, source: *second}
  rho_m: {value: 2.1428, source: *second}
  b: {value: 1000, source: *second}
initial: {S_h: 3000000, E_h: 200000, I_h: 10000, R_h: 9000, D_h: 2000, S_m: 5000, E_m: 4000, I_m: 3500}
published:
  - quantity: r0
    value: 5.173
    note:
      en: The source gives neither N nor M, so its figure cannot be recomputed.
      id: Sumbernya tidak mencantumkan N maupun M, sehingga angkanya tidak dapat dihitung ulang.
