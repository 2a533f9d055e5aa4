//! Reading cells as counts.

use std::collections::HashSet;

use indexmap::IndexSet;

use crate::{
    base::{
        diagnostic::Result,
        text::{Message, excerpt, listing, msg},
    },
    cases::{
        cells::{Cell, Table, Value},
        columns::Layout,
        region::add,
    },
};

/// No place has had this many cases in any period; such a number is a code or a slip.
const COUNT_LIMIT: f64 = 1e10;

/// A number this near to a whole one is that number, with the rounding error of a formula.
const WHOLE_TOLERANCE: f64 = 1e-6;

/// In fewer rows than this, counts may all be round thousands by chance.
const FEWEST_ROWS_OF_DECIMALS: usize = 3;

/// The numbers below zero that stand for an unknown count. Any other is a slip, and is refused.
const NEGATIVE_MARKS: [f64; 4] = [-1.0, -9.0, -88.0, -99.0];

/// These stand for one too, if they are negative or far above every other count.
const NINES: [f64; 4] = [999.0, 9999.0, 99_999.0, 999_999.0];

/// How many times the largest other count that is.
const NINES_FACTOR: f64 = 5.0;

/// Reads the counts of one table.
pub struct Numbers<'a> {
    table: &'a Table<'a>,
    layout: &'a Layout<'a>,
    /// The columns in which `12.000` is twelve.
    with_decimals: HashSet<usize>,
    /// The largest number in the columns of counts that is not all nines.
    largest: f64,
    /// How many marks for a missing count have been read.
    marks: usize,
    /// The different ones among them.
    kinds_of_mark: IndexSet<Cell>,
}

impl<'a> Numbers<'a> {
    pub fn new(table: &'a Table<'a>, layout: &'a Layout<'a>) -> Self {
        let mut with_decimals = HashSet::new();
        let mut largest = 0.0;
        for series in layout.counted() {
            let cells = series
                .cases
                .iter()
                .flat_map(|&index| &layout.columns[index].distinct);
            let numbers = cells.filter_map(|cell| table.sheet.value(*cell).number());
            largest = numbers
                .filter(|number| !NINES.contains(number))
                .fold(largest, f64::max);
        }
        for series in &layout.series {
            let columns = series.cases.iter().chain(&series.deaths);
            with_decimals.extend(columns.filter(|&&column| has_decimals(table, layout, column)));
        }

        Self {
            table,
            layout,
            with_decimals,
            largest,
            marks: 0,
            kinds_of_mark: IndexSet::new(),
        }
    }

    /// The sum of a row's counts in these columns, which is missing only if all are. An empty part
    /// beside a filled one, as forms are filled in, adds nothing.
    pub fn sum(&mut self, row: usize, columns: &[usize]) -> Result<Option<f64>> {
        let mut sum = None;
        for &column in columns {
            add(&mut sum, self.count(row, column)?);
        }
        Ok(sum)
    }

    /// Whether a cell says that the count is not known, in words or as a number that is no count.
    fn is_mark(&self, value: Value) -> bool {
        let Some(number) = value.number() else {
            return value.is_blank();
        };
        let stands_out = NINES.contains(&number) && number > NINES_FACTOR * self.largest;
        stands_out || NEGATIVE_MARKS.contains(&number) || NINES.contains(&-number)
    }

    /// The warning of the marks that have been read, if there were any.
    pub fn warning(&self) -> Option<Message> {
        let texts = self
            .kinds_of_mark
            .iter()
            .map(|cell| self.table.sheet.text(*cell));
        let marks = listing(texts.map(|text| format!("\"{text}\"")));
        (self.marks > 0).then(|| msg!("warning.marks", count = self.marks, marks = marks))
    }

    /// One cell's count. What is neither a count nor missing is refused.
    fn count(&mut self, row: usize, column: usize) -> Result<Option<f64>> {
        let sheet = self.table.sheet;
        let cell = sheet.cell(row, column);

        let number = match sheet.value(cell) {
            Value::Empty => return Ok(None),
            value if self.is_mark(value) => {
                self.marks += 1;
                self.kinds_of_mark.insert(cell);
                return Ok(None);
            }
            value if self.with_decimals.contains(&column) => value.decimal(),
            other => other.number(),
        };

        if let Some(count) = number.and_then(as_count) {
            return Ok(Some(count));
        }

        let text = excerpt(sheet.text(cell), 40);
        let message = msg!(
            "error.not_a_count",
            text = text,
            column = self.layout.name(column)
        );
        Err(self
            .table
            .refuse_row(row, message, msg!("hint.not_a_count")))
    }
}

/// The count that a number is, if it can be one.
fn as_count(number: f64) -> Option<f64> {
    let whole = number.round();
    let is_count = (0.0..COUNT_LIMIT).contains(&number) && (number - whole).abs() < WHOLE_TOLERANCE;

    // Adding 0 drops the sign of -0.
    is_count.then_some(whole + 0.0)
}

/// Whether a column is written with three decimals: every number in it is 0 or ends in `.000`.
fn has_decimals(table: &Table<'_>, layout: &Layout<'_>, column: usize) -> bool {
    let mut values = layout
        .rows
        .iter()
        .map(|&row| table.sheet.value_at(row, column));
    let all_fit = values.all(|value| match value {
        Value::Grouped(thousands) => thousands % 1000.0 == 0.0,
        Value::Number(number) => number == 0.0,
        Value::Empty | Value::Missing | Value::Unknown | Value::Text => true,
    });
    all_fit && layout.rows.len() >= FEWEST_ROWS_OF_DECIMALS
}
