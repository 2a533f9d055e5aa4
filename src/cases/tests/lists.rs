//! Lists of patients give a case for each row, and nothing that tells who somebody is.

use super::{
    reading::{assert_reads, gist, names, read, read_as, refusal, warns},
    samples::REGISTER,
};
use crate::{
    base::text::Locale,
    cases::people::{Ages, in_order},
};

/// Twenty patients on ten days of March, with a last column whose cell is `last` of their number.
fn patients(heading: &str, last: fn(usize) -> String) -> String {
    let mut text = format!("Tanggal,Kecamatan,Umur,JK,{heading}\n");
    for number in 0..20 {
        let (day, age) = (11 + number / 2, 3 * number + 1);
        let (place, sex) = (
            ["Utara", "Selatan"][number % 2],
            ["L", "P", "P"][number % 3],
        );
        text += &format!("2024-03-{day},{place},{age},{sex},{}\n", last(number));
    }
    text
}

#[test]
fn a_register_gives_its_patients_by_onset_place_age_sex_and_outcome() {
    let data = read(REGISTER, "").unwrap();
    assert_eq!(names(&data), ["Maju", "Jaya", "(unknown)"]);
    assert_eq!(
        data.sum.cases,
        [2.0, 0.0, 2.0, 1.0, 0.0, 0.0, 0.0, 1.0].map(Some)
    );
    assert_eq!(data.total_deaths(), Some(1.0));

    let people = data.sum.people.as_ref().unwrap();
    let by_age: Vec<_> = in_order(&people.by_age)
        .iter()
        .map(|(_, heads)| heads.cases)
        .collect();
    let by_sex: Vec<_> = in_order(&people.by_sex)
        .iter()
        .map(|(_, heads)| heads.cases)
        .collect();
    assert_eq!(by_age, [1, 1, 2, 1, 1]);
    assert_eq!(by_sex, [3, 3]);
    assert_eq!(people.by_age[&Some(Ages::new(0, 0))].deaths, 1);

    let doubts = [
        "warning.undated",
        "warning.stray_dates",
        "warning.repeats",
        "warning.unplaced_patients",
    ];
    assert!(doubts.iter().all(|key| warns(&data, key)));
    assert_eq!(data.account.warnings.len(), doubts.len());

    assert_reads(REGISTER, "--date 'Tgl Lapor'", "2024-01-16..2024-01-23 3 8");
    assert_reads(REGISTER, "--until 2024-01-18", "2024-01-13..2024-01-18 3 5");
    assert_reads(REGISTER, "--where Desa=Maju", "2024-01-13..2024-01-20 1 3");
    assert_reads(REGISTER, "--interval month --sum", "2024-01..2024-01 3 6");
}

#[test]
fn no_flag_brings_out_a_patients_details() {
    // The folder's name is random.
    let folder = regex::Regex::new(r"\.tmp\w+").unwrap();

    for column in 1..=13 {
        let flags = [
            format!("--region {column}"),
            format!("--count {column}"),
            format!("--count {column} --sum"),
            format!("--date {column}"),
            format!("--where {column}=x"),
            "--only x".to_owned(),
        ];

        for flags in flags {
            let shown = match read(REGISTER, &flags) {
                Ok(data) => format!("{:?} {:?}", data.regions, data.account),
                Err(error) => error.render(Locale::default()).concat(),
            };

            let shown = folder.replace_all(&shown, "").to_lowercase();
            assert!(
                !shown.contains("zq") && !shown.contains("0812"),
                "{flags}: {shown}"
            );
        }
    }
}

#[test]
fn counts_about_each_patient_are_not_added_up() {
    let headings = [
        "Kasus DBD di keluarga",
        "DBD ke-",
        "Hari sakit",
        "Kasus DBD",
        "cases_within_100m",
        "Trombosit",
    ];
    for heading in headings {
        let text = patients(heading, |number| (1 + number % 3).to_string());
        assert_reads(&text, "", "2024-03-11..2024-03-20 2 20");
        assert_reads(&text, "--sum", "2024-03-11..2024-03-20 2 20");
    }

    let numbered = "No. Kasus,Tanggal\n7,2024-03-01\n8,2024-03-01\n9,2024-03-02\n10,2024-03-04\n11,2024-03-05\n";
    assert_reads(numbered, "--sum", "2024-03-01..2024-03-05 1 5");
}

#[test]
fn counts_by_age_and_sex_stay_counts_and_a_real_doubt_names_its_flag() {
    let mut grid = "month,age,sex,cases\n".to_owned();
    for age in 0..30 {
        grid += &format!("2024-01,{age},M,{}\n2024-01,{age},F,2\n", age % 3);
    }
    assert_reads(&grid, "--sum", "2024-01..2024-01 1 90");

    let sparse = "tanggal,L,P\n2024-03-01,2,\n2024-03-02,,1\n2024-03-03,1,\n2024-03-04,,3\n";
    assert_reads(sparse, "", "2024-03-01..2024-03-04 1 7");
    assert_eq!(
        refusal("onset,deaths\n2024-03-01,0\n2024-03-02,1\n", ""),
        "error.no_count"
    );

    let either = patients("Kasus", |number| (1 + usize::from(number == 4)).to_string());
    assert_eq!(refusal(&either, ""), "error.list_or_counts");
    assert_eq!(read(&either, "--line-list").unwrap().total(), 20.0);
    assert_eq!(read(&either, "--sum").unwrap().total(), 21.0);
}

