//! The formatting of an Excel 97 workbook. The records and their offsets are those of MS-XLS.

use std::{
    io::{Cursor, Read},
    iter,
};

use cfb::CompoundFile;

use crate::cases::cells::formatting::{Address, Formatting, Merge};

/// The numbers of the records that are read.
const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const SHEET: u16 = 0x0085;
const MERGES: u16 = 0x00e5;
const ROW: u16 = 0x0208;

/// Where a row's flags are, and the one that gives it no height.
const ROW_FLAGS: usize = 12;
const HIDDEN: usize = 1 << 5;

/// A formula's value is an empty text if these two parts of it say so.
const VALUE_KIND: usize = 6;
const EMPTY_TEXT: usize = 3;
const VALUE_MARK: usize = 12;
const NO_NUMBER: usize = 0xffff;

/// One record: its number, and what follows its length.
#[derive(Clone, Copy)]
struct Record<'a> {
    kind: u16,
    body: &'a [u8],
}

impl Record<'_> {
    /// The number of two bytes at an offset.
    fn word(self, at: usize) -> Option<usize> {
        let bytes = self.body.get(at..)?.first_chunk()?;
        Some(u16::from_le_bytes(*bytes).into())
    }
}

/// The formatting of each sheet.
pub fn xls(bytes: &[u8]) -> Option<Vec<Formatting>> {
    let mut file = CompoundFile::open(Cursor::new(bytes)).ok()?;
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|name| file.is_stream(name))?;

    let mut stream = Vec::new();
    file.open_stream(name).ok()?.read_to_end(&mut stream).ok()?;

    // The workbook's own records come first, and say where those of each sheet begin.
    let listed = records(&stream).filter(|record| record.kind == SHEET);
    listed
        .map(|record| {
            let start = u32::from_le_bytes(*record.body.first_chunk()?);
            sheet(stream.get(start as usize..)?)
        })
        .collect()
}

/// The records from here to the next end.
fn records(mut rest: &[u8]) -> impl Iterator<Item = Record<'_>> {
    iter::from_fn(move || {
        let (kind, after_kind) = rest.split_first_chunk()?;
        let (length, after_length) = after_kind.split_first_chunk()?;
        let (body, following) =
            after_length.split_at_checked(u16::from_le_bytes(*length).into())?;
        rest = following;

        let kind = u16::from_le_bytes(*kind);
        (kind != END).then_some(Record { kind, body })
    })
}

fn sheet(stream: &[u8]) -> Option<Formatting> {
    let mut formatting = Formatting::default();
    let mut has_results = false;

    for record in records(stream) {
        match record.kind {
            ROW if record.word(ROW_FLAGS)? & HIDDEN != 0 => {
                let line = record.word(0)? + 1;
                formatting.hidden_lines.push(line..line + 1);
            }
            FORMULA if is_empty(record)? => formatting.uncalculated.push(Address {
                line: record.word(0)? + 1,
                column: record.word(2)?,
            }),
            FORMULA => has_results = true,
            MERGES => formatting.merges.extend(merges(record)),
            _ => {}
        }
    }

    // Programs that do not calculate save an empty text for every formula. Beside results, an
    // empty text is a result too.
    if has_results {
        formatting.uncalculated.clear();
    }
    Some(formatting)
}

fn is_empty(formula: Record<'_>) -> Option<bool> {
    let kind = formula.word(VALUE_KIND)? & 0xff;
    Some(formula.word(VALUE_MARK)? == NO_NUMBER && kind == EMPTY_TEXT)
}

/// After their count, each merged range is its first and last row and its first and last column.
fn merges(record: Record<'_>) -> impl Iterator<Item = Merge> {
    (2..).step_by(8).map_while(move |at| {
        Some(Merge {
            lines: record.word(at)? + 1..record.word(at + 2)? + 2,
            column: record.word(at + 4)?,
        })
    })
}
