//! A table in a sheet: the result of step 1.

use std::ops::Range;

use super::sheet::Sheet;
use crate::{
    base::{diagnostic::Error, text::Message},
    cases::{Account, words::Meaning},
};

/// A block of rows under one set of headings.
pub struct Table<'a> {
    /// The sheet that holds its cells.
    pub sheet: &'a Sheet,
    /// The lines of text above it.
    pub titles: Vec<String>,
    /// Each column's headings from the top down, with merged cells filled in.
    pub headings: Vec<Vec<&'a str>>,
    /// The first row of headings, or of the body when there are none.
    pub top: usize,
    /// The rows under the headings, with any totals and footers.
    pub body: Range<usize>,
}

impl Table<'_> {
    /// Whether its titles speak of deaths, rates or another disease, and not of dengue cases.
    pub fn is_of_other_figures(&self) -> bool {
        Meaning::of(&self.titles.join(" ")).is_not_cases()
    }

    /// An error about the table as a whole, which points to its top.
    pub fn refuse(&self, message: Message, hint: Message) -> Error {
        self.refuse_row(self.top, message, hint)
    }

    /// An error about one row.
    pub fn refuse_row(&self, row: usize, message: Message, hint: Message) -> Error {
        Error::input(self.sheet.location_of(row), message, hint)
    }

    /// Records a decision about the table.
    pub fn note(&self, account: &mut Account, message: Message) {
        account.note(self.sheet.location(), message);
    }

    /// Records a doubt about the table.
    pub fn warn(&self, account: &mut Account, message: Message) {
        account.warn(self.sheet.location(), message);
    }
}
