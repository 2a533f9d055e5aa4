//! Each layout of a sound file gives its periods, its regions and its total.

use jiff::civil::date;

use super::{
    reading::{assert_reads, gist, read, read_as, warns},
    samples::{FORM, workbook},
};
use crate::cases::Region;

#[test]
fn a_long_table_gives_its_total_however_it_writes_times() {
    // No headings at all.
    assert_reads("2024-01,5\n2024-02,7\n", "", "2024-01..2024-02 1 12");

    // Months in words, thousands marks and a total.
    assert_reads(
        "bulan\tkasus\nDesember 2023\t1,234\nJan-24\t6\nTotal\t1,240\n",
        "",
        "2023-12..2024-01 1 1240",
    );

    // Times that are merged downwards.
    assert_reads(
        "Tahun,Bulan,Kab,Kasus\n2022,Des,A,1\n,,B,2\n2023,Jan,A,3\n,,B,4\n",
        "",
        "2022-12..2023-01 2 10",
    );

    // Numbers above 12 are weeks.
    assert_reads(
        "periode,kasus\n202412,1\n202413,2\n202414,3\n",
        "",
        "2024-W12..2024-W14 1 6",
    );

    // Excel's numbers for dates.
    assert_reads(
        "tanggal,kasus\n45292,1\n45293,2\n45294,3\n",
        "",
        "2024-01-01..2024-01-03 1 6",
    );

    // A row of tags, and dates with the month first.
    assert_reads(
        "date,cases\n#date,#affected\n1/7/2024,1\n1/14/2024,2\n1/21/2024,3\n",
        "",
        "2024-01-07..2024-01-21 1 6",
    );

    // Quarters in Roman numerals.
    assert_reads(
        "tahun,triwulan,kasus\n2020,IV,1\n2021,I,2\n",
        "",
        "2020-Q4..2021-Q1 1 3",
    );
}

#[test]
fn a_wide_table_gives_its_total() {
    // An official form.
    assert_reads(FORM, "", "2023-01..2023-02 2 1235");

    // Months across and years down.
    assert_reads(
        "Tahun,Jan,Feb,Mar,Total\n2022,1,2,3,6\n2023,4,5,6,15\n",
        "",
        "2022-01..2023-03 1 21",
    );

    // Years across, and a row of means.
    assert_reads(
        "Bulan,2022,2023\nJanuari,1,2\nFebruari,3,4\nRata-rata,2,3\n",
        "",
        "2022-01..2023-02 1 10",
    );

    // Bare numbers under a heading for weeks.
    assert_reads(
        "Puskesmas,Minggu ke,,\n,1,2,3\nA,4,0,1\nB,2,2,2\n",
        "--year 2024",
        "2024-W01..2024-W03 2 11",
    );

    // Regions across.
    assert_reads(
        "year,week,North,South,Total\n2020,52,1,2,3\n2020,53,3,4,7\n2021,1,5,6,11\n",
        "",
        "2020-W52..2021-W01 2 21",
    );
}

#[test]
fn titles_and_preambles_are_told_from_the_table() {
    // The date of printing is not the period.
    assert_reads(
        "Dicetak 3 Juni 2025\nKasus DBD 2023\nKec,Jan,Feb\nA,1,2\n",
        "",
        "2023-01..2023-02 1 3",
    );

    // Two tables, each under its year.
    assert_reads(
        "Tahun 2022\nKec,Jan,Feb\nA,1,2\n\nTahun 2023\nKec,Jan,Feb\nA,3,4\n",
        "",
        "2022-01..2023-02 1 10",
    );

    // A preamble, and a first month without a count.
    assert_reads(
        "Kabupaten,Contoh\nTahun,2023\nBulan,Kasus\nJanuari,\nFebruari,4\nMaret,5\n",
        "",
        "2023-02..2023-03 1 9",
    );

    // A first row that happens to count up.
    assert_reads(
        "minggu,kasus,meninggal\n1,2,3\n2,5,0\n",
        "--year 2024",
        "2024-W01..2024-W02 1 7",
    );
}

