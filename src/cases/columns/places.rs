//! The pass that finds the columns of places.

use std::{cmp::Reverse, collections::HashSet};

use super::{
    column::{Column, indices},
    identity::{Places, Sample, holds_kinds, is_category},
    kind::Kind,
    times::Times,
};
use crate::{
    base::diagnostic::Result,
    cases::{
        Options,
        cells::{Cell, EMPTY, Sheet, Table},
        words::Word,
    },
};

/// Marks the columns of places. The finest names the regions, unless `--region` chooses.
pub fn mark(
    table: &Table<'_>,
    columns: &mut [Column<'_>],
    rows: &[usize],
    times: &Times,
    options: &Options,
) -> Result<Places> {
    let mut places = indices(columns, |column| {
        column.kind == Kind::Label && says_place(column) && !holds_kinds(table.sheet, column)
    });

    // Rows that share a time differ in something, and that is likely their place.
    let none_varies = !places.iter().any(|&index| columns[index].varies());
    if none_varies
        && times_repeat(table.sheet, rows, times)
        && let Some(guessed) = guess(table.sheet, columns)
    {
        places.push(guessed);
    }

    // The finest first, and names before codes. Of constant columns the last is the smallest place.
    places.sort_by_key(|&index| {
        let column = &columns[index];
        let is_code = column.meaning.has(Word::Code);
        let lateness = if column.varies() { 0 } else { index };
        (Reverse(column.distinct.len()), is_code, Reverse(lateness))
    });

    let sample = Sample::new(table.sheet, columns, rows);
    sample.put_regions_first(table, &mut places, options, |_| true)?;

    let places = sample.describe(places, options.region.is_some());
    for &index in places.all.iter().chain(&places.kind) {
        columns[index].kind = Kind::Place;
    }
    Ok(places)
}

/// Whether a column's heading names a kind of place, and it has any.
fn says_place(column: &Column<'_>) -> bool {
    column.meaning.has(Word::Region) && !column.distinct.is_empty()
}

/// Whether two rows have the same time. Without a column of times, all do.
fn times_repeat(sheet: &Sheet, rows: &[usize], times: &Times) -> bool {
    let mut seen = HashSet::new();
    for &row in rows {
        let cells = times.start.iter().map(|time| sheet.cell(row, time.index));
        let time: Vec<Cell> = cells.collect();
        if !time.contains(&EMPTY) && !seen.insert(time) {
            return true;
        }
    }
    false
}

/// The likeliest column of places where no heading names one that varies: the words with the most
/// values, or else the codes of places.
fn guess(sheet: &Sheet, columns: &[Column<'_>]) -> Option<usize> {
    let varying = || columns.iter().filter(|column| column.varies());

    let words = varying()
        .filter(|column| column.kind == Kind::Label && !is_category(sheet, column))
        .filter(|column| !holds_kinds(sheet, column))
        .min_by_key(|column| {
            (
                column.meaning.has(Word::Code),
                Reverse(column.distinct.len()),
            )
        });
    let codes = varying().find(|column| says_place(column) && column.meaning.has(Word::Code));

    words.or(codes).map(|column| column.index)
}
