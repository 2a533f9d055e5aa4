//! The rows that `--where` keeps.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::column::{Column, find};
use crate::{
    base::{
        diagnostic::{Result, suggest},
        text::{excerpt, msg},
    },
    cases::{
        Options,
        cells::{Cell, EMPTY, Table},
        words::same,
    },
};

/// What an empty cell stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blanks {
    /// The cell above it, as in a table of counts that was saved with merged cells.
    Repeat,
    /// Nothing, as in a list of patients, unless the file itself merges it.
    StayEmpty,
}

/// The cells that each filtered column may have. Filters on one column are alternatives; those on
/// different columns must all hold.
pub struct Filter(IndexMap<usize, HashSet<Cell>>);

impl Filter {
    /// Reads `--where`. A wrong value gets a suggestion from the cells that these columns show.
    pub fn new(table: &Table<'_>, columns: &[Column<'_>], options: &Options) -> Result<Self> {
        let mut accepted: IndexMap<usize, HashSet<Cell>> = IndexMap::new();
        for filter in &options.filters {
            let Some((name, value)) = filter.split_once('=') else {
                let message = msg!("error.where", text = excerpt(filter, 40));
                return Err(table.refuse(message, msg!("hint.where")));
            };

            let column = find(table, columns, name)?;
            let cells = cells_saying(table, &columns[column], value)?;
            accepted.entry(column).or_default().extend(cells);
        }
        Ok(Self(accepted))
    }

    /// Whether it is about this column.
    pub fn names(&self, column: usize) -> bool {
        self.0.contains_key(&column)
    }

    /// For each row of the body, whether it passes.
    pub fn passes(&self, table: &Table<'_>, blanks: Blanks) -> Vec<bool> {
        let mut passes = vec![true; table.body.len()];
        for (&column, accepted) in &self.0 {
            let repeats = blanks == Blanks::Repeat && !accepted.contains(&EMPTY);

            let mut current = EMPTY;
            for (row, passes) in table.body.clone().zip(&mut passes) {
                let cell = table.sheet.merged_cell(row, column);
                if cell != EMPTY || !repeats {
                    current = cell;
                }
                *passes &= accepted.contains(&current);
            }
        }
        passes
    }
}

/// The cells of a column that say this value. There must be one.
fn cells_saying(table: &Table<'_>, column: &Column<'_>, value: &str) -> Result<HashSet<Cell>> {
    let sheet = table.sheet;
    let rows = table.body.clone();
    let mut cells: HashSet<Cell> = rows.map(|row| sheet.cell(row, column.index)).collect();
    cells.retain(|cell| same(sheet.text(*cell), value));
    if !cells.is_empty() {
        return Ok(cells);
    }

    let hint = if column.distinct.is_empty() {
        msg!("hint.where")
    } else {
        suggest(value, column.texts(sheet))
    };
    let value = excerpt(value, 40);
    let message = msg!("error.no_such_value", column = column.name(), value = value);
    Err(table.refuse(message, hint))
}
