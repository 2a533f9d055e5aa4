//! Measured series, brought back from the formulas that `export` made of them.
//!
//! A run would be the same with the formulas, but only a series has a usual year, and so an R0.
//! The annotation says which formulas were series. Their rows are read off the formulas, so that
//! the file holds them only once.

use std::{collections::HashMap, fs, path::Path};

use super::annotation::SeriesNote;
use crate::{
    base::files::folder_of,
    expr::{Expr, Function, curve::Curve},
};

/// Two values that differ by less than this share of their size are the same but for rounding.
const ROUNDING: f64 = 1e-9;

/// A file with a column for each series, which a scenario needs beside it.
#[derive(Clone, Debug)]
pub struct Table {
    /// The file's name, without a folder.
    pub name: String,
    pub text: String,
}

impl Table {
    /// The table for the scenario at `path`, under a name that no different file has there.
    pub fn new(series: &[(&SeriesNote, &Expr)], path: &Path) -> Self {
        let text = as_csv(series);
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();

        let mut name = format!("{stem}-series.csv");
        for number in 2.. {
            let file = folder_of(path).join(&name);
            if !file.exists() || fs::read(&file).is_ok_and(|found| found == text.as_bytes()) {
                break;
            }
            name = format!("{stem}-series-{number}.csv");
        }
        Self { name, text }
    }
}

/// Whether the curve is what the formula says, up to `end` or the formula's last break. It is
/// not, once another program has put a different formula in the series' place.
pub fn agrees(curve: &Curve, formula: &Expr, end: f64) -> bool {
    let mut times = breaks(formula);
    times.sort_by(f64::total_cmp);
    times.truncate(times.partition_point(|time| *time < end) + 1);

    // Two points settle a straight piece, and these are clear of the jumps at its ends.
    let inner = |pair: &[f64]| [0.25, 0.75].map(|share| pair[0] + share * (pair[1] - pair[0]));
    times.windows(2).flat_map(inner).all(|time| {
        let wanted = value_at(formula, time);
        (curve.value(time) - wanted).abs() <= ROUNDING * wanted.abs().max(1.0)
    })
}

/// A row for each time at which any series has one. The others' cells are empty there.
fn as_csv(series: &[(&SeriesNote, &Expr)]) -> String {
    let mut times = Vec::new();
    let mut cells = HashMap::new();
    for (column, (note, formula)) in series.iter().enumerate() {
        for time in breaks(formula) {
            if note.rows.contains(time) {
                times.push(time);
                cells.insert((time.to_bits(), column), value_at(formula, time));
            }
        }
    }
    times.sort_by(f64::total_cmp);
    times.dedup();

    let names: Vec<&str> = series.iter().map(|(note, _)| &*note.name).collect();
    let mut text = format!("t,{}\n", names.join(","));
    for time in times {
        text += &cell(time);
        for column in 0..series.len() {
            text.push(',');
            text.extend(cells.get(&(time.to_bits(), column)).copied().map(cell));
        }
        text.push('\n');
    }
    text
}

/// A fourth decimal shows that a dot before three is no mark of thousands.
fn cell(value: f64) -> String {
    let text = value.to_string();
    match text.split_once('.') {
        Some((_, decimals)) if decimals.len() == 3 => text + "0",
        _ => text,
    }
}

/// Each time `T` of a condition `t < T` in the formula.
fn breaks(formula: &Expr) -> Vec<f64> {
    let mut times = Vec::new();
    formula.walk(&mut |node| {
        if let Expr::Call(Function::Less, sides) = node
            && let [Expr::Time, time] = sides.as_slice()
        {
            // Adding zero turns -0 into 0.
            times.extend(time.constant().map(|time| time + 0.0));
        }
    });
    times
}

fn value_at(formula: &Expr, time: f64) -> f64 {
    formula.evaluate(time, &|_| f64::NAN)
}
