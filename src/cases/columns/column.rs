//! A column, and the evidence in its cells and headings from which its kind is told.

use super::{caption::Caption, kind::Kind};
use crate::{
    base::{
        diagnostic::{Result, suggest},
        text::{excerpt, listing, msg},
    },
    cases::{
        cells::{Cell, EMPTY, Sheet, Table, Value, column_letters},
        words::{Meaning, Summary, Word, same},
    },
};

/// A column's kind is judged from this many of its distinct cells.
const SAMPLE_CELLS: usize = 400;

/// Whether it holds numbers or words is judged from this many rows.
const SAMPLE_ROWS: usize = 8000;

/// A column has fractions if more than one in so many of its numbers is one. Fewer are taken as
/// slips in a column of counts. It is a rule of thumb.
const NUMBERS_PER_FRACTION: usize = 4;

/// A refusal shows this many values of each column that it names.
const SHOWN_VALUES: usize = 3;

/// It names at most this many columns.
const SHOWN_COLUMNS: usize = 8;

/// A value with this many digits in a row may be a telephone number, and is never shown.
const DIGITS_OF_A_PERSONAL_NUMBER: usize = 9;

/// One column of a table.
pub struct Column<'a> {
    /// Its place in the table, from 0.
    pub index: usize,
    /// What it is, as far as the passes have found.
    pub kind: Kind,
    /// Its headings, from the top down.
    pub headings: &'a [&'a str],
    /// The kinds of word in all its headings.
    pub meaning: Meaning,
    /// What the headings say of its numbers. Empty until the pass over numbers has read them.
    pub caption: Caption,
    /// Its different cells in the order of the rows, without those that are empty or missing, and
    /// without the labels of summary rows.
    pub distinct: Vec<Cell>,
    /// Whether it has at least as many numbers as words.
    pub is_numeric: bool,
    /// Whether many of its numbers are not whole.
    pub has_fractions: bool,
}

impl Column<'_> {
    /// Its headings in one text, or else its letter.
    pub fn name(&self) -> String {
        if self.headings.is_empty() {
            column_letters(self.index)
        } else {
            self.headings.join(" ")
        }
    }

    /// Whether its headings say that its dates are the last days of weeks.
    pub fn says_week_ending(&self) -> bool {
        self.meaning.has(Word::Week) && self.meaning.has(Word::End)
    }

    /// Whether its rows do not all say the same.
    pub fn varies(&self) -> bool {
        self.distinct.len() > 1
    }

    /// The texts of its distinct cells.
    pub fn texts<'s>(&'s self, sheet: &'s Sheet) -> impl Iterator<Item = &'s str> + Clone {
        self.distinct.iter().map(|cell| sheet.text(*cell))
    }

    /// The first of those texts, which are enough to judge it by.
    pub fn sample<'s>(&'s self, sheet: &'s Sheet) -> impl Iterator<Item = &'s str> + Clone {
        self.texts(sheet).take(SAMPLE_CELLS)
    }
}

/// Looks through these rows of every column. Each column starts as a label or as a number.
pub fn survey<'a>(table: &'a Table<'_>, rows: &[usize]) -> Vec<Column<'a>> {
    let sheet = table.sheet;
    let mut last_seen_in = vec![usize::MAX; sheet.distinct_cells()];

    let mut columns = Vec::new();
    for (index, headings) in table.headings.iter().enumerate() {
        let mix = Mix::of(sheet, rows, index);
        let is_numeric = mix.numbers >= mix.words;
        let meanings = headings.iter().map(|heading| Meaning::of(heading));

        columns.push(Column {
            index,
            kind: if is_numeric {
                Kind::Number
            } else {
                Kind::Label
            },
            headings,
            meaning: meanings.fold(Meaning::default(), Meaning::and),
            caption: Caption::default(),
            distinct: distinct_cells(sheet, rows, index, &mut last_seen_in),
            is_numeric,
            has_fractions: NUMBERS_PER_FRACTION * mix.fractions > mix.numbers,
        });
    }
    columns
}

