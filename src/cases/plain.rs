//! Tables of other things than cases, such as districts' populations or the weather.
//!
//! The caller knows the heading of the column that it wants, and the table is what stands under
//! that. Formats, numbers and dates are read as in a case file.

use jiff::civil::Date;
use sha2::{Digest, Sha256};

use super::{
    Account, Options, Weeks,
    cells::{self, Sheet, Table, Value},
    columns::{column, times},
    time::{Moment, Stamp},
    words::{Summary, same},
};
use crate::base::{
    diagnostic::{Diagnostic, Error, Result, suggest},
    files::Origin,
    text::{Message, excerpt, msg},
    yaml::Place,
};

/// The headings stand within this many rows that are not empty.
const PREAMBLE_ROWS: usize = 50;

/// How many letters of a cell an error quotes.
const QUOTED: usize = 40;

/// A file that has been read.
pub struct PlainFile {
    sheets: Vec<Sheet>,
    /// SHA-256 of its bytes.
    pub hash: Vec<u8>,
}

/// The rows under one row of headings.
pub struct PlainTable<'a> {
    table: Table<'a>,
    /// The sheet's rows that hold entries, without totals, notes and repeated headings.
    pub rows: Vec<usize>,
    /// The column by which the table was found.
    pub column: usize,
}

impl PlainFile {
    pub fn read(file: &Origin) -> Result<Self> {
        let bytes = file.read(cells::SIZE_LIMIT_MEGABYTES)?;
        let hash = Sha256::digest(&bytes).to_vec();

        // What the user sees comes first.
        let mut sheets = cells::sheets(file, bytes, &mut Account::default())?;
        sheets.sort_by_key(|sheet| sheet.formatting.is_hidden);
        Ok(Self { sheets, hash })
    }

    /// The first table that has a column of this heading, which was asked for at `place`.
    pub fn table_with(&self, heading: &str, place: &Place) -> Result<PlainTable<'_>> {
        let found = self.tops().find_map(|(sheet, row)| {
            let column = column_in(sheet, row, heading)?;
            Some(PlainTable::under(sheet, row, column))
        });

        found.ok_or_else(|| {
            let headings = self.tops().next();
            let known = headings
                .into_iter()
                .flat_map(|(sheet, row)| sheet.texts(row));
            let message = msg!("error.no_such_heading", name = excerpt(heading, QUOTED));
            place.error(message, suggest(heading, known))
        })
    }

    /// The first table that has a heading of some kind.
    pub fn table_where(&self, is_wanted: impl Fn(&str) -> bool) -> Option<PlainTable<'_>> {
        self.tops().find_map(|(sheet, row)| {
            let mut cells = sheet.filled(row);
            let column = cells.find(|own| is_wanted(sheet.text(own.cell)))?.column;
            (sheet.filled(row).count() > 1).then(|| PlainTable::under(sheet, row, column))
        })
    }

    /// The rows that may hold a table's headings.
    fn tops(&self) -> impl Iterator<Item = (&Sheet, usize)> {
        // A title may be the same word as a heading, but it stands alone above a wider row.
        let is_title = |sheet: &Sheet, row: usize| {
            let next = (row + 1).min(sheet.height() - 1);
            sheet.filled(row).count() == 1 && sheet.filled(next).count() > 1
        };

        self.sheets.iter().flat_map(move |sheet| {
            let rows = 0..sheet.height().min(PREAMBLE_ROWS);
            rows.filter(move |&row| !is_title(sheet, row))
                .map(move |row| (sheet, row))
        })
    }
}

/// The column with this heading in a row. Letter case counts only between two that differ in it.
fn column_in(sheet: &Sheet, row: usize, heading: &str) -> Option<usize> {
    let find = |matches: fn(&str, &str) -> bool| {
        sheet
            .filled(row)
            .find(|own| matches(sheet.text(own.cell), heading))
    };
    Some(find(|a, b| a == b).or_else(|| find(same))?.column)
}

impl<'a> PlainTable<'a> {
    fn under(sheet: &'a Sheet, top: usize, column: usize) -> Self {
        let headings = sheet.row(top).iter().map(|cell| vec![sheet.text(*cell)]);
        let table = Table {
            sheet,
            titles: Vec::new(),
            headings: headings.collect(),
            top,
            body: top + 1..sheet.height(),
        };

        // Notes stand alone in their rows, at the foot of a wider table.
        let is_wide = sheet.filled(top).count() > 1;
        let is_note = |row: usize| {
            let has_words = |text: &str| text.contains(':') || text.split(' ').count() > 3;
            sheet.filled(row).count() == 1 && sheet.texts(row).all(has_words) && is_wide
        };
        let is_total = |row: usize| {
            let label = sheet.texts(row).next().unwrap_or_default();
            Summary::of(label) == Some(Summary::Total)
        };

        let is_entry = |&row: &usize| sheet.row(row) != sheet.row(top) && !is_total(row);
        let mut rows: Vec<usize> = table.body.clone().filter(is_entry).collect();
        while rows.pop_if(|row| is_note(*row)).is_some() {}

        Self {
            table,
            rows,
            column,
        }
    }

    /// The column with this heading.
    pub fn find(&self, heading: &str) -> Option<usize> {
        column_in(self.table.sheet, self.table.top, heading)
    }

    /// The column with this heading, in this very letter case.
    pub fn find_exactly(&self, heading: &str) -> Option<usize> {
        self.table.headings.iter().position(|own| *own == [heading])
    }

