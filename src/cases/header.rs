//! Finding tables in a sheet: their titles, their rows of headings, and their body.

use std::ops::Range;

use super::{
    grid::{Cell, EMPTY, Sheet, Value},
    stamp::{Hint, Stamp, YEARS},
    words::{Meaning, Word, summary},
};
use crate::base::{
    diagnostic::{Error, Location},
    text::msg,
};

const HEADING_ROWS: usize = 6;
/// A table starts within this many rows that are not empty.
const PREAMBLE: usize = 200;

pub struct Table<'a> {
    pub sheet: &'a Sheet,
    pub titles: Vec<String>,
    /// Each column's headings from the top down, with merged cells filled in.
    pub headings: Vec<Vec<&'a str>>,
    /// The first row of headings, or of the body when there are none.
    pub top: usize,
    pub body: Range<usize>,
}

pub fn no_table(location: Location) -> Error {
    Error::input(
        Location {
            line: Some(1),
            ..location
        },
        msg!("error.no_table"),
        msg!("hint.no_table"),
    )
}

fn filled(sheet: &Sheet, row: usize) -> impl Iterator<Item = (usize, Cell)> + '_ {
    sheet
        .row(row)
        .iter()
        .copied()
        .enumerate()
        .filter(|(_, cell)| *cell != EMPTY)
}

fn numbers(sheet: &Sheet, row: usize) -> Vec<f64> {
    filled(sheet, row)
        .filter_map(|(_, cell)| sheet.value(cell).number())
        .collect()
}

/// "Tahun : 2022", or a sentence by itself.
fn is_title(sheet: &Sheet, row: usize) -> bool {
    let cells: Vec<(usize, &str)> = filled(sheet, row)
        .map(|(column, cell)| (column, sheet.text(cell)))
        .collect();
    let names_a_time = |key: &str, value: &str| {
        Meaning::of(key).has_any(&[Word::Year, Word::Month, Word::Date])
            && Stamp::whole(key, Hint::default()).is_none()
            && Stamp::whole(value, Hint::default()).is_some()
    };
    match cells[..] {
        [(_, first), ..] if first.starts_with("# ") => true,
        [(column, text)] => column == 0 || text.split(' ').count() > 3 || text.contains(':'),
        [(_, key), (_, value)] if names_a_time(key, value) => true,
        _ => {
            cells.len() <= 4
                && (cells
                    .iter()
                    .any(|(_, text)| text.ends_with(':') || text.starts_with(':'))
                    || cells[0].1.contains(": "))
        }
    }
}

/// The row that numbers the columns of an official form: 1, 2, 3 or (1), (2), (3).
fn is_numbering(sheet: &Sheet, row: usize) -> bool {
    let marks: Option<Vec<u32>> = filled(sheet, row)
        .map(|(_, cell)| {
            sheet
                .text(cell)
                .trim_matches(['(', ')', '[', ']', '-'])
                .parse()
                .ok()
        })
        .collect();
    let next_counts_on = row + 1 < sheet.height()
        && filled(sheet, row + 1)
            .next()
            .is_some_and(|(_, cell)| sheet.value(cell) == Value::Number(2.0));
    marks.is_some_and(|marks| marks.len() >= 3 && marks.iter().copied().eq(1..=marks.len() as u32))
        && sheet.cell(row, 0) != EMPTY
        && !next_counts_on
}

/// Years, or weeks or months that count up, as headings.
fn are_periods(numbers: &[f64]) -> bool {
    let years = numbers
        .iter()
        .all(|number| number.fract() == 0.0 && YEARS.contains(&(*number as u32)))
        && numbers
            .windows(2)
            .all(|pair| (pair[0] - pair[1]).abs() <= 10.0);
    let counts_up = |pair: &[f64]| {
        pair[1] == pair[0] + 1.0 || (pair[1] % 100.0 == 1.0 && pair[0] % 100.0 >= 4.0)
    };
    years || (numbers.len() >= 3 && numbers.windows(2).all(counts_up))
}

fn is_data(sheet: &Sheet, row: usize, heading: Option<usize>) -> bool {
    let numbers = numbers(sheet, row);
    let Some((first_column, first)) = filled(sheet, row).next() else {
        return false;
    };
    // Below a heading, a row of further headings leaves the first column empty or repeats it.
    let has_own_label = heading.is_some_and(|heading| {
        filled(sheet, heading)
            .next()
            .is_some_and(|(column, cell)| first_column <= column && cell != first && column == 0)
    });
    let starts_with_time = Stamp::whole(sheet.text(first), Hint::default()).is_some();
    let times = filled(sheet, row)
        .filter(|(_, cell)| Stamp::whole(sheet.text(*cell), Hint::default()).is_some())
        .count();
    let is_known_label = || {
        Meaning::of(sheet.text(first)).has_any(&[Word::Year, Word::Month, Word::Week, Word::Code])
            && !starts_with_time
    };
    match () {
        () if is_title(sheet, row) && !(has_own_label && starts_with_time) => false,
        () if numbers.is_empty() => {
            has_own_label
                && ((starts_with_time && times <= 2)
                    || filled(sheet, row).any(|(_, cell)| sheet.value(cell) == Value::Missing))
        }
        () if heading.is_some() && is_numbering(sheet, row) => false,
        () if !are_periods(&numbers) => true,
        () if has_own_label => {
            !(is_known_label()
                || (numbers.len() >= 3
                    && heading.is_some_and(|heading| filled(sheet, heading).count() < 3)))
        }
        () => heading.is_none() && first_column == 0 && starts_with_time && numbers.len() == 1,
    }
}