/// Hides the cells of columns that are about single people from all later passes and messages.
pub fn withhold(columns: &mut [Column<'_>], personal: &[usize]) {
    for &index in personal {
        columns[index].kind = Kind::Blank;
        columns[index].distinct.clear();
    }
}

/// The different cells of a column. `last_seen_in` holds, for each cell of the sheet, the last
/// column that had it, so that one list serves all columns without being cleared.
fn distinct_cells(
    sheet: &Sheet,
    rows: &[usize],
    column: usize,
    last_seen_in: &mut [usize],
) -> Vec<Cell> {
    let mut distinct = Vec::new();
    for &row in rows {
        let cell = sheet.cell(row, column);
        if cell == EMPTY || last_seen_in[cell as usize] == column {
            continue;
        }

        last_seen_in[cell as usize] = column;
        if sheet.value(cell) != Value::Missing {
            distinct.push(cell);
        }
    }

    // A "Total" that is all that the column says is no summary of its other rows.
    if distinct.len() > 1 {
        distinct.retain(|&cell| {
            sheet.value(cell) != Value::Text || Summary::of(sheet.text(cell)).is_none()
        });
    }
    distinct
}

/// How many of a column's first cells are of each sort.
#[derive(Default)]
struct Mix {
    words: usize,
    numbers: usize,
    /// Those of the numbers that are not whole.
    fractions: usize,
}

impl Mix {
    fn of(sheet: &Sheet, rows: &[usize], column: usize) -> Self {
        let mut mix = Self::default();
        for &row in rows.iter().take(SAMPLE_ROWS) {
            let value = sheet.value_at(row, column);
            if let Some(number) = value.number() {
                mix.numbers += 1;
                mix.fractions += usize::from(number.fract() != 0.0);
            } else if value == Value::Text {
                mix.words += 1;
            }
        }
        mix
    }
}

/// The columns that a flag means, of which there is at least one. They are sought by their whole
/// heading, then by any one level of it, then by letter or number.
pub fn find_all(table: &Table<'_>, columns: &[Column<'_>], wanted: &str) -> Result<Vec<usize>> {
    let mut found = indices(columns, |column| same(&column.name(), wanted));
    if found.is_empty() {
        found = indices(columns, |column| {
            column.headings.iter().any(|heading| same(heading, wanted))
        });
    }
    if found.is_empty() {
        found = indices(columns, |column| {
            column_letters(column.index) == wanted || (column.index + 1).to_string() == wanted
        });
    }

    if found.is_empty() {
        let names: Vec<String> = columns.iter().map(Column::name).collect();
        return Err(table.refuse(
            msg!("error.no_such_column", name = excerpt(wanted, 40)),
            suggest(wanted, names.iter().map(String::as_str)),
        ));
    }
    Ok(found)
}

/// The first column that a flag means.
pub fn find(table: &Table<'_>, columns: &[Column<'_>], wanted: &str) -> Result<usize> {
    Ok(find_all(table, columns, wanted)?[0])
}

/// The indices of the columns that pass a test.
pub fn indices(columns: &[Column<'_>], passes: impl Fn(&Column<'_>) -> bool) -> Vec<usize> {
    let passing = columns.iter().filter(|column| passes(column));
    passing.map(|column| column.index).collect()
}

/// The names of the columns with these indices, for a message.
pub fn names(columns: &[Column<'_>], indices: impl IntoIterator<Item = usize>) -> String {
    listing(indices.into_iter().map(|index| columns[index].name()))
}

/// The names of these columns, each with its first values, for a user to choose among them.
pub fn with_values<'a>(sheet: &Sheet, columns: impl IntoIterator<Item = &'a Column<'a>>) -> String {
    let mut entries = Vec::new();
    for column in columns {
        if entries.len() == SHOWN_COLUMNS {
            entries.push("...".to_owned());
            break;
        }

        let name = excerpt(&column.name(), 40);
        let values: Vec<&str> = column.texts(sheet).take(SHOWN_VALUES).collect();
        if values.is_empty() || values.iter().any(|value| has_long_number(value)) {
            entries.push(name);
        } else {
            entries.push(format!("{name} ({})", listing(values)));
        }
    }
    entries.join("; ")
}

/// Whether a text holds a number as long as that of a telephone or an identity card.
pub fn has_long_number(text: &str) -> bool {
    let is_fraction = text.contains('.') && text.parse::<f64>().is_ok();
    let mut runs = text.split(|letter: char| !letter.is_ascii_digit());
    !is_fraction && runs.any(|digits| digits.len() >= DIGITS_OF_A_PERSONAL_NUMBER)
}
