//! A file in doubt or in error is refused, with what the user needs to mend it.

use super::reading::{assert_reads, read};

/// Asserts that a text is refused with a hint at a flag, and is read with that flag.
#[track_caller]
fn assert_needs(text: &str, flags: &str, expected: &str) {
    let flag = flags.split(' ').next().unwrap();
    let error = read(text, "").unwrap_err().to_string();
    assert!(error.contains(flag), "{error}");

    assert_reads(text, flags, expected);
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
