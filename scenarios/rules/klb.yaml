# Outbreak signals: the endemic channel, and the KLB criteria of Permenkes 1501/2010 that counts can show.
# That regulation may have been replaced. Edit a copy, and pass it with --rules FILE.
# The values of min_cases, min_deaths and level are denguelab's own choice, not the regulation's.
#
# level: act, watch, or act_without_channel (act where there is no channel to judge by, else watch).
# min_cases: below this a rule stays silent, so that 1 case to 2 is no emergency.
format: 1
rules:
  channel:
    label: {en: Above the endemic channel, id: Di atas ambang endemis}
    test: above_channel
    min_cases: 5
    level: act
  new:
    label: {en: Cases where there were none, id: Kasus muncul di wilayah yang semula bebas}
    test: after_none
    span: 1 year
    min_cases: 1
    level: watch
  rising:
    label: {en: A continuing rise, id: Kenaikan terus-menerus}
    test: rising
    periods: 3
    min_cases: 10
    level: watch
  doubling:
    label: {en: Doubling, id: Kenaikan dua kali lipat}
    test: times_previous
    factor: 2
    min_cases: 10
    level: act_without_channel
  month:
    label: {en: Twice last year's monthly mean, id: Dua kali rata-rata bulanan tahun lalu}
    test: times_last_year
    factor: 2
    min_cases: 10
    level: watch
  year:
    label: {en: Twice the year before, id: Dua kali tahun sebelumnya}
    test: year_on_year
    factor: 2
    min_cases: 20
    level: watch
  fatality:
    label: {en: Rising case fatality, id: Kenaikan CFR}
    test: fatality
    factor: 1.5
    min_deaths: 3
    level: watch
