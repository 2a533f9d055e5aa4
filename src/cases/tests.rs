use std::{fs, io::Write};

use proptest::prelude::*;

use super::*;
use crate::{base::yaml::Place, testing::seeded};

fn read_files(files: &[(&str, &[u8])], flags: &str) -> Result<Dataset> {
    let folder = tempfile::tempdir().unwrap();
    let origins: Vec<Origin> = files
        .iter()
        .map(|(name, bytes)| {
            fs::write(folder.path().join(name), bytes)
                .map(|()| Origin::Disk(folder.path().join(name)))
                .unwrap()
        })
        .collect();
    Dataset::read(
        &origins,
        &Options::from_words(
            shell_words::split(flags).unwrap(),
            &Place::Flag(String::new()),
        )?,
        &Progress::default(),
    )
}

fn read(text: &str, flags: &str) -> Result<Dataset> {
    read_files(&[("file.csv", text.as_bytes())], flags)
}

/// "first..last regions total".
fn gist(data: &Dataset) -> String {
    format!(
        "{}..{} {} {}",
        data.timeline.code(0),
        data.timeline.code(data.timeline.periods.len() - 1),
        data.regions.len(),
        data.total()
    )
}

const FORM: &str = "LAPORAN KASUS DBD KOTA CONTOH\nTAHUN 2023\n\nNo;Kecamatan;Jumlah Penduduk;Bulan;;;;Jumlah;;IR\n;;;Jan;;Peb;;P;M\n;;;P;M;P;M\n1;2;3;4;5;6;7;8;9;10\n1;Utara;12.500;1.200;2;30;0;1.230;2;9,8\n2;Selatan;8.000;5;0;-;;5;0;0,6\nJUMLAH;;20.500;1.205;2;30;0;1.235;2\n\nSumber: Dinas Kesehatan\n;;;;;Kepala Dinas\n";

#[test]
fn each_kind_of_layout_gives_its_total() {
    let layouts = [
        (FORM, "", "2023-01..2023-02 2 1235"),
        ("2024-01,5\n2024-02,7\n", "", "2024-01..2024-02 1 12"),
        (
            "Dicetak 3 Juni 2025\nKasus DBD 2023\nKec,Jan,Feb\nA,1,2\n",
            "",
            "2023-01..2023-02 1 3",
        ),
        (
            "bulan,kab,kasus\n2024-01,Kab. Bimé,1\n2024-02,KAB  Bime\u{301}*,2\n2024-01,Kota Bimé,4\n",
            "",
            "2024-01..2024-02 2 7",
        ),
        (
            "bulan\tkasus\nDesember 2023\t1,234\nJan-24\t6\nTotal\t1,240\n",
            "",
            "2023-12..2024-01 1 1240",
        ),
        (
            "Tahun,Bulan,Kab,Kasus\n2022,Des,A,1\n,,B,2\n2023,Jan,A,3\n,,B,4\n",
            "",
            "2022-12..2023-01 2 10",
        ),
        (
            "Tahun,Jan,Feb,Mar,Total\n2022,1,2,3,6\n2023,4,5,6,15\n",
            "",
            "2022-01..2023-03 1 21",
        ),
        (
            "Bulan,2022,2023\nJanuari,1,2\nFebruari,3,4\nRata-rata,2,3\n",
            "",
            "2022-01..2023-02 1 10",
        ),
        (
            "Provinsi,2021,2022\nAceh,10,20\nBali,30,40\nRiau,1,2\nINDONESIA,41,62\n",
            "",
            "2021..2022 3 103",
        ),
        (
            "Puskesmas,Minggu ke,,\n,1,2,3\nA,4,0,1\nB,2,2,2\n",
            "--year 2024",
            "2024-W01..2024-W03 2 11",
        ),
        (
            "year,week,North,South,Total\n2020,52,1,2,3\n2020,53,3,4,7\n2021,1,5,6,11\n",
            "",
            "2020-W52..2021-W01 2 21",
        ),
        (
            "periode,kasus\n202412,1\n202413,2\n202414,3\n",
            "",
            "2024-W12..2024-W14 1 6",
        ),
        (
            "tanggal,kasus\n45292,1\n45293,2\n45294,3\n",
            "",
            "2024-01-01..2024-01-03 1 6",
        ),
        (
            "date,cases\n#date,#affected\n1/7/2024,1\n1/14/2024,2\n1/21/2024,3\n",
            "",
            "2024-01-07..2024-01-21 1 6",
        ),
        (
            "date,denv1_cases,denv2_cases,total_cases,rain\n2024-01-31,1,2,3,4.5\n2024-02-29,2,2,4,1.5\n",
            "",
            "2024-01..2024-02 1 7",
        ),
        (
            "Kecamatan,Kasus,,Meninggal,\n,L,P,L,P\nA,1,2,0,1\nB,3,4,0,0\n",
            "--year 2020",
            "2020..2020 2 10",
        ),
        (
            "Tahun 2022\nKec,Jan,Feb\nA,1,2\n\nTahun 2023\nKec,Jan,Feb\nA,3,4\n",
            "",
            "2022-01..2023-02 1 10",
        ),
        (
            "kab,kecamatan,tahun,kasus\nX,Maju,2020,1\nY,Maju,2020,2\nY,Jaya,2020,4\nY,Baru,2020,9\n",
            "",
            "2020..2020 4 16",
        ),
        (
            "kab,kecamatan,tahun,kasus\nX,Maju,2020,1\nY,Maju,2020,2\nY,Jaya,2020,4\n",
            "--region kab",
            "2020..2020 2 7",
        ),
        (
            "tahun,triwulan,kasus\n2020,IV,1\n2021,I,2\n",
            "",
            "2020-Q4..2021-Q1 1 3",
        ),
        (
            "Kabupaten,Contoh\nTahun,2023\nBulan,Kasus\nJanuari,\nFebruari,4\nMaret,5\n",
            "",
            "2023-02..2023-03 1 9",
        ),
        (
            "minggu,kasus,meninggal\n1,2,3\n2,5,0\n",
            "--year 2024",
            "2024-W01..2024-W02 1 7",
        ),
        (
            "Kabupaten,Jumlah kasus,,\n,P,M,di PE\nA,9,1,4\nB,3,0,3\n",
            "--year 2022",
            "2022..2022 2 12",
        ),
    ];
    for (text, flags, expected) in layouts {
        assert_eq!(
            read(text, flags)
                .map(|data| gist(&data))
                .map_err(|error| error.to_string()),
            Ok(expected.to_owned()),
            "{text}"
        );
    }
}

