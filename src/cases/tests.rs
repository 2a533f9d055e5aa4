//! Whole files, read as a user would have them read.

use std::{
    fs,
    io::{Cursor, Write},
};

use jiff::civil::date;
use proptest::prelude::*;
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use super::{Dataset, Options, Region};
use crate::{
    base::{diagnostic::Result, files::Origin, progress::Progress, yaml::Place},
    testing::seeded,
};

/// An official form: titles, merged headings, numbered columns, totals and a signature.
const FORM: &str = "\
LAPORAN KASUS DBD KOTA CONTOH
TAHUN 2023

No;Kecamatan;Jumlah Penduduk;Bulan;;;;Jumlah;;IR
;;;Jan;;Peb;;P;M
;;;P;M;P;M
1;2;3;4;5;6;7;8;9;10
1;Utara;12.500;1.200;2;30;0;1.230;2;9,8
2;Selatan;8.000;5;0;-;;5;0;0,6
JUMLAH;;20.500;1.205;2;30;0;1.235;2

Sumber: Dinas Kesehatan
;;;;;Kepala Dinas
";

/// Saves the same bytes under each of these names, and reads them together.
fn read_as(names: &[&str], bytes: &[u8], flags: &str) -> Result<Dataset> {
    let folder = tempfile::tempdir().unwrap();
    let mut files = Vec::new();
    for name in names {
        let path = folder.path().join(name);
        fs::write(&path, bytes).unwrap();
        files.push(Origin::Disk(path));
    }

    let words = shell_words::split(flags).unwrap();
    let options = Options::from_words(words, &Place::Flag(String::new()))?;
    Dataset::read(&files, &options, &Progress::default())
}

/// Reads one text file.
fn read(text: &str, flags: &str) -> Result<Dataset> {
    read_as(&["file.csv"], text.as_bytes(), flags)
}

/// What was read, as "first..last regions total".
#[track_caller]
fn gist(outcome: Result<Dataset>) -> String {
    let data = match outcome {
        Ok(data) => data,
        Err(error) => panic!("{error}"),
    };

    let first = data.timeline.code(0);
    let last = data.timeline.code(data.timeline.periods.len() - 1);
    format!("{first}..{last} {} {}", data.regions.len(), data.total())
}

/// Asserts the gist of a text that is read with these flags.
#[track_caller]
fn assert_reads(text: &str, flags: &str, expected: &str) {
    assert_eq!(gist(read(text, flags)), expected, "{text}");
}

/// Asserts that a text is refused with a hint at a flag, and is read with that flag.
#[track_caller]
fn assert_needs(text: &str, flags: &str, expected: &str) {
    let flag = flags.split(' ').next().unwrap();
    let error = read(text, "").unwrap_err().to_string();
    assert!(error.contains(flag), "{error}");

    assert_reads(text, flags, expected);
}

fn warns(data: &Dataset, key: &str) -> bool {
    let warnings = &data.account.warnings;
    warnings.iter().any(|warning| warning.message.key == key)
}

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
    };
    assert_eq!(data.regions[0], north);
    assert_eq!(data.regions[1].cases, [Some(5.0), None]);
    assert!(!warns(&data, "warning.total_differs"));

    let with_slip = read(&FORM.replace("1.205", "1.250"), "").unwrap();
    assert!(warns(&with_slip, "warning.total_differs"));
}

#[test]
fn two_readings_are_refused_by_naming_the_flag_that_settles_them() {
    // Does the day or the month come first?
    assert_needs(
        "date,cases\n01/02/2024,1\n01/03/2024,2\n",
        "--date-order dmy",
        "2024-02..2024-03 1 3",
    );

    // Which column is the cases?
    assert_needs(
        "month,suspected,confirmed\n2024-01,9,1\n2024-02,8,2\n",
        "--count confirmed",
        "2024-01..2024-02 1 3",
    );

    // Which disease?
    assert_needs(
        "week,disease,n\n2024-W01,Dengue,1\n2024-W02,Malaria,2\n",
        "--where disease=dengue",
        "2024-W01..2024-W01 1 1",
    );

    // Are these rows parts, or repeats?
    assert_needs(
        "kab,tahun,jenis_kelamin,kasus\nA,2020,L,1\nA,2020,P,2\n",
        "--sum",
        "2020..2020 1 3",
    );

    // Months or years?
    assert_needs(
        "periode,kasus\n2023-11,1\n2023-12,2\n2023,3\n",
        "--interval month",
        "2023-11..2023-12 1 3",
    );

    // Months or weeks?
    assert_needs(
        "periode,kasus\n202401,1\n202402,2\n",
        "--interval week",
        "2024-W01..2024-W02 1 3",
    );

    // Which year?
    assert_needs(
        "bulan,kasus\nJan,1\nFeb,2\n",
        "--year 2021",
        "2021-01..2021-02 1 3",
    );
}