#[test]
fn deaths_are_read_from_words_ticks_and_dates_but_not_guessed_from_codes() {
    let deaths = |heading, last| read(&patients(heading, last), "").unwrap().total_deaths();
    fn two(number: usize, died: &str, other: &str) -> String {
        (if number < 2 { died } else { other }).to_owned()
    }

    assert_eq!(
        deaths("Outcome", |n| two(n, "Died", "Recovered")),
        Some(2.0)
    );
    assert_eq!(deaths("Hidup/Mati", |n| two(n, "M", "H")), Some(2.0));
    assert_eq!(deaths("Meninggal", |n| two(n, "Ya", "Tidak")), Some(2.0));
    assert_eq!(
        deaths("Tgl Meninggal", |n| two(n, "2024-03-25", "")),
        Some(2.0)
    );
    assert_eq!(
        deaths("Ket", |n| two(n, "meninggal dunia", "ibu meninggal")),
        Some(2.0)
    );
    assert_eq!(deaths("Kondisi", |_| "Sembuh".into()), Some(0.0));
    assert_eq!(deaths("Outcome", |n| two(n, "2", "1")), None);
    assert_eq!(deaths("Ket", |_| "sudah PE".into()), None);
}

#[test]
fn other_diseases_and_discarded_cases_are_not_counted_in_silence() {
    let mixed = patients("Diagnosa", |number| {
        ["DBD", "DD", "DSS", "Tifoid"][number % 4].into()
    });
    assert_eq!(refusal(&mixed, ""), "error.diseases");
    assert_eq!(
        read(&mixed, "--where Diagnosa=DBD --where Diagnosa=DSS")
            .unwrap()
            .total(),
        10.0
    );

    let classed = patients("Klasifikasi", |number| {
        ["Konfirmasi", "Bukan DBD"][number % 2].into()
    });
    assert!(warns(&read(&classed, "").unwrap(), "warning.ruled_out"));
}

#[test]
fn dates_are_read_however_they_were_typed() {
    let typed = "onset,age\n\
                 \"Senin, 15 Januari 2024\",1\n45307,2\n17/01/2024 14.30,3\n2024-01-18T08:00,4\n\
                 19-Jan-24,5\nidem,6\nJanuari 2024,7\n31/02/2024,8\n15/01/2023,9\n";
    assert_reads(typed, "", "2024-01-15..2024-01-19 1 6");

    // A spreadsheet took the 3rd to the 6th of April for March to June.
    let swapped = "onset\n2024-03-04\n2024-04-04\n2024-05-04\n2024-06-04\n\
                   13/04/2024\n14/04/2024\n15/04/2024\n16/04/2024\n";
    assert_reads(swapped, "", "2024-04-03..2024-04-16 1 8");

    // The admission shows a year to be mistyped, though the date lies near the others.
    let disputed = "onset,admission\n2023-12-20,2024-12-22\n2024-01-05,2024-01-06\n\
                    2024-06-05,2024-06-07\n2024-11-25,2024-11-27\n";
    assert_reads(disputed, "", "2024-01-05..2024-11-25 1 3");

    let monthly = "Nama,Umur,Bulan,Tahun\nA,3,Januari,2024\nB,9,Maret,2024\nC,20,Maret,2024\n";
    assert_eq!(
        read(monthly, "").unwrap().sum.cases,
        [1.0, 0.0, 2.0].map(Some)
    );
}

#[test]
fn the_same_patients_in_two_files_are_counted_and_pointed_out() {
    let twice = read_as(
        &["a.csv", "b.csv"],
        patients("Ket", |_| String::new()).as_bytes(),
        "",
    );
    assert!(warns(twice.as_ref().unwrap(), "warning.repeats"));
    assert_eq!(gist(twice), "2024-03-11..2024-03-20 2 40");
}

#[test]
fn days_without_a_year_and_dates_of_birth_do_not_stretch_the_list() {
    let yearless = "Register 2024\nNama,Umur,Tgl Keluar,Tgl Sakit\n\
                    A,3,20-Jan,13-Jan\nB,9,22-Jan,16-Jan\nC,30,9-Feb,2-Feb\n";
    assert_reads(yearless, "", "2024-01-13..2024-02-02 1 3");

    let born = "Nama,Tgl X,Tanggal\nA,2016-04-13,2024-01-13\nB,1963-01-02,2024-01-14\nC,1990-07-07,2024-01-16\n";
    assert_reads(born, "", "2024-01-13..2024-01-16 1 3");
}

#[test]
fn a_signature_is_no_patient_and_a_slipped_name_no_region() {
    let register = "No,Nama,Umur,JK,Desa,Tgl Sakit\n1,Zqa,7,L,Maju,2024-01-13\n2,Zqb,9,P,Maju,2024-01-14\n\
                    3,Maju,30,P,Zqc,2024-01-14\n4,Zqd,41,L,Zq 14 Maju,2024-01-15\n5,Zqe,2,L,Jaya,2024-01-15\n\
                    \n,,,,Bandung,2024-01-31\n";
    let data = read(register, "").unwrap();
    assert_eq!(names(&data), ["Maju", "(unknown)", "Jaya"]);
    assert_eq!(data.total(), 5.0);
}

#[test]
fn numbers_that_count_up_are_those_of_the_cases() {
    let mut text = "case,date,sex\n".to_owned();
    for number in 1..=12 {
        text += &format!(
            "{number},2024-01-{:02},{}\n",
            2 * number,
            ["M", "F"][number % 2]
        );
    }
    assert_reads(&text, "", "2024-01-02..2024-01-24 1 12");
}
