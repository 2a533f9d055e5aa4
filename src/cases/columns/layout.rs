//! The result of step 2.

use super::{column::Column, identity::Places, series::Series, times::Times};
use crate::cases::time::Stamp;

/// What a table's columns are, and so where each row has its time, its region and its counts.
pub struct Layout<'a> {
    /// The rows of the body that pass `--where`.
    pub rows: Vec<usize>,
    /// Every column, with its kind. The fields below name columns by their index here.
    pub columns: Vec<Column<'a>>,
    /// The columns that date a row.
    pub times: Times,
    /// The parts of the time that only a title, a name or `--year` gives.
    pub context: Stamp,
    /// The columns that place a row.
    pub places: Places,
    /// The other columns of words that differ between rows.
    pub labels: Vec<usize>,
    /// The columns of counts, in groups that each give one record for a row.
    pub series: Vec<Series>,
}

impl Layout<'_> {
    /// The series that are read, and not only checked against.
    pub fn counted(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| !series.is_total)
    }

    /// A column's name, for a message.
    pub fn name(&self, column: usize) -> String {
        self.columns[column].name()
    }
}
