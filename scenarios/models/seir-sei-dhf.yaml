format: 1
title:
  en: People are susceptible, exposed, ill with dengue fever or with haemorrhagic fever, or recovered. Mosquitoes are susceptible, exposed or infectious.
  id: Manusia berstatus rentan, terpapar, sakit demam dengue, sakit DBD, atau sembuh. Nyamuk berstatus rentan, terpapar, atau penular.
notes:
  - en: The equations are reconstructed from the abstract and the list of symbols of Hadiyannoor (Universitas Lambung Mangkurat, 2023), whose full text was not available. The bundled values are illustrative.
    id: Persamaan direkonstruksi dari abstrak dan daftar simbol Hadiyannoor (Universitas Lambung Mangkurat, 2023), karena naskah lengkapnya tidak tersedia. Nilai bawaannya hanya ilustrasi.
compartments:
  S_h: {en: Susceptible people, id: Penduduk rentan}
  E_h: {en: Exposed people, id: Penduduk terpapar}
  I_h1: {en: People with dengue fever, id: Penderita demam dengue}
  I_h2: {en: People with haemorrhagic fever, id: Penderita DBD}
  R_h: {en: Recovered people, id: Penduduk sembuh}
  S_v: {en: Susceptible mosquitoes, id: Nyamuk rentan}
  E_v: {en: Exposed mosquitoes, id: Nyamuk terpapar}
  I_v: {en: Infectious mosquitoes, id: Nyamuk penular}
mosquitoes: [S_v, E_v, I_v]
infected: [E_h, I_h1, I_h2, E_v, I_v]
cases: [onset]
flows:
  - {to: S_h, rate: mu_h * N_T}
  - {name: infection, from: S_h, to: E_h, rate: gamma_h * S_h * I_v / N_T}
  - {name: onset, from: E_h, to: I_h1, rate: E_h / IP}
  - {name: progression, from: I_h1, to: I_h2, rate: alpha * I_h1}
  - {from: I_h1, to: R_h, rate: gamma_1 * I_h1}
  - {from: I_h2, to: R_h, rate: gamma_2 * I_h2}
  - {from: S_h, rate: delta_h * S_h}
  - {from: E_h, rate: delta_h * E_h}
  - {from: I_h1, rate: delta_h * I_h1}
  - {from: I_h2, rate: delta_h * I_h2}
  - {from: R_h, rate: delta_h * R_h}
  - {to: S_v, rate: mu_v * N_v}
  - {from: S_v, to: E_v, rate: gamma_v * S_v * (I_h1 + I_h2) / N_T}
  - {from: E_v, to: I_v, rate: E_v / EP}
  - {from: S_v, rate: delta_v * S_v}
  - {from: E_v, rate: delta_v * E_v}
  - {from: I_v, rate: delta_v * I_v}
symbols:
  N_T:
    label: {en: Population, id: Jumlah penduduk}
    unit: {en: people, id: jiwa}
  N_v:
    label: {en: Mosquito population, id: Populasi nyamuk}
    unit: {en: mosquitoes, id: ekor}
  mu_h:
    label: {en: Birth rate of people, id: Laju kelahiran penduduk}
    unit: {en: "per {time}", id: "per {time}"}
  delta_h:
    label: {en: Natural death rate of people, id: Laju kematian alami penduduk}
    unit: {en: "per {time}", id: "per {time}"}
  mu_v:
    label: {en: Birth rate of mosquitoes, id: Laju kelahiran nyamuk}
    unit: {en: "per {time}", id: "per {time}"}
  delta_v:
    label: {en: Death rate of adult mosquitoes, id: Laju kematian nyamuk dewasa}
    unit: {en: "per {time}", id: "per {time}"}
  gamma_h:
    label: {en: Transmission rate from mosquitoes to people, id: Laju penularan dari nyamuk ke manusia}
    unit: {en: "per {time}", id: "per {time}"}
  gamma_v:
    label: {en: Transmission rate from people to mosquitoes, id: Laju penularan dari manusia ke nyamuk}
    unit: {en: "per {time}", id: "per {time}"}
  IP:
    label: {en: Incubation period in people, id: Masa inkubasi pada manusia}
    unit: {en: "{time}", id: "{time}"}
  EP:
    label: {en: Incubation period in mosquitoes, id: Masa inkubasi pada nyamuk}
    unit: {en: "{time}", id: "{time}"}
  gamma_1:
    label: {en: Recovery rate from dengue fever, id: Laju kesembuhan demam dengue}
    unit: {en: "per {time}", id: "per {time}"}
  gamma_2:
    label: {en: Recovery rate from haemorrhagic fever, id: Laju kesembuhan DBD}
    unit: {en: "per {time}", id: "per {time}"}
  alpha:
    label: {en: Rate of progression to haemorrhagic fever, id: Laju perburukan menjadi DBD}
    unit: {en: "per {time}", id: "per {time}"}