#[test]
fn a_cell_that_is_no_count_or_no_time_is_refused_with_its_line() {
    let bad_rows = [
        "2024-02,12a",
        "2024-02,-3",
        "2024-02,1.5",
        "2024-13,4",
        "2024-02,1,234",
        ",77",
        "\"2024-02,4",
    ];

    for row in bad_rows {
        let text = format!("month,cases\n2024-01,1\n\n{row}\n2024-03,3\n2024-04,3\n");
        let error = read(&text, "").unwrap_err();
        let line = error.diagnostics()[0].location.line;
        assert_eq!(line, Some(4), "{row}: {error}");
    }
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

/// An OpenDocument workbook with a sheet of notes and a sheet for each of two months.
fn workbook() -> Vec<u8> {
    let notes = sheet_xml("Catatan", "Diisi tiap bulan");
    let may = sheet_xml("MEI", "Tahun 2024\nDesa,Kasus\nA,1\nB,2");
    let june = sheet_xml("JUNI", "Tahun 2024\nDesa,Kasus\nA,3\nB,4");
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>\
         {notes}{may}{june}\
         </office:spreadsheet></office:body></office:document-content>"
    );

    let entries = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ];
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in entries {
        zip.start_file(name, stored).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A sheet of OpenDocument, from lines of cells with commas between them.
fn sheet_xml(name: &str, lines: &str) -> String {
    let mut rows = String::new();
    for line in lines.lines() {
        let cells: String = line.split(',').map(cell_xml).collect();
        rows += &format!("<table:table-row>{cells}</table:table-row>");
    }
    format!("<table:table table:name=\"{name}\">{rows}</table:table>")
}

/// A cell of OpenDocument, which is typed as a number if it is one.
fn cell_xml(text: &str) -> String {
    if text.parse::<f64>().is_ok() {
        format!("<table:table-cell office:value-type=\"float\" office:value=\"{text}\"/>")
    } else {
        let paragraph = format!("<text:p>{text}</text:p>");
        format!("<table:table-cell office:value-type=\"string\">{paragraph}</table:table-cell>")
    }
}

#[test]
fn a_workbook_takes_its_months_from_the_names_of_its_sheets() {
    let all = read_as(&["book.ods"], &workbook(), "");
    assert_eq!(gist(all), "2024-05..2024-06 2 10");

    let june = read_as(&["book.ods"], &workbook(), "--sheet juni");
    assert_eq!(gist(june), "2024-06..2024-06 2 7");
}

/// Sound files to damage: a form, a long table, a wide table and a workbook.
fn sound_files() -> Vec<Vec<u8>> {
    let long = "kab,date,cases,deaths\nA,30/01/2024,1,0\nA,31/01/2024,2,1\nB,31/01/2024,3,0\n";
    let wide = "year,week,A,B\n2020,52,1,2\n2020,53,3,4\n2021,1,5,6\n";
    vec![FORM.into(), long.into(), wide.into(), workbook()]
}

/// One piece of damage: some bytes are replaced by others.
#[derive(Debug)]
struct Edit {
    /// Where, counted round and round the file.
    at: usize,
    /// How many bytes go.
    cut: usize,
    inserted: Vec<u8>,
}

/// A few edits, each of which puts in either signs that mean something in a table, or any bytes.
fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let signs = "[-;,\"\n0-9WJanP/.: ]{0,4}".prop_map(String::into_bytes);
    let noise = prop::collection::vec(any::<u8>(), 0..3);

    let parts = (any::<usize>(), 0..9usize, prop_oneof![signs, noise]);
    let edit = parts.prop_map(|(at, cut, inserted)| Edit { at, cut, inserted });
    prop::collection::vec(edit, 1..6)
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_damaged_file_is_read_or_refused(sample in 0..4usize, edits in edits()) {
        let mut bytes = sound_files().swap_remove(sample);
        for edit in edits {
            let start = edit.at % bytes.len();
            let end = bytes.len().min(start + edit.cut);
            bytes.splice(start..end, edit.inserted);
        }

        match read_as(&["file.csv"], &bytes, "") {
            Ok(data) => {
                prop_assert!(data.total() >= 0.0);
                for region in &data.regions {
                    prop_assert_eq!(region.cases.len(), data.timeline.periods.len());
                }
            }
            Err(error) => prop_assert!(!error.diagnostics().is_empty()),
        }
    }
}
