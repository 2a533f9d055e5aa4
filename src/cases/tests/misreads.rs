//! Files that would give a wrong total if they were taken at their word.

use super::{
    reading::{assert_reads, gist, names, read, read_as, refusal, warns},
    samples::PAGE,
};
use crate::cases::Weeks;

#[test]
fn rates_are_not_cases() {
    let rates = [
        (
            "tahun,nilai,satuan\n2020,12,PER 100.000 PENDUDUK\n",
            "error.rates",
        ),
        (
            "Kab,2020,2021\nA,12,14\nCatatan: per 100.000 penduduk\n",
            "error.rates",
        ),
        (
            "Kasus DBD per 100.000 penduduk\nTahun,Kasus\n2020,43\n",
            "error.rates",
        ),
        (
            "year,dengue\n2020,43.530\n2021,95.083\n2022,12.771\n",
            "error.three_decimals",
        ),
        ("year,cases100k\n2020,43\n", "error.only_rates"),
        ("year,xyz\n2020,43\n", "error.count_unnamed"),
    ];
    for (text, key) in rates {
        assert_eq!(refusal(text, ""), key, "{text}");
    }

    assert_reads(
        "Kasus dan IR DBD\nTahun,DBD,IR\n2020,43,2\n",
        "",
        "2020..2020 1 43",
    );
    assert_reads("year,xyz\n2020,43\n", "--count xyz", "2020..2020 1 43");
    assert_reads(
        "tahun;DBD\n2020;43.530\n2021;95.083\n2022;12.771\n",
        "",
        "2020..2022 1 151384",
    );
}

#[test]
fn running_totals_become_new_cases() {
    let cases = |totals: &str| {
        let months = ["2023-11", "2023-12", "2024-01", "2024-02", "2024-03"];
        let rows = months
            .iter()
            .zip(totals.split(','))
            .map(|(month, total)| format!("{month},{total}\n"));
        read(
            &format!("month,cases\n{}", rows.collect::<String>()),
            "--cumulative",
        )
        .map(|data| data.sum.cases)
    };

    assert_eq!(
        cases("4,9,12,20,21").unwrap(),
        [4.0, 5.0, 3.0, 8.0, 1.0].map(Some)
    );
    assert_eq!(
        cases("4,9,3,11,12").unwrap(),
        [4.0, 5.0, 3.0, 8.0, 1.0].map(Some)
    );

    // A correction comes off the period before; an opening balance and a gap belong to no period.
    assert_eq!(
        cases("4,9,22,20,21").unwrap(),
        [4.0, 5.0, 11.0, 0.0, 1.0].map(Some)
    );
    assert_eq!(
        cases("400,405,,416,417").unwrap(),
        [None, Some(5.0), None, None, Some(1.0)]
    );
    assert!(cases("4,9,30,8,21").is_err());

    // Beside new cases they are passed over, whatever they are called.
    let both = "month,jumlah,kasus\n2024-01,4,4\n2024-02,9,5\n2024-03,12,3\n2024-04,20,8\n";
    assert_reads(both, "", "2024-01..2024-04 1 20");
    assert_reads(both, "--cumulative", "2024-01..2024-04 1 20");
    assert_eq!(
        refusal("month,cases_ytd\n2024-01,4\n", ""),
        "error.only_running"
    );
}

#[test]
fn totals_are_known_by_their_arithmetic() {
    let two_years = [
        (
            "Wilayah,2020,2021\nKab A,30,50\nX,10,20\nY,20,30\nKab B,7,11\nZ,3,5\nW,4,6\n",
            "4 98",
        ),
        (
            "kab,kec,2020,2021\nA,X,10,20\nA,Y,20,30\nA,,30,50\nB,Z,3,5\nB,W,4,6\nB,,7,11\n",
            "4 98",
        ),
        (
            "kec,2020,2021\nX,10,20\nY,20,30\nTotal A,30,50\nZ,3,5\nTotal Persada,1,1\nW,4,6\nTotal B,8,12\n",
            "5 100",
        ),
        (
            "kec,2020,2021\nX,1,2\nTotal Persada,50,60\nJumlah,51,62\n",
            "2 113",
        ),
        (
            "kec,tahun,kasus\nX,2020,1\nX,2021,2\nX,,3\nY,2020,5\nY,2021,6\nY,,11\n",
            "2 14",
        ),
        (
            "tahun,Utara,Total Persada,Selatan,Total\n2020,10,2,5,17\n2021,11,3,6,20\n",
            "3 37",
        ),
    ];
    for (text, expected) in two_years {
        assert_reads(text, "", &format!("2020..2021 {expected}"));
    }

    let sexes = "tahun,jk,kasus\n2020,L,1\n2020,P,2\n2020,L+P,3\n2021,L,5\n2021,P,6\n2021,,11\n";
    assert_reads(sexes, "--sum", "2020..2021 1 14");
}

