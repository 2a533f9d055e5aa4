//! Finding the top of a list of patients.
//!
//! A patient's row need not hold a number, so it cannot be told from a heading as a row of counts
//! is. It must never be taken for one, since headings appear in messages.

use super::{
    rows::{is_numbering, is_tags},
    sheet::{EMPTY, Sheet},
};
use crate::cases::{
    time::{Hint, Stamp},
    words::{Meaning, Word},
};

/// The headings of a list are sought in this many rows.
const SEARCHED_ROWS: usize = 30;

/// The words with which a heading names a time.
const WHEN: [Word; 4] = [Word::Date, Word::Onset, Word::Month, Word::Week];

/// The words with which a heading speaks of single people.
const WHO: [Word; 10] = [
    Word::Name,
    Word::Person,
    Word::Contact,
    Word::PersonalId,
    Word::Age,
    Word::Sex,
    Word::Outcome,
    Word::Onset,
    Word::Admission,
    Word::Id,
];

/// The first row from here on that may head a list of patients, unless a row as wide comes first.
pub fn heading(sheet: &Sheet, from: usize) -> Option<usize> {
    let mut widest = 0;
    for row in from..sheet.height().min(from + SEARCHED_ROWS) {
        let width = sheet.filled(row).count();
        if width > widest && is_heading(sheet, row) {
            return Some(row);
        }
        widest = widest.max(width);
    }
    None
}

/// Whether a row is only words, which name a time and speak of people. A lone heading is one if
/// dates stand under it.
fn is_heading(sheet: &Sheet, row: usize) -> bool {
    if sheet.numbers(row).next().is_some() || has_date(sheet, row) {
        return false;
    }

    let meanings = sheet.texts(row).map(Meaning::of);
    let meaning = meanings.fold(Meaning::default(), Meaning::and);
    if !meaning.has_any(&WHEN) {
        return false;
    }

    let is_lone = |row: usize| sheet.filled(row).count() == 1;
    let is_over_dates = row + 1 < sheet.height() && has_date(sheet, row + 1);
    if is_lone(row) {
        return is_over_dates && is_lone(row + 1);
    }

    let is_key_and_value = sheet.texts(row).any(|text| text.starts_with(':'));
    !is_key_and_value && (meaning.has_any(&WHO) || is_over_dates)
}

/// Whether a row below such a heading is the first of the body, and no second tier of headings.
pub fn is_entry(sheet: &Sheet, row: usize, heading: usize) -> bool {
    if is_tags(sheet, row) || is_numbering(sheet, row) {
        return false;
    }

    // A second tier stands under merged cells, which are empty or repeated but for their first.
    let above = |column: usize| sheet.cell(heading, column);
    let is_under_merged = sheet.filled(row).any(|filled| {
        let column = filled.column;
        let continues_left = column > 0 && above(column) == above(column - 1);
        above(column) == EMPTY || above(column) == filled.cell || continues_left
    });
    if !is_under_merged {
        return true;
    }

    // It leaves the first column to the heading above.
    sheet.filled(heading).next().is_some_and(|first| {
        let own = sheet.cell(row, first.column);
        let is_merged = above(first.column + 1) == EMPTY;
        own != EMPTY && own != first.cell && (!is_merged || has_date(sheet, row))
    })
}

/// Whether a row has a whole date.
fn has_date(sheet: &Sheet, row: usize) -> bool {
    let mut stamps = sheet
        .texts(row)
        .filter_map(|text| Stamp::parse(text, Hint::default()));
    stamps.any(|stamp| stamp.day.is_some())
}
