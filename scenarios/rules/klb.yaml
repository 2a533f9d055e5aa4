# Outbreak signals: tests of an excess of cases, the endemic channel, and the KLB criteria of Permenkes 1501/2010 that
# counts can show. That regulation may have been replaced. Edit a copy, and pass it with --rules FILE.
# The tests of an excess, and all values of min_cases, min_deaths and level, are denguelab's own choice.
#
# level: act, watch, or act_without_history (act where there are too few years for an expected count, else watch).
# min_cases: below this a rule stays silent, so that 1 case to 2 is no emergency.
# chance: how often an ordinary count reaches the threshold. factor: the threshold is at least this multiple of it.
format: 1
rules:
  expected:
    label: {en: Far above the expected count, id: Jauh di atas jumlah yang diperkirakan}
    test: above_expected
    span: 2 weeks
    chance: 0.01
    factor: 1.25
    min_cases: 5
    level: act
  surge:
    label: {en: A sudden rise, id: Lonjakan mendadak}
    test: above_recent
    span: 2 weeks
    chance: 0.01
    factor: 2
    min_cases: 10
    level: act_without_history
  growth:
    label: {en: Sustained fast growth, id: Kenaikan cepat yang berlanjut}
    test: sustained_growth
    span: 6 weeks
    factor: 3
    min_cases: 10
    level: act_without_history
  channel:
    label: {en: Above the endemic channel, id: Di atas ambang endemis}
    test: above_channel
    min_cases: 5
    level: watch
  new:
    label: {en: "KLB criterion, cases where there were none", id: "Kriteria KLB, kasus muncul di wilayah yang semula bebas"}
    test: after_none
    span: 1 year
    min_cases: 1
    level: watch
  rising:
    label: {en: "KLB criterion, a continuing rise", id: "Kriteria KLB, kenaikan terus-menerus"}
    test: rising
    periods: 3
    min_cases: 10
    level: watch
  doubling:
    label: {en: "KLB criterion, doubling", id: "Kriteria KLB, kenaikan dua kali lipat"}
    test: times_previous
    factor: 2
    min_cases: 10
    level: watch
  month:
    label: {en: "KLB criterion, twice last year's monthly mean", id: "Kriteria KLB, dua kali rata-rata bulanan tahun lalu"}
    test: times_last_year
    factor: 2
    min_cases: 10
    level: watch
  year:
    label: {en: "KLB criterion, twice the year before", id: "Kriteria KLB, dua kali tahun sebelumnya"}
    test: year_on_year
    factor: 2
    min_cases: 20
    level: watch
  fatality:
    label: {en: "KLB criterion, rising case fatality", id: "Kriteria KLB, kenaikan CFR"}
    test: fatality
    factor: 1.5
    min_deaths: 3
    level: watch

# What a report tells a place to do, by its status. This is usual practice, not regulation: put in your office's own.
steps:
  act:
    - en: Investigate (PE) around the patients' homes, looking for more cases and for larvae.
      id: Lakukan penyelidikan epidemiologi (PE) di sekitar rumah penderita untuk mencari kasus lain dan jentik.
    - en: Remove breeding sites (PSN 3M Plus) with the larva monitors (jumantik), and use larvicide in water that cannot be drained.
      id: Laksanakan PSN 3M Plus bersama jumantik, dan beri larvasida pada air yang tidak dapat dikuras.
    - en: Fog in two rounds where the investigation confirms dengue and under 95% of houses are free of larvae (ABJ).
      id: Lakukan pengasapan dua siklus bila PE memastikan dengue dan angka bebas jentik (ABJ) di bawah 95%.
  watch:
    - en: Check that all clinics have reported, and step up larva checks and PSN 3M Plus.
      id: Pastikan semua fasilitas kesehatan sudah melapor, lalu giatkan pemantauan jentik dan PSN 3M Plus.
# incidence: cases per 100,000 people a year (RPJMN 2020-2024). fatality: deaths per case.
targets:
  label: {en: "Indonesia's target for a whole year", id: Target nasional setahun penuh}
  incidence: 49
  fatality: 0.005