#[test]
fn no_case_is_counted_twice() {
    // The country among its provinces.
    assert_reads(
        "Provinsi,2021,2022\nAceh,10,20\nBali,30,40\nRiau,1,2\nINDONESIA,41,62\n",
        "",
        "2021..2022 3 103",
    );

    // Serotypes beside their total.
    assert_reads(
        "date,denv1_cases,denv2_cases,total_cases,rain\n\
         2024-01-31,1,2,3,4.5\n\
         2024-02-29,2,2,4,1.5\n",
        "",
        "2024-01..2024-02 1 7",
    );

    // The sexes are added.
    assert_reads(
        "Kecamatan,Kasus,,Meninggal,\n,L,P,L,P\nA,1,2,0,1\nB,3,4,0,0\n",
        "--year 2020",
        "2020..2020 2 10",
    );

    // A remark beside the cases.
    assert_reads(
        "Kabupaten,Jumlah kasus,,\n,P,M,di PE\nA,9,1,4\nB,3,0,3\n",
        "--year 2022",
        "2022..2022 2 12",
    );
}

#[test]
fn places_are_joined_or_kept_apart() {
    // One place in two spellings.
    assert_reads(
        "bulan,kab,kasus\n\
         2024-01,Kab. Bimé,1\n\
         2024-02,KAB  Bime\u{301}*,2\n\
         2024-01,Kota Bimé,4\n",
        "",
        "2024-01..2024-02 2 7",
    );

    // Namesakes in two districts stay apart.
    assert_reads(
        "kab,kecamatan,tahun,kasus\n\
         X,Maju,2020,1\n\
         Y,Maju,2020,2\n\
         Y,Jaya,2020,4\n\
         Y,Baru,2020,9\n",
        "",
        "2020..2020 4 16",
    );

    // The larger places, when they are asked for.
    assert_reads(
        "kab,kecamatan,tahun,kasus\nX,Maju,2020,1\nY,Maju,2020,2\nY,Jaya,2020,4\n",
        "--region kab",
        "2020..2020 2 7",
    );
}

#[test]
fn a_form_gives_deaths_and_population_and_keeps_a_dash_missing() {
    let data = read(FORM, "").unwrap();
    let north = Region {
        name: "Utara".into(),
        cases: vec![Some(1200.0), Some(30.0)],
        deaths: vec![Some(2.0), Some(0.0)],
        population: Some(12_500.0),
        identity: crate::places::Identity {
            name: "Utara".to_owned(),
            ..Default::default()
        },
        ..Region::default()
    };
    assert_eq!(data.regions[0], north);
    assert_eq!(data.regions[1].cases, [Some(5.0), None]);
    assert!(!warns(&data, "warning.total_differs"));

    let with_slip = read(&FORM.replace("1.205", "1.250"), "").unwrap();
    assert!(warns(&with_slip, "warning.total_differs"));
}

#[test]
fn week_53_tells_the_numbering_and_gaps_stay_missing() {
    let mmwr = read("week,cases\n2025-W52,1\n2025-W53,1\n2026-W02,1\n", "").unwrap();
    assert_eq!(mmwr.timeline.periods[1].start, date(2025, 12, 28));
    assert_eq!(mmwr.sum.cases, [Some(1.0), Some(1.0), None, Some(1.0)]);

    let iso = read("week,cases\n2015-W53,1\n2016-W01,1\n", "").unwrap();
    assert_eq!(iso.timeline.periods[1].start, date(2016, 1, 4));
    assert!(iso.missing().is_empty());
}

#[test]
fn files_of_different_years_join_and_those_of_one_year_need_a_flag() {
    let table = b"Bulan,Kasus\nJan,1\nFeb,2\n";

    let years = ["dbd_2022.csv", "dbd_2023.csv"];
    assert_eq!(gist(read_as(&years, table, "")), "2022-01..2023-02 1 6");

    let towns = ["north 2022.csv", "south 2022.csv"];
    assert!(read_as(&towns, table, "").is_err());
    assert_eq!(
        gist(read_as(&towns, table, "--region file")),
        "2022-01..2022-02 2 6"
    );
}

#[test]
fn a_workbook_takes_its_months_from_the_names_of_its_sheets() {
    let all = read_as(&["book.ods"], &workbook(), "");
    assert_eq!(gist(all), "2024-05..2024-06 2 10");

    let june = read_as(&["book.ods"], &workbook(), "--sheet juni");
    assert_eq!(gist(june), "2024-06..2024-06 2 7");
}
