//! The pass that tells running totals from the new counts beside them.

use std::collections::HashMap;

use super::{
    column::{Column, indices},
    kind::Kind,
};
use crate::cases::{
    Options,
    cells::{Cell, EMPTY, Sheet},
    words::Word,
};

/// Two columns are compared in this many rows.
const SAMPLE_ROWS: usize = 2000;

/// Columns are compared in pairs only if there are no more than this.
const MOST_COLUMNS: usize = 16;

/// One column adds up another if it does in this many steps of ten. The rest leaves room for new
/// years and corrections. Like the next, it is a rule of thumb.
const STEPS_IN_TEN: usize = 7;

/// In fewer steps than this it may do so by chance.
const FEWEST_STEPS: usize = 3;

/// Passes over the running totals, or with `--cumulative` over the new counts beside them. `keys`
/// are the columns that tell one series of rows from another.
pub fn mark(
    sheet: &Sheet,
    columns: &mut [Column<'_>],
    rows: &[usize],
    keys: &[usize],
    options: &Options,
) {
    let mut running = indices(columns, |column| {
        is_count(column) && (says_running(column) || is_total_beside_new(column, columns))
    });

    for Pair { total, new } in pairs(sheet, columns, rows, keys) {
        running.push(total);

        // What the heading of either says of the numbers holds for both.
        for [own, other] in [[new, total], [total, new]] {
            let is_unnamed = matches!(columns[own].kind, Kind::Number | Kind::Spare);
            if is_unnamed && is_count(&columns[other]) && options.count.is_none() {
                columns[own].kind = columns[other].kind;
            }
        }
    }

    let (passed_over, kind) = if options.cumulative {
        let is_new = |column: &Column<'_>| {
            let mut totals = running.iter().map(|&total| &columns[total]);
            !running.contains(&column.index) && totals.any(|total| are_rivals(column, total))
        };
        (indices(columns, is_new), Kind::Spare)
    } else {
        (running, Kind::RunningTotal)
    };

    for index in passed_over {
        let is_chosen = options.count.is_some() && columns[index].kind == Kind::Cases;
        if !is_chosen {
            columns[index].kind = kind;
        }
    }
}

fn is_count(column: &Column<'_>) -> bool {
    column.kind.may_be_cases() || column.kind == Kind::Deaths
}

fn says_running(column: &Column<'_>) -> bool {
    column.caption.meaning.has(Word::Cumulative)
}

/// Whether two columns count the same thing for the same period and place.
fn are_rivals(a: &Column<'_>, b: &Column<'_>) -> bool {
    let is_same_thing = is_count(a) && (a.kind == Kind::Deaths) == (b.kind == Kind::Deaths);
    let is_same_place = a.caption.place == b.caption.place || a.caption.meaning.has(Word::New);
    is_same_thing && is_same_place && a.caption.stamp == b.caption.stamp
}

/// As `total_cases` is beside `new_cases`. "Baru" alone may be part of the name of a place.
fn is_total_beside_new(column: &Column<'_>, columns: &[Column<'_>]) -> bool {
    let is_new = |column: &Column<'_>| {
        column.caption.meaning.has(Word::New) && !column.caption.has_unknown_word
    };
    let is_rival = |other: &Column<'_>| is_new(other) && are_rivals(other, column);
    column.caption.is_total && !is_new(column) && columns.iter().any(is_rival)
}

/// Two columns, of which one adds up the other.
struct Pair {
    total: usize,
    new: usize,
}

/// The pairs that the numbers show.
fn pairs(sheet: &Sheet, columns: &[Column<'_>], rows: &[usize], keys: &[usize]) -> Vec<Pair> {
    let candidates = indices(columns, |column| {
        (is_count(column) || column.kind == Kind::Spare) && column.caption.stamp.is_empty()
    });
    if !(2..=MOST_COLUMNS).contains(&candidates.len()) {
        return Vec::new();
    }

    let steps = steps(sheet, rows, keys);
    let mut pairs = Vec::new();
    for &total in &candidates {
        let others = candidates.iter().filter(|&&new| new != total);
        let all = others.map(|&new| Pair { total, new });
        pairs.extend(all.filter(|pair| pair.adds_up(sheet, &steps)));
    }
    pairs
}

/// Each row with the one before it in its series.
fn steps(sheet: &Sheet, rows: &[usize], keys: &[usize]) -> Vec<[usize; 2]> {
    let mut key: Vec<Cell> = vec![EMPTY; keys.len()];
    let mut last_of: HashMap<Vec<Cell>, usize> = HashMap::new();

    let mut steps = Vec::new();
    for &row in rows.iter().take(SAMPLE_ROWS) {
        for (own, &column) in key.iter_mut().zip(keys) {
            let cell = sheet.cell(row, column);
            *own = if cell == EMPTY { *own } else { cell };
        }
        if let Some(before) = last_of.insert(key.clone(), row) {
            steps.push([before, row]);
        }
    }
    steps
}

impl Pair {
    /// Whether the total grows by the new count, down the rows or up them.
    fn adds_up(&self, sheet: &Sheet, steps: &[[usize; 2]]) -> bool {
        let number = |row: usize, column: usize| sheet.value_at(row, column).number();

        let (mut compared, mut agreeing) = (0, 0);
        for &[upper, lower] in steps {
            let (Some(above), Some(below)) = (number(upper, self.total), number(lower, self.total))
            else {
                continue;
            };
            if above != below {
                let later = if below > above { lower } else { upper };
                let is_step = number(later, self.new) == Some((below - above).abs());

                // A count that follows a zero is its own step, which shows nothing.
                let is_telling = above.min(below) > 0.0;
                compared += usize::from(is_telling);
                agreeing += usize::from(is_telling && is_step);
            }
        }
        agreeing >= FEWEST_STEPS && 10 * agreeing >= STEPS_IN_TEN * compared
    }
}