#[test]
fn a_form_gives_deaths_and_population_and_keeps_a_dash_missing() {
    let data = read(FORM, "").unwrap();
    assert_eq!(
        data.regions[0],
        Region {
            name: "Utara".into(),
            cases: vec![Some(1200.0), Some(30.0)],
            deaths: vec![Some(2.0), Some(0.0)],
            population: Some(12_500.0)
        }
    );
    assert_eq!(data.regions[1].cases, [Some(5.0), None]);
    let keys = |data: &Dataset| {
        data.account
            .warnings
            .iter()
            .map(|warning| warning.message.key)
            .collect::<Vec<_>>()
    };
    assert!(!keys(&data).contains(&"warning.total_differs"));
    assert!(
        keys(&read(&FORM.replace("1.205", "1.250"), "").unwrap())
            .contains(&"warning.total_differs")
    );
}

#[test]
fn two_readings_are_refused_by_naming_the_flag_that_settles_them() {
    let doubts = [
        (
            "date,cases\n01/02/2024,1\n01/03/2024,2\n",
            "--date-order dmy",
            "2024-02..2024-03 1 3",
        ),
        (
            "month,suspected,confirmed\n2024-01,9,1\n2024-02,8,2\n",
            "--count confirmed",
            "2024-01..2024-02 1 3",
        ),
        (
            "week,disease,n\n2024-W01,Dengue,1\n2024-W02,Malaria,2\n",
            "--where disease=dengue",
            "2024-W01..2024-W01 1 1",
        ),
        (
            "kab,tahun,jenis_kelamin,kasus\nA,2020,L,1\nA,2020,P,2\n",
            "--sum",
            "2020..2020 1 3",
        ),
        (
            "periode,kasus\n2023-11,1\n2023-12,2\n2023,3\n",
            "--interval month",
            "2023-11..2023-12 1 3",
        ),
        (
            "periode,kasus\n202401,1\n202402,2\n",
            "--interval week",
            "2024-W01..2024-W02 1 3",
        ),
        (
            "bulan,kasus\nJan,1\nFeb,2\n",
            "--year 2021",
            "2021-01..2021-02 1 3",
        ),
    ];
    for (text, flags, expected) in doubts {
        let error = read(text, "")
            .map(|data| gist(&data))
            .unwrap_err()
            .to_string();
        assert!(error.contains(flags.split(' ').next().unwrap()), "{error}");
        assert_eq!(gist(&read(text, flags).unwrap()), expected);
    }
}