    /// Every column, with its heading.
    pub fn headings(&self) -> Vec<(usize, String)> {
        let headings = self.table.headings.iter();
        headings.map(|own| own.join(" ")).enumerate().collect()
    }

    /// A cell's text. It is empty where the cell is.
    pub fn text(&self, row: usize, column: usize) -> &'a str {
        let sheet = self.table.sheet;
        sheet.text(sheet.merged_cell(row, column))
    }

    /// An error about one row.
    pub fn refuse_row(&self, row: usize, message: Message, hint: Message) -> Error {
        self.table.refuse_row(row, message, hint)
    }

    /// An error about the table as a whole.
    pub fn refuse(&self, message: Message, hint: Message) -> Error {
        self.table.refuse(message, hint)
    }

    /// A column's number in each of [`Self::rows`], where it has one. Words are refused.
    pub fn numbers(
        &self,
        column: usize,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Option<f64>>> {
        let sheet = self.table.sheet;
        let has_decimals = self.has_decimals(column, warnings);

        let number = |&row: &usize| match sheet.value_at(row, column) {
            Value::Text => {
                let message = msg!(
                    "error.number",
                    text = excerpt(self.text(row, column), QUOTED)
                );
                Err(self.refuse_row(row, message, msg!("hint.number_in_table")))
            }
            value if has_decimals => Ok(value.decimal()),
            value => Ok(value.number()),
        };
        self.rows.iter().map(number).collect()
    }

    /// The same for a column of people, in which a point or a comma can only set thousands apart.
    pub fn whole_numbers(&self, column: usize) -> Result<Vec<Option<f64>>> {
        let number = |&row: &usize| {
            let value = self.table.sheet.value_at(row, column);
            let is_whole = |number: f64| number >= 0.0 && number.fract() == 0.0;
            if value != Value::Text && value.number().is_none_or(is_whole) {
                return Ok(value.number());
            }

            let text = excerpt(self.text(row, column), QUOTED);
            let message = msg!("error.population_number", text = text);
            Err(self.refuse_row(row, message, msg!("hint.population_unit")))
        };
        self.rows.iter().map(number).collect()
    }

    /// Whether a column has nothing but numbers.
    pub fn holds_numbers(&self, column: usize) -> bool {
        let sheet = self.table.sheet;
        self.rows
            .iter()
            .all(|&row| sheet.value_at(row, column).is_number())
    }

    /// The texts above the headings.
    pub fn titles(&self) -> impl Iterator<Item = &'a str> {
        let sheet = self.table.sheet;
        (0..self.table.top).flat_map(|row| sheet.texts(row))
    }

    /// Whether the mark in a column's numbers such as `26.125` is the decimal one.
    fn has_decimals(&self, column: usize, warnings: &mut Vec<Diagnostic>) -> bool {
        let sheet = self.table.sheet;
        let cells = || {
            self.rows
                .iter()
                .map(|&row| (row, sheet.value_at(row, column)))
        };
        let Some((row, doubtful)) = cells().find(|(_, own)| matches!(own, Value::Grouped(_)))
        else {
            return false;
        };
        let text = self.text(row, column);
        let mark = if text.contains('.') { '.' } else { ',' };

        // Another number with that mark settles it, as 26.5 or 1.234.567 does.
        for (row, value) in cells() {
            let other = self.text(row, column);
            if matches!(value, Value::Number(_)) && other.contains(mark) {
                let is_last_mark = other.rfind(['.', ',']) == other.find(mark);
                return is_last_mark;
            }
        }

        // Else the file's separator tells its custom: semicolons go with a decimal comma.
        let has_decimals = (sheet.separator == Some(b';')) == (mark == ',');
        let read = if has_decimals {
            doubtful.decimal()
        } else {
            doubtful.number()
        };
        let read = read.unwrap_or_default().to_string();
        warnings.push(Diagnostic {
            location: sheet.location_of(row),
            message: msg!("warning.mark_in_table", text = text, value = read),
            hint: None,
        });
        has_decimals
    }

    /// The date at which each of [`Self::rows`] begins. `None` if no column has dates.
    pub fn dates(&self) -> Result<Option<Vec<Date>>> {
        let mut columns = column::survey(&self.table, &self.rows);
        column::withhold(&mut columns, &[self.column]);
        let times = times::mark(&self.table, &mut columns, &Options::default())?;
        if times.start.is_empty() {
            return Ok(None);
        }

        // Of several columns, the year is often written only where it changes.
        let mut year = None;
        let mut moments = Vec::new();
        for &row in &self.rows {
            let parts = times.start.iter();
            let parts = parts.filter_map(|own| Stamp::parse(self.text(row, own.index), own.hint));
            let mut stamp = Stamp::joined(parts);
            year = stamp.year.or(year);
            stamp.year = stamp.year.or(year.filter(|_| !stamp.is_empty()));

            moments.push(Moment::new(stamp, None).ok_or_else(|| {
                let text = excerpt(self.text(row, times.start[0].index), QUOTED);
                self.refuse_row(row, msg!("error.date", text = text), msg!("hint.date"))
            })?);
        }

        let weeks = times.weeks.or_else(|| Moment::numbering(&moments));
        let weeks = weeks.unwrap_or(Weeks::Mmwr);
        Ok(Some(moments.iter().map(|own| own.start(weeks)).collect()))
    }
}
