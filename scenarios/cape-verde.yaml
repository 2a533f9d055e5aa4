format: 1
title:
  en: Cape Verde, aquatic mosquito stage
  id: Tanjung Verde, dengan fase air nyamuk
notes:
  - en: The SIR-ASI study gives no values. These are commonly used for the 2009 outbreak in Cape Verde; the ranges and the strategies are illustrative.
    id: Studi SIR-ASI tidak memberikan nilai parameter. Nilai di sini lazim dipakai untuk wabah 2009 di Tanjung Verde; rentang dan strateginya hanya ilustrasi.
model: sir-asi
time: {unit: day, end: 365, step: 1}
parameters:
  N_h:
    value: 480000
    source: &study
      en: Rodrigues, Monteiro and Torres; BioModels MODEL2003190001
      id: Rodrigues, Monteiro, dan Torres; BioModels MODEL2003190001
  B: {value: 0.8, range: [0.5, 1.0], illustrative: true}
  beta_mh: {value: 0.375, range: [0.25, 0.5], illustrative: true}
  beta_hm: {value: 0.375, range: [0.25, 0.5], illustrative: true}
  mu_h:
    value: 1 / (71 * 365)
    source: &second
      en: Rodrigues, Monteiro and Torres
      id: Rodrigues, Monteiro, dan Torres
  eta_h: {value: 1 / 3, source: *second}
  mu_m: {value: 0.1, range: [0.08, 0.14], source: *study}
  phi: {value: 6, source: *study}
  mu_A: {value: 0.25, source: *study}
  eta_A: {value: 0.08, source: *study}
  k: {value: 3, source: *second}
initial: {S_h: N_h - 10, I_h: 10, A_m: k * N_h, S_m: 3 * N_h}
strategies:
  fogging:
    label: {en: Fogging, id: Pengasapan (fogging)}
    actions:
      - {at: [30, 37, 44], move: {from: S_m, fraction: 0.6}}
      - {at: [30, 37, 44], move: {from: I_m, fraction: 0.6}}
  larvicide:
    label: {en: Larvicide, id: Larvasida}
    actions:
      - {from: 20, until: 110, scale: {mu_A: 8}}
  bite-protection:
    label: {en: Protection from bites, id: Perlindungan dari gigitan}
    actions:
      - {from: 20, scale: {B: 0.6}}
  vaccination:
    label: {en: Vaccination, id: Vaksinasi}
    actions:
      - {at: 10, move: {from: S_h, to: R_h, fraction: 0.4}}
control:
  until: 100
  vary: {mu_m: [0.1, 0.4], B: [0.4, 0.8]}
  minimise: 100 * I_h / N_h + 5 * (mu_m - 0.1)^2 + 5 * (0.8 - B)^2
