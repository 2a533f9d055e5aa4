//! No damage to a file makes the reader panic.

use proptest::prelude::*;

use super::{
    reading::read_as,
    samples::{FORM, PAGE, REGISTER, workbook},
};
use crate::testing::seeded;

/// Sound files to damage: one of each kind that has a reader of its own.
fn sound_files() -> Vec<Vec<u8>> {
    let long = "kab,date,cases,deaths\nA,30/01/2024,1,0\nA,31/01/2024,2,1\nB,31/01/2024,3,0\n";
    let wide = "year,week,A,B\n2020,52,1,2\n2020,53,3,4\n2021,1,5,6\n";
    let running = "month,total_cases\n2023.11,4\n2023.12,9\n2024.01,2\n2024.1,7\n";

    let texts = [FORM, REGISTER, PAGE, long, wide, running].map(Vec::from);
    let workbooks = [
        workbook(),
        include_bytes!("../../../tests/case-files/pasien-c.xlsx").into(),
        include_bytes!("../../../tests/case-files/lama.xls").into(),
    ];
    texts.into_iter().chain(workbooks).collect()
}

/// Most files are read without flags.
const FLAGS: [&str; 7] = [
    "",
    "",
    "",
    "--sum",
    "--line-list",
    "--cumulative",
    "--until 2024-01-15",
];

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
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_damaged_file_is_read_or_refused(
        mut bytes in prop::sample::select(sound_files()),
        edits in edits(),
        flags in prop::sample::select(&FLAGS[..]),
    ) {
        for edit in edits {
            let start = edit.at % bytes.len();
            let end = bytes.len().min(start + edit.cut);
            bytes.splice(start..end, edit.inserted);
        }

        match read_as(&["file.csv"], &bytes, flags) {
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
