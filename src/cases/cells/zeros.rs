//! Giving back the zero that a spreadsheet drops from 2024.10, which is October or week 10.
//!
//! Only a cell's text changes. As a number it is the same, so no harm is done to a column of
//! figures that happen to look like years.

use std::collections::HashMap;

use super::sheet::{Cell, Sheet};
use crate::cases::time::YEARS;

/// Periods that head columns are sought in this many rows.
const HEADING_ROWS: usize = 200;

/// No year has more periods than this, so 2024.6 has lost no zero.
const LAST_WEEK: u8 = 53;

/// A number such as 2024.1 or 2024.09.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Dotted {
    year: u32,
    /// What follows the point.
    part: u8,
    has_two_digits: bool,
}

impl Dotted {
    fn parse(text: &str) -> Option<Self> {
        if !matches!(text.len(), 6 | 7) {
            return None;
        }

        let (year, part) = text.split_once(['.', ','])?;
        let dotted = Self {
            year: year.parse().ok().filter(|year| YEARS.contains(year))?,
            part: part.parse().ok()?,
            has_two_digits: part.len() == 2,
        };
        (year.len() == 4).then_some(dotted)
    }

    fn may_have_lost_zero(self) -> bool {
        !self.has_two_digits && self.part > 0 && 10 * self.part <= LAST_WEEK
    }
}

/// Such a number, at a position among the sheet's cells.
struct Entry {
    at: usize,
    number: Dotted,
}

/// Restores the zeros in each column, and in each row that may hold headings.
pub fn restore(sheet: &mut Sheet) {
    let cells = 0..sheet.distinct_cells() as Cell;
    let dotted: HashMap<Cell, Dotted> = cells
        .filter_map(|cell| Some((cell, Dotted::parse(sheet.text(cell))?)))
        .collect();
    if !dotted.values().any(|number| number.may_have_lost_zero()) {
        return;
    }

    let mut restored: HashMap<Cell, Cell> = HashMap::new();
    let sequences = sequences(sheet, &dotted);
    let mut positions: Vec<usize> = sequences.iter().flat_map(|all| shortened(all)).collect();
    positions.sort_unstable();
    positions.dedup();

    for at in positions {
        let short = sheet.cells[at];
        sheet.cells[at] = *restored.entry(short).or_insert_with(|| {
            let text = format!("{}0", sheet.text(short));
            let value = sheet.value(short);
            sheet.contents.add(&text, value)
        });
    }
}

/// The dotted numbers of each column and of each of the first rows.
fn sequences(sheet: &Sheet, dotted: &HashMap<Cell, Dotted>) -> Vec<Vec<Entry>> {
    let mut columns: HashMap<usize, Vec<Entry>> = HashMap::new();
    let mut rows: HashMap<usize, Vec<Entry>> = HashMap::new();

    let mut at = 0;
    for row in 0..sheet.height() {
        for (column, cell) in sheet.row(row).iter().enumerate() {
            if let Some(&number) = dotted.get(cell) {
                columns
                    .entry(column)
                    .or_default()
                    .push(Entry { at, number });
                if row < HEADING_ROWS {
                    rows.entry(row).or_default().push(Entry { at, number });
                }
            }
            at += 1;
        }
    }
    columns.into_values().chain(rows.into_values()).collect()
}

/// The positions of the numbers in a sequence that have lost a zero.
fn shortened(entries: &[Entry]) -> Vec<usize> {
    let two_digits = || {
        let numbers = entries.iter().map(|entry| entry.number);
        numbers.filter(|number| number.has_two_digits)
    };

    // Where 2024.10 has kept its zero, 2024.1 is what it says.
    if two_digits().any(|number| number.part % 10 == 0) {
        return Vec::new();
    }

    // Beside 2024.09, one digit is always short. Beside 2024.9, only the neighbours can tell.
    let is_padded = two_digits().any(|number| number.part < 10);
    let runs: Vec<&[Entry]> = entries.chunk_by(|a, b| a.number == b.number).collect();

    let mut positions = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        let number = run[0].number;
        let neighbours = &runs[index.saturating_sub(1)..runs.len().min(index + 2)];
        let is_beside = |part: u8| {
            let mut others = neighbours.iter().map(|run| run[0].number);
            others.any(|other| other.year == number.year && other.part.abs_diff(part) == 1)
        };

        if number.may_have_lost_zero()
            && (is_padded || (is_beside(10 * number.part) && !is_beside(number.part)))
        {
            positions.extend(run.iter().map(|entry| entry.at));
        }
    }
    positions
}
