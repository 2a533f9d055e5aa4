//! The result of step 2.

use super::{column::Column, identity::Places, measures::is_serial, series::Series, times::Times};
use crate::cases::{
    cells::Sheet,
    time::Stamp,
    weather::{self, WeatherColumn},
};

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

    /// The last column that has a heading or numbers the rows. There is none without headings.
    pub fn last_column(&self, sheet: &Sheet) -> Option<usize> {
        let last = self
            .columns
            .iter()
            .rposition(|column| !column.headings.is_empty())?;
        let numbers_rows = |column: &Column<'_>| {
            column.distinct.len() == self.rows.len() && is_serial(sheet, column)
        };
        Some(last + usize::from(self.columns.get(last + 1).is_some_and(numbers_rows)))
    }

    /// The columns of weather among those that are not read as counts.
    pub fn weather(&self) -> Vec<WeatherColumn> {
        let unread = self.columns.iter().filter(|own| own.kind.is_passed_over());
        let headings: Vec<_> = unread.map(|own| (own.index, own.name())).collect();
        weather::columns_among(&headings)
    }

    /// A column's name, for a message.
    pub fn name(&self, column: usize) -> String {
        self.columns[column].name()
    }
}
