//! The rows that `--where` keeps.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::column::{Column, find, survey};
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

/// The rows of the body that pass the filters. Filters on one column are alternatives; those on
/// different columns must all hold.
pub fn rows(table: &Table<'_>, options: &Options) -> Result<Vec<usize>> {
    let mut rows: Vec<usize> = table.body.clone().collect();
    if options.filters.is_empty() {
        return Ok(rows);
    }

    // Gather the cells that each filtered column may have.
    let columns = survey(table, &rows);
    let mut accepted: IndexMap<usize, HashSet<Cell>> = IndexMap::new();
    for filter in &options.filters {
        let Some((name, value)) = filter.split_once('=') else {
            let message = msg!("error.where", text = excerpt(filter, 40));
            return Err(table.refuse(message, msg!("hint.where")));
        };

        let column = find(table, &columns, name)?;
        let cells = cells_saying(table, &columns[column], value)?;
        accepted.entry(column).or_default().extend(cells);
    }

    for (column, cells) in &accepted {
        let passes = passes(table, *column, cells);
        rows.retain(|row| passes[row - table.body.start]);
    }
    Ok(rows)
}

/// The cells of a column that say this value. There must be one.
fn cells_saying(table: &Table<'_>, column: &Column<'_>, value: &str) -> Result<HashSet<Cell>> {
    let sheet = table.sheet;
    let rows = table.body.clone();
    let mut cells: HashSet<Cell> = rows.map(|row| sheet.cell(row, column.index)).collect();
    cells.retain(|cell| same(sheet.text(*cell), value));

    if cells.is_empty() {
        return Err(table.refuse(
            msg!(
                "error.no_such_value",
                column = column.name(),
                value = excerpt(value, 40)
            ),
            suggest(value, column.texts(sheet)),
        ));
    }
    Ok(cells)
}

/// For each row of the body, whether it has one of the accepted cells in this column.
fn passes(table: &Table<'_>, column: usize, accepted: &HashSet<Cell>) -> Vec<bool> {
    let asks_for_empty = accepted.contains(&EMPTY);

    let mut passes = Vec::with_capacity(table.body.len());
    let mut current = EMPTY;
    for row in table.body.clone() {
        // A cell merged downwards holds for the empty ones below it, unless those are asked for.
        let cell = table.sheet.cell(row, column);
        if cell != EMPTY || asks_for_empty {
            current = cell;
        }
        passes.push(accepted.contains(&current));
    }
    passes
}