#[test]
fn a_cell_that_is_no_count_or_no_time_is_refused_with_its_line() {
    for row in [
        "2024-02,12a",
        "2024-02,-3",
        "2024-02,1.5",
        "2024-13,4",
        "2024-02,1,234",
        ",77",
        "\"2024-02,4",
    ] {
        let error = read(
            &format!("month,cases\n2024-01,1\n\n{row}\n2024-03,3\n2024-04,3\n"),
            "",
        )
        .map(|data| gist(&data))
        .unwrap_err();
        assert_eq!(
            error.diagnostics()[0].location.line,
            Some(4),
            "{row}: {error}"
        );
    }
}

#[test]
fn week_53_tells_the_numbering_and_gaps_stay_missing() {
    let weeks = |rows: &str| read(&format!("week,cases\n{rows}"), "").unwrap();
    let mmwr = weeks("2025-W52,1\n2025-W53,1\n2026-W02,1\n");
    assert_eq!(
        (mmwr.timeline.periods[1].start, mmwr.sum.cases),
        (
            jiff::civil::date(2025, 12, 28),
            vec![Some(1.0), Some(1.0), None, Some(1.0)]
        )
    );
    let iso = weeks("2015-W53,1\n2016-W01,1\n");
    assert_eq!(
        (iso.timeline.periods[1].start, iso.missing()),
        (jiff::civil::date(2016, 1, 4), vec![])
    );
}

#[test]
fn files_of_different_years_join_and_those_of_one_year_need_a_flag() {
    let table: &[u8] = b"Bulan,Kasus\nJan,1\nFeb,2\n";
    assert_eq!(
        gist(&read_files(&[("dbd_2022.csv", table), ("dbd_2023.csv", table)], "").unwrap()),
        "2022-01..2023-02 1 6"
    );
    let towns = [("north 2022.csv", table), ("south 2022.csv", table)];
    assert!(read_files(&towns, "").is_err());
    assert_eq!(
        gist(&read_files(&towns, "--region file").unwrap()),
        "2022-01..2022-02 2 6"
    );
}

/// An OpenDocument workbook with a sheet of notes and a sheet for each of two months.
fn workbook() -> Vec<u8> {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => format!("<table:table-cell office:value-type=\"float\" office:value=\"{text}\"/>"),
        Err(_) => format!(
            "<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>"
        ),
    };
    let sheet = |(name, rows): (&str, &str)| {
        format!(
            "<table:table table:name=\"{name}\">{}</table:table>",
            rows.lines()
                .map(|row| format!(
                    "<table:table-row>{}</table:table-row>",
                    row.split(',').map(cell).collect::<String>()
                ))
                .collect::<String>()
        )
    };
    let sheets = [
        ("Catatan", "Diisi tiap bulan"),
        ("MEI", "Tahun 2024\nDesa,Kasus\nA,1\nB,2"),
        ("JUNI", "Tahun 2024\nDesa,Kasus\nA,3\nB,4"),
    ]
    .map(sheet)
    .concat();
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>{sheets}</office:spreadsheet></office:body></office:document-content>"
    );
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ] {
        zip.start_file(
            name,
            zip::write::SimpleFileOptions::default()
                .compression_method(zip::CompressionMethod::Stored),
        )
        .unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_takes_its_months_from_the_names_of_its_sheets() {
    assert_eq!(
        gist(&read_files(&[("book.ods", &workbook())], "").unwrap()),
        "2024-05..2024-06 2 10"
    );
    assert_eq!(
        gist(&read_files(&[("book.ods", &workbook())], "--sheet juni").unwrap()),
        "2024-06..2024-06 2 7"
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_damaged_file_is_read_or_refused(sample in 0..4usize, edits in prop::collection::vec((any::<usize>(), 0..9usize, prop_oneof!["[-;,\"\n0-9WJanP/.: ]{0,4}".prop_map(String::into_bytes), prop::collection::vec(any::<u8>(), 0..3)]), 1..6)) {
        let mut bytes = [FORM.into(), b"kab,date,cases,deaths\nA,30/01/2024,1,0\nA,31/01/2024,2,1\nB,31/01/2024,3,0\n".to_vec(), b"year,week,A,B\n2020,52,1,2\n2020,53,3,4\n2021,1,5,6\n".to_vec(), workbook()][sample].clone();
        for (at, cut, inserted) in edits {
            let at = at % bytes.len();
            bytes.splice(at..bytes.len().min(at + cut), inserted);
        }
        match read_files(&[("file.csv", &bytes)], "") {
            Ok(data) => prop_assert!(data.total() >= 0.0 && data.regions.iter().all(|region| region.cases.len() == data.timeline.periods.len())),
            Err(error) => prop_assert!(!error.diagnostics().is_empty()),
        }
    }
}
