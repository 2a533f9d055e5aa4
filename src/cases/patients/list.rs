//! A table that is looked at as a list of patients.

use super::field::Field;
use crate::{
    base::stats::{quantile, sorted},
    cases::{
        cells::{Sheet, Table},
        columns::column::{Column, names, survey},
        time::{Hint, Stamp, Unit},
    },
};

/// The columns are judged from about this many rows.
const SAMPLE_ROWS: usize = 2000;

/// The rows are taken in runs of this length, so that neighbours can be compared.
const RUN_OF_ROWS: usize = 50;

/// Fewer values than this may all differ by chance.
const FEWEST_VALUES: usize = 5;

/// Dates of birth span at least this many times as many years as those of the illness.
const SPREAD_OF_BIRTHS: f64 = 3.0;

/// A table with the field of each of its columns.
pub struct List<'a> {
    pub table: &'a Table<'a>,
    /// Rows from all over the table.
    pub sample: Vec<usize>,
    /// The columns, as those rows show them.
    pub columns: Vec<Column<'a>>,
    pub fields: Vec<Field>,
}

impl<'a> List<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        let sheet = table.sheet;
        let runs_apart = table.body.len().div_ceil(SAMPLE_ROWS).max(1);
        let is_taken =
            |row: &usize| ((row - table.body.start) / RUN_OF_ROWS).is_multiple_of(runs_apart);

        // Notes and signatures have a single cell, in a table that has more.
        let fewest_cells = table.headings.len().min(2);
        let mut sample: Vec<usize> = table.body.clone().filter(is_taken).collect();
        sample.retain(|&row| sheet.filled(row).count() >= fewest_cells);

        let columns = survey(table, &sample);
        let fields = columns
            .iter()
            .map(|column| Field::of(sheet, column, &sample));
        let mut list = Self {
            table,
            fields: fields.collect(),
            columns,
            sample,
        };
        list.mark_births();
        list
    }

    /// Dates that lie decades apart, beside others that do not, are those of birth.
    fn mark_births(&mut self) {
        let dates = self.with(|field| matches!(field, Field::Date(_)));
        let spreads: Vec<f64> = dates
            .iter()
            .map(|&index| self.spread_in_years(index))
            .collect();
        let narrowest = spreads.iter().copied().fold(f64::INFINITY, f64::min);

        for (index, spread) in dates.into_iter().zip(spreads) {
            if spread > SPREAD_OF_BIRTHS * (narrowest + 1.0) {
                self.fields[index] = Field::Birth;
            }
        }
    }

    /// How many years the middle half of a column's dates span.
    fn spread_in_years(&self, column: usize) -> f64 {
        let texts = self.columns[column].sample(self.sheet());
        let stamps = texts.filter_map(|text| Stamp::parse(text, Hint::of_unit(Some(Unit::Date))));
        let years = sorted(stamps.filter_map(|stamp| stamp.year.map(f64::from)));
        quantile(&years, 0.75) - quantile(&years, 0.25)
    }

    pub fn sheet(&self) -> &'a Sheet {
        self.table.sheet
    }

    /// The columns whose field passes a test.
    pub fn with(&self, passes: impl Fn(Field) -> bool) -> Vec<usize> {
        let all = 0..self.fields.len();
        all.filter(|&index| passes(self.fields[index])).collect()
    }

    /// The columns of one field.
    pub fn all(&self, field: Field) -> Vec<usize> {
        self.with(|other| other == field)
    }

    /// The first column of a field.
    pub fn first(&self, field: Field) -> Option<usize> {
        self.fields.iter().position(|other| *other == field)
    }

    /// In how many rows of the sample a column says something.
    pub fn filled(&self, column: usize) -> usize {
        let values = self
            .sample
            .iter()
            .map(|&row| self.sheet().value_at(row, column));
        values.filter(|value| !value.is_blank()).count()
    }

    /// Whether most rows have a value of their own in a column.
    pub fn is_unique(&self, column: usize) -> bool {
        let filled = self.filled(column);
        filled > 1
            && 2 * self.columns[column].distinct.len() > filled
            && 4 * filled > self.sample.len()
    }

    /// Whether nearly all do, and they are too many to do so by chance.
    pub fn is_all_different(&self, column: usize) -> bool {
        let values = self.columns[column].distinct.len();
        values >= FEWEST_VALUES && 4 * values >= 3 * self.sample.len()
    }

    /// Whether the rows have days, and more than the two or three of a table of places.
    pub fn dates_vary(&self) -> bool {
        self.varieties_of_days().any(|days| days > 2)
    }

    /// Whether two rows share a day, although no column of places sets them apart.
    pub fn dates_repeat(&self) -> bool {
        let has_places = self
            .first(Field::Place)
            .or(self.first(Field::Other))
            .is_some();
        !has_places
            && self
                .varieties_of_days()
                .all(|days| days < self.sample.len())
    }

    /// How many different values each column of days has.
    fn varieties_of_days(&self) -> impl Iterator<Item = usize> {
        let columns = self
            .with(|field| matches!(field, Field::Date(_)))
            .into_iter();
        columns.map(|index| self.columns[index].distinct.len())
    }

    /// The names of columns, for a message.
    pub fn names(&self, columns: impl IntoIterator<Item = usize>) -> String {
        names(&self.columns, columns)
    }
}
