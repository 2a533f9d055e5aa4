format: 1
title:
  en: Jember Regency, from December 2012
  id: Kabupaten Jember, sejak Desember 2012
notes:
  - en: The study immunises susceptible people at a rate of 0.75 a month, which soon leaves almost nobody susceptible. Its low R0 rests on that assumption.
    id: Studi ini mengimunisasi penduduk rentan dengan laju 0,75 per bulan, sehingga segera hampir tidak ada yang rentan. R0-nya yang rendah bertumpu pada asumsi itu.
  - en: The study's equation for susceptible mosquitoes divides by N_v once; this model divides by N_h throughout.
    id: Persamaan nyamuk rentan pada studi ini sekali dibagi N_v; model ini selalu membaginya dengan N_h.
model: sir-si-immunisation
time: {unit: month, start: 2013-01, end: 4, step: 0.01}
parameters:
  N_h:
    value: 2345851
    source: &study
      en: Jember study
      id: Studi Jember
  N_v: {value: 500000, source: *study}
  mu_h: {value: 0.00132, source: *study}
  mu_v: {value: 0.67, source: *study}
  gamma_h: {value: 7.52, source: *study}
  c_vh: {value: 22.5, source: *study}
  c_hv: {value: 11.25, source: *study}
  p: {value: 0.75, source: *study}
initial: {S_h: 2345336, I_h: 260, R_h: 255, S_v: 498000, I_v: 2000}
data: {file: data/jember.csv}
published:
  - quantity: r0
    value: 2.54
    formula: mu_v^2 * mu_h^2 + mu_v * mu_h * gamma_h + mu_v^2 * p * mu_h + mu_v^2 * p * gamma_h
    note:
      en: The printed formula is a coefficient of a characteristic polynomial, not a reproduction number.
      id: Rumus yang tercetak adalah koefisien polinomial karakteristik, bukan bilangan reproduksi.
  - quantity: equilibrium
    value: {S_v: 499071.22, I_v: 946.2, S_h: 4018.83, I_h: 5981.76}
    note:
      en: The printed values come from putting the initial state into the equilibrium formulas once.
      id: Nilai yang tercetak berasal dari satu kali penyulihan keadaan awal ke dalam rumus titik kesetimbangan.
