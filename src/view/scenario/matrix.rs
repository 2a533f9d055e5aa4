//! A matrix over compartments, as a table.

use crate::{
    analysis::Matrix,
    model::{Compartment, Model},
    view::{Align, Block, Cell, Table},
};

/// A matrix with more rows than this is left to the JSON.
pub const MATRIX_LIMIT: usize = 12;

/// The names of the `compartments` head both the rows and the columns.
pub fn matrix_table(
    caption: String,
    model: &Model,
    compartments: &[Compartment],
    matrix: &Matrix,
    format: impl Fn(f64) -> String,
) -> Block {
    let names: Vec<Cell> = compartments
        .iter()
        .map(|&at| Cell::name(&model.names[at]))
        .collect();

    let mut rows = Vec::new();
    for (name, entries) in names.iter().zip(matrix.row_iter()) {
        let mut row = vec![name.clone()];
        row.extend(entries.iter().map(|&entry| Cell::from(format(entry))));
        rows.push(row);
    }

    Table::new(caption)
        .column(Align::Left, "")
        .numbers_under(names)
        .rows(rows)
}
