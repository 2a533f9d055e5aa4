//! Noticing rows that may be one patient entered twice.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::{field::Field, list::List};
use crate::cases::{cells::Sheet, people::Person, time::Moment};

/// Rows without a name are compared only if they have this many other columns, since two patients
/// often share a day and a place.
const FEWEST_COLUMNS: usize = 4;

/// Makes a number of each row that is the same for rows that look repeated.
pub struct Printer<'a> {
    sheet: &'a Sheet,
    /// The columns that tell who a patient is.
    identity: Vec<usize>,
    /// All columns but the number of the row.
    content: Vec<usize>,
}

impl<'a> Printer<'a> {
    pub fn new(list: &List<'a>) -> Self {
        let mut identity = list.with(|field| matches!(field, Field::PatientName | Field::Name));
        identity.truncate(1);
        identity.extend(list.first(Field::PersonalId));

        // The row's number goes, but a code such as DG-001 is the case's own.
        let numbers_rows =
            |index: usize| list.fields[index] == Field::Serial && list.columns[index].is_numeric;
        let content = (0..list.fields.len()).filter(|&index| !numbers_rows(index));
        Self {
            sheet: list.sheet(),
            identity,
            content: content.collect(),
        }
    }

    /// The same person on the same day, or else the same in every cell.
    pub fn fingerprint(&self, row: usize, moment: Moment, person: Person) -> Option<u64> {
        let is_filled = |column: &usize| !self.sheet.value_at(row, *column).is_blank();
        let mut hasher = DefaultHasher::new();

        let columns = if self.identity.iter().any(is_filled) {
            (moment, person).hash(&mut hasher);
            &self.identity
        } else if self.content.len() >= FEWEST_COLUMNS {
            &self.content
        } else {
            return None;
        };

        let mut letters: Vec<u8> = Vec::new();
        for &column in columns {
            letters.extend(self.sheet.text(self.sheet.cell(row, column)).bytes());
            letters.push(b'\n');
        }
        letters.make_ascii_lowercase();
        hasher.write(&letters);
        Some(hasher.finish())
    }
}

/// A row that looks like an earlier one. Both are positions among all patients.
pub struct Repeat {
    pub earlier: usize,
    pub later: usize,
}

/// The repeats among these fingerprints, from the top down.
pub fn find(fingerprints: impl Iterator<Item = Option<u64>>) -> Vec<Repeat> {
    let numbered = fingerprints.enumerate();
    let mut sorted: Vec<(u64, usize)> = numbered
        .filter_map(|(at, print)| Some((print?, at)))
        .collect();
    sorted.sort_unstable();

    let mut repeats = Vec::new();
    for same in sorted.chunk_by(|a, b| a.0 == b.0) {
        let earlier = same[0].1;
        repeats.extend(
            same[1..]
                .iter()
                .map(|&(_, later)| Repeat { earlier, later }),
        );
    }
    repeats.sort_unstable_by_key(|repeat| repeat.later);
    repeats
}
