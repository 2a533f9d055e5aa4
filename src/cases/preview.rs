//! A look at a file's columns, from which a user can settle how it is to be read.
//!
//! Cells are shown only where they cannot tell who somebody is.

use super::{
    Account, Options,
    cells::{self, Table},
    columns::column::has_long_number,
    options::Flag,
    patients::{self, Field, Form, List},
    words::same,
};
use crate::base::{
    diagnostic::{Error, Result},
    files::Origin,
    text::Locale,
};

/// A column with more different values than this is no way to divide the rows into kinds.
const MOST_KINDS: usize = 12;

/// What the reader sees of a file before it decides anything.
#[derive(Debug, Default)]
pub struct Preview {
    /// The names of the sheets that hold a table.
    pub sheets: Vec<String>,
    /// The columns of all tables, each name once.
    pub columns: Vec<Glimpse>,
}

/// One column of a preview.
#[derive(Debug)]
pub struct Glimpse {
    /// The name by which a flag finds it.
    pub name: String,
    pub content: Content,
    /// Its first different values. There are none if they might be about single people.
    pub values: Vec<String>,
    /// Whether those are all that it has.
    pub is_complete: bool,
}

/// What a column seems to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Times,
    /// Numbers whose heading says cases.
    Cases,
    /// Any other numbers.
    Numbers,
    Words,
}

/// A kind of choice that may settle a refusal. Each stands for one flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    Count,
    Date,
    Region,
    Where,
    Sheet,
    Year,
    Interval,
    DateOrder,
    Sum,
    LineList,
    Cumulative,
}

impl Remedy {
    /// The flags that a refusal's hint asks for, in its order.
    pub fn named_by(error: &Error) -> Vec<Self> {
        let Some(hint) = error
            .diagnostics()
            .first()
            .and_then(|own| own.hint.as_ref())
        else {
            return Vec::new();
        };

        let sentence = Locale::default().say(hint);
        let words = sentence.split(|letter: char| letter != '-' && !letter.is_alphabetic());
        let mut remedies = Vec::new();
        for remedy in words.filter_map(Self::of_flag) {
            if !remedies.contains(&remedy) {
                remedies.push(remedy);
            }
        }
        remedies
    }

    fn of_flag(word: &str) -> Option<Self> {
        Some(match Flag::named(word)? {
            Flag::Count => Self::Count,
            Flag::Date => Self::Date,
            Flag::Region => Self::Region,
            Flag::Where => Self::Where,
            Flag::Sheet => Self::Sheet,
            Flag::Year => Self::Year,
            Flag::Interval => Self::Interval,
            Flag::DateOrder => Self::DateOrder,
            Flag::Sum => Self::Sum,
            Flag::LineList => Self::LineList,
            Flag::Cumulative => Self::Cumulative,
            _ => return None,
        })
    }
}

impl Preview {
    /// Looks at the sheet of this name, or else at all of them.
    pub fn of(file: &Origin, chosen_sheet: Option<&str>) -> Result<Self> {
        let bytes = file.read(cells::SIZE_LIMIT_MEGABYTES)?;
        let sheets = cells::sheets(file, bytes, &mut Account::default())?;
        let chosen = sheets
            .iter()
            .position(|sheet| chosen_sheet.is_some_and(|name| same(&sheet.name, name)));

        let mut preview = Self::default();
        for (index, sheet) in sheets.iter().enumerate() {
            if sheet.height() == 0 {
                continue;
            }

            let tables = cells::tables(sheet);
            if !tables.is_empty() {
                preview.sheets.push(sheet.name.clone());
            }
            if chosen.is_none_or(|chosen| chosen == index) {
                tables.iter().for_each(|table| preview.add_columns(table));
            }
        }
        Ok(preview)
    }

    fn add_columns(&mut self, table: &Table<'_>) {
        let list = List::new(table);

        // No flag of the user's is heeded here, so none can lay a list of patients open.
        let form = patients::form_of(table, &Options::default(), &mut Account::default());

        for (column, &field) in list.columns.iter().zip(&list.fields) {
            let name = column.name();
            let is_known = self.columns.iter().any(|known| known.name == name);
            if is_known || column.distinct.is_empty() || has_long_number(&name) {
                continue;
            }

            // A bare "name" may be a place's. What else is personal answers no question.
            if field.is_personal() && field != Field::Name {
                continue;
            }

            let is_time = matches!(field, Field::Date(_) | Field::Period);
            let is_harmless = match &form {
                Ok(Form::Counts { personal }) => {
                    !personal.contains(&column.index) && !field.is_personal()
                }
                Ok(Form::List(_)) | Err(_) => is_time || field == Field::Count,
            };

            let first = column.texts(table.sheet).take(MOST_KINDS);
            let mut values: Vec<String> = first.map(str::to_owned).collect();
            if !is_harmless || values.iter().any(|value| has_long_number(value)) {
                values.clear();
            }

            let content = if is_time {
                Content::Times
            } else if field == Field::Count {
                Content::Cases
            } else if column.is_numeric {
                Content::Numbers
            } else {
                Content::Words
            };
            self.columns.push(Glimpse {
                name,
                content,
                is_complete: values.len() == column.distinct.len(),
                values,
            });
        }
    }
}