/// An empty heading belongs to the merged cell on its left, unless a heading above starts anew there.
fn headings<'a>(sheet: &'a Sheet, rows: &[usize], width: usize) -> Vec<Vec<&'a str>> {
    let mut columns = vec![Vec::new(); width];
    let mut starts_anew = vec![false; width];
    for (level, row) in rows.iter().copied().enumerate() {
        let mut current = EMPTY;
        for column in 0..width {
            let (own, has_lower) = (
                sheet.cell(row, column),
                rows[level + 1..]
                    .iter()
                    .any(|lower| sheet.cell(*lower, column) != EMPTY),
            );
            if own != EMPTY || starts_anew[column] || !has_lower {
                starts_anew[column] |= own != EMPTY && own != current;
                current = own;
            }
            if current != EMPTY && columns[column].last() != Some(&sheet.text(current)) {
                columns[column].push(sheet.text(current));
            }
        }
    }
    columns
}

fn table_from(sheet: &Sheet, from: usize) -> Option<Table<'_>> {
    let mut heading_rows: Vec<usize> = Vec::new();
    let mut start = None;
    for row in from..sheet.height().min(from + PREAMBLE) {
        let is_tags = filled(sheet, row).all(|(_, cell)| sheet.text(cell).starts_with('#'));
        if is_data(sheet, row, heading_rows.first().copied()) {
            start = Some(row);
            break;
        }
        if is_title(sheet, row)
            || (!heading_rows.is_empty() && (is_tags || is_numbering(sheet, row)))
        {
            continue;
        }
        // Narrow rows above the real headings are a preamble, such as "Kabupaten, Jember".
        let is_preamble = |earlier: &usize| {
            sheet.cell(*earlier, 0) != EMPTY
                && sheet.cell(row, 0) != EMPTY
                && sheet.cell(*earlier, 0) != sheet.cell(row, 0)
                && filled(sheet, *earlier).count() <= 2
        };
        if sheet.follows_gap(row)
            || heading_rows.len() == HEADING_ROWS
            || heading_rows.last().is_some_and(is_preamble)
        {
            heading_rows.clear();
        }
        heading_rows.push(row);
    }
    let start = start?;
    let top = heading_rows.first().copied().unwrap_or(start);
    // Another table begins where the first heading comes again.
    let key = filled(sheet, top)
        .next()
        .filter(|(_, cell)| top < start && sheet.value(*cell) == Value::Text);
    let again = key.and_then(|(column, cell)| {
        (start + 1..sheet.height())
            .find(|row| sheet.cell(*row, column) == cell && filled(sheet, *row).count() > 1)
    });
    let is_body = |row: &usize| !is_title(sheet, *row) && !numbers(sheet, *row).is_empty();
    let end = again.map_or(sheet.height(), |again| {
        (start..again).rfind(is_body).unwrap_or(start) + 1
    });
    let width = heading_rows
        .iter()
        .copied()
        .chain(start..end)
        .map(|row| sheet.row(row).len())
        .max()
        .unwrap_or(0);
    let titles = (from..start)
        .filter(|row| *row < top || is_title(sheet, *row))
        .map(|row| {
            filled(sheet, row)
                .map(|(_, cell)| sheet.text(cell))
                .collect::<Vec<_>>()
                .join(" ")
        });
    Some(Table {
        sheet,
        titles: titles
            .filter(|title| summary(title).is_none() || title.contains(' '))
            .collect(),
        headings: headings(sheet, &heading_rows, width),
        top,
        body: start..end,
    })
}

pub fn tables(sheet: &Sheet) -> Vec<Table<'_>> {
    let mut tables: Vec<Table<'_>> = Vec::new();
    while let Some(mut table) = table_from(sheet, tables.last().map_or(0, |last| last.body.end)) {
        // A heading repeated at a page break is still under the first title.
        if let Some(last) = tables
            .last()
            .filter(|_| Stamp::mentioned(&table.titles.join(" ; ")).0.is_empty())
        {
            table.titles.clone_from(&last.titles);
        }
        tables.push(table);
    }
    tables
}
