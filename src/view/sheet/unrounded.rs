//! Getting the digits that a view has rounded away.

use crate::{
    base::text::{Lang, Locale},
    view::{Align, Block, Cell, KeyNumber, Table, table::Rounded},
};

/// The blocks of a view for sheets: with exact numbers behind the rounded ones of its tables, and
/// in place of its key numbers.
///
/// The view is asked twice: once for a reader, and once in a locale that never rounds.
pub fn unrounded(lang: Lang, view: impl Fn(Locale) -> Vec<Block>) -> Vec<Block> {
    let mut blocks = view(Locale::terminal(lang));
    let exact = view(Locale::sheet(lang));

    // A view may decide by the rounded text what to show. Then the two cannot be matched.
    if blocks.len() == exact.len() {
        for pair in blocks.iter_mut().zip(exact) {
            match pair {
                (Block::Table(table), Block::Table(exact))
                    if table.align == exact.align && table.rows.len() == exact.rows.len() =>
                {
                    keep_behind(table, &exact);
                }
                (Block::Keys(keys), Block::Keys(exact)) if keys.len() == exact.len() => {
                    unround_keys(keys, exact, Locale::sheet(lang));
                }
                _ => {}
            }
        }
    }
    blocks
}

/// Puts each cell of the exact table behind its rounded twin.
fn keep_behind(table: &mut Table, exact: &Table) {
    for (row, exact_row) in table.rows.iter_mut().zip(&exact.rows) {
        for (column, cell) in row.iter_mut().enumerate() {
            let exact = exact_row[column].plain();
            if let Cell::Text(shown) = cell
                && (shown != exact || table.align[column] == Align::Right)
            {
                *cell = Cell::Rounded(Rounded {
                    shown: shown.clone(),
                    exact: exact.to_owned(),
                });
            }
        }
    }
}

/// Gives each key that is a number alone all its digits.
fn unround_keys(keys: &mut [KeyNumber], exact: Vec<KeyNumber>, locale: Locale) {
    for (key, exact) in keys.iter_mut().zip(exact) {
        if locale
            .read_number(exact.value.trim_end_matches('%'))
            .is_some()
        {
            key.value = exact.value;
        }
    }
}
