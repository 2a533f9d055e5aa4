format: 1
title:
  en: An epidemic with memory, of fractional order
  id: Epidemi dengan memori, berorde fraksional
notes:
  - en: A lower order makes the epidemic slower and its tail longer, and leaves R0 as it is. Set alpha to 1 to compare it with the ordinary model. The strategy's effect is an assumption.
    id: Orde yang lebih rendah membuat epidemi lebih lambat dan ekornya lebih panjang, tanpa mengubah R0. Ubah alpha menjadi 1 untuk membandingkannya dengan model biasa. Dampak strategi adalah asumsi.
model: sir-si-fractional
time: {unit: day, end: 240, step: 1}
parameters:
  alpha: {value: 0.9, illustrative: true}
  N_h: {value: 100000, illustrative: true}
  N_v: {value: 200000, illustrative: true}
  mu_h: {value: 0.00004, illustrative: true}
  mu_v: {value: 0.1, illustrative: true}
  gamma: {value: 0.2, illustrative: true}
  b: {value: 0.5, range: [0.46, 0.54], illustrative: true}
  p_h: {value: 0.375, illustrative: true}
  p_v: {value: 0.375, illustrative: true}
initial: {S_h: N_h - 50, I_h: 50, S_v: N_v}
strategies:
  source-reduction:
    label: {en: Source reduction (3M), id: PSN 3M}
    actions:
      - {from: 30, scale: {N_v: 0.7}}
