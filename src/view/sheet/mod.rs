//! Tables for spreadsheets: numbers and dates as values, where blocks have them as words.

mod reading;
mod unrounded;
mod value;

use reading::Reading;
pub use unrounded::unrounded;
pub use value::Value;

use super::{Align, Block, Cell, KeyNumber, Table};
use crate::base::text::{Locale, say};

/// One table of values.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    /// Empty for a table that needs none.
    pub caption: String,
    pub header: Vec<String>,
    /// Each row is as long as the header.
    pub rows: Vec<Vec<Value>>,
}

impl Sheet {
    /// A sheet for each table and each set of key numbers.
    ///
    /// A table without a caption takes the heading that it stands under.
    pub fn all_in(blocks: &[Block], locale: Locale) -> Vec<Self> {
        let mut heading = "";
        let mut sheets = Vec::new();

        for block in blocks {
            let mut sheet = match block {
                Block::Table(table) => Self::of_table(table, locale),
                Block::Keys(keys) => Self::of_table(&table_of_keys(keys, locale), locale),
                Block::Section(text) | Block::Heading(text) => {
                    heading = text;
                    continue;
                }
                _ => continue,
            };

            if sheet.caption.is_empty() {
                heading.clone_into(&mut sheet.caption);
            }
            sheets.push(sheet);
        }
        sheets
    }

    /// The values of a table. The ends of an interval get a column each.
    pub fn of_table(table: &Table, locale: Locale) -> Self {
        let mut sheet = Self {
            caption: table.caption.clone(),
            header: Vec::new(),
            rows: vec![Vec::new(); table.rows.len()],
        };

        for (column, heading) in table.header.iter().enumerate() {
            let heading = heading.plain();
            let read = |row: &Vec<Cell>| Reading::of(&row[column], table.align[column], locale);
            let cells: Vec<Reading> = table.rows.iter().map(read).collect();

            let has_intervals = cells.iter().any(|cell| cell.lower != Value::Empty);
            let has_values = cells.iter().any(|cell| cell.value != Value::Empty);
            if has_values || !has_intervals {
                sheet.add_column(heading.to_owned(), cells.iter().map(|cell| &cell.value));
            }
            if has_intervals {
                let lower = say!(locale, "output.lower", heading = heading);
                let upper = say!(locale, "output.upper", heading = heading);
                sheet.add_column(lower, cells.iter().map(|cell| &cell.lower));
                sheet.add_column(upper, cells.iter().map(|cell| &cell.upper));
            }
        }
        sheet
    }

    fn add_column<'a>(&mut self, heading: String, values: impl Iterator<Item = &'a Value>) {
        self.header.push(heading);
        for (row, value) in self.rows.iter_mut().zip(values) {
            row.push(value.clone());
        }
    }
}

/// Key numbers as a table, with a row for each.
fn table_of_keys(keys: &[KeyNumber], locale: Locale) -> Table {
    Table::new(String::new())
        .column(Align::Left, locale.word("output.measure"))
        .column(Align::Right, locale.word("output.value"))
        .filled(keys.iter().map(|key| [&*key.label, &*key.value]))
}

/// The sentences among the blocks. They say how far the tables can be trusted.
pub fn notes(blocks: &[Block]) -> Vec<&str> {
    let mut notes = Vec::new();
    for block in blocks {
        match block {
            Block::Section(text)
            | Block::Heading(text)
            | Block::Finding(text)
            | Block::Paragraph(text) => notes.push(text.as_str()),
            Block::Bullets(items) => notes.extend(items.iter().map(String::as_str)),
            _ => {}
        }
    }
    notes
}