#[test]
fn namesakes_stay_apart_and_answer_to_their_codes() {
    let coded = "kode,kab,tahun,jk,kasus\n3204,Bandung,2020,L,1\n3204,Bandung,2020,P,2\n\
                 3273,Bandung,2020,L,4\n3273,Bandung,2020,P,8\n3205,Garut,2020,L,16\n";
    assert_eq!(
        names(&read(coded, "--sum").unwrap()),
        ["Bandung (3204)", "Bandung (3273)", "Garut"]
    );
    assert_reads(coded, "--sum --only 3273", "2020..2020 1 12");
    assert_reads(coded, "--sum --only 3205 --only bandung", "2020..2020 3 31");

    let sections =
        "Kabupaten/Kota,2020\nKabupaten,\nMalang,12\nBlitar,40\nKota,\nMalang,1\nBatu,9\n";
    assert_eq!(
        names(&read(sections, "").unwrap()),
        ["Kabupaten Malang", "Kota Malang", "Blitar", "Batu"]
    );
}

#[test]
fn populations_are_added_over_the_sexes_and_not_over_repeats() {
    let population = |text: &str, flags: &str| read(text, flags).unwrap().sum.population;

    let by_sex_and_age = "tahun,jk,umur,kasus,penduduk\n2020,L,0-14,1,500\n2020,L,15+,1,500\n\
                          2020,P,0-14,1,600\n2020,P,15+,1,600\n";
    assert_eq!(population(by_sex_and_age, "--sum"), Some(1100.0));

    let in_columns = "tahun,kasus,penduduk laki-laki,penduduk perempuan\n2020,3,500,600\n";
    assert_eq!(population(in_columns, ""), Some(1100.0));

    let growing = "tahun,kasus,penduduk\n2020,3,500\n2021,4,600\n";
    assert_eq!(population(growing, "--until 2020"), Some(500.0));
}

#[test]
fn times_mean_what_they_say() {
    assert_reads(
        "periode,kasus\n2024.8,1\n2024.9,1\n2024.1,1\n2024.11,1\n",
        "",
        "2024-08..2024-11 1 4",
    );
    assert_reads(
        "periode,kasus\n2023.12,1\n2024.1,1\n2024.2,1\n",
        "",
        "2023-12..2024-02 1 3",
    );
    assert_reads(
        "kec;2024,09;2024,1;2024,11\nA;1;2;3\n",
        "",
        "2024-09..2024-11 1 6",
    );
    assert_reads(
        "kab,Week ending 06/01/2024,Week ending 13/01/2024\nA,1,2\n",
        "",
        "2023-12-31..2024-01-07 1 3",
    );

    // The dates beside numbered weeks show where those begin.
    let data = read(
        "week,start,cases\n2023-W01,2023-01-02,1\n2023-W02,2023-01-09,2\n",
        "",
    )
    .unwrap();
    assert_eq!(data.timeline.numbering.unwrap().weeks, Weeks::Iso);

    let weeks = "iso_week,cases\n2024-W09,1\n2024-W10,2\n2024-W11,4\n";
    assert_reads(weeks, "--until 2024-03-10", "2024-W09..2024-W10 1 3");
    assert_reads(weeks, "--until 2024-W10", "2024-W09..2024-W10 1 3");
    assert_eq!(refusal(weeks, "--until 2023"), "error.nothing_until");
}

#[test]
fn dengue_is_picked_among_diseases_and_marks_are_missing() {
    let diseases = "tahun,Malaria,,DBD,,Skabies,\n,Kasus,Meninggal,Kasus,Meninggal,Kasus,Meninggal\n\
                    2020,50,2,7,1,9,3\n";
    let data = read(diseases, "").unwrap();
    assert_eq!((data.total(), data.total_deaths()), (7.0, Some(1.0)));

    let marked = read(
        "tahun,kasus\n2019,5\n2020,-99\n2021,tidak lapor\n2022,9999\n2023,7\n",
        "",
    )
    .unwrap();
    assert_eq!(marked.sum.cases, [Some(5.0), None, None, None, Some(7.0)]);
    assert!(warns(&marked, "warning.marks"));
    assert_reads("tahun,kasus\n2019,999\n2020,850\n", "", "2019..2020 1 1849");
}

#[test]
fn a_web_page_is_read_with_its_merged_cells() {
    assert_eq!(
        gist(read_as(&["export.xls"], PAGE.as_bytes(), "")),
        "2024-01..2024-02 2 1212"
    );
}

#[test]
fn forms_are_dated_by_their_period_and_other_figures_are_passed_over() {
    let sent = "Timestamp,Bulan,Tahun,Kasus\n2024-02-13 10:15,Januari,2024,12\n2024-03-14 09:20,Februari,2024,3\n";
    assert_reads(sent, "", "2024-01..2024-02 1 15");

    let stacked = "Kasus DBD\nKec,2022,2023\nA,12,30\n\nKematian DBD\nKec,2022,2023\nA,1,2\n";
    assert_reads(stacked, "--sum", "2022..2023 1 42");

    assert_eq!(
        refusal("month,Dengue tests\n2024-01,12\n", ""),
        "error.no_count"
    );
}
