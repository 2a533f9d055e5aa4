//! Telling the rows at the top of a table apart: titles, headings and the first row of data.
//!
//! These are rules of thumb, from the forms and exports that health offices use.

use super::{
    sheet::{EMPTY, Sheet},
    value::Value,
};
use crate::cases::{
    time::{Hint, Stamp, YEARS},
    words::{Meaning, Word},
};

/// A lone cell of more words than this is a sentence, and not a merged heading.
const WORDS_OF_A_HEADING: usize = 3;

/// A title such as "Puskesmas : A, Tahun : 2022" has at most this many cells.
const CELLS_OF_A_TITLE: usize = 4;

/// Fewer numbers than this may count up by chance.
const SHORTEST_RUN: usize = 3;

/// Years that head neighbouring columns are at most this far apart.
const YEARS_APART: f64 = 10.0;

/// A row of data has at most this many times: the start and the end of its period.
const TIMES_OF_A_ROW: usize = 2;

/// Whether a row is a title: "Tahun : 2022", or a sentence by itself.
pub fn is_title(sheet: &Sheet, row: usize) -> bool {
    let texts: Vec<&str> = sheet.texts(row).collect();
    match texts[..] {
        [first, ..] if first.starts_with("# ") => true,
        [only] => {
            let is_at_margin = sheet.cell(row, 0) != EMPTY;
            is_at_margin || only.split(' ').count() > WORDS_OF_A_HEADING || only.contains(':')
        }
        [key, value] if names_a_time(key, value) => true,
        _ => texts.len() <= CELLS_OF_A_TITLE && has_key_and_value(&texts),
    }
}

/// Whether two cells are a word for a time and that time, as "Tahun" and "2022" are.
fn names_a_time(key: &str, value: &str) -> bool {
    let is_word_for_time = Meaning::of(key).has_any(&[Word::Year, Word::Month, Word::Date]);
    is_word_for_time && !is_time(key) && is_time(value)
}

/// Whether a colon stands between two of the cells, or within the first.
fn has_key_and_value(texts: &[&str]) -> bool {
    let has_colon_at_edge = |text: &&str| text.ends_with(':') || text.starts_with(':');
    texts.iter().any(has_colon_at_edge) || texts[0].contains(": ")
}

/// Whether a row tags the columns for programs, as `#date` and `#affected` do in HXL.
pub fn is_tags(sheet: &Sheet, row: usize) -> bool {
    sheet.texts(row).all(|text| text.starts_with('#'))
}

/// Whether a row numbers the columns of an official form: 1, 2, 3 or (1), (2), (3).
pub fn is_numbering(sheet: &Sheet, row: usize) -> bool {
    let mut count = 0;
    for text in sheet.texts(row) {
        count += 1;
        if text
            .trim_matches(['(', ')', '[', ']', '-'])
            .parse::<usize>()
            != Ok(count)
        {
            return false;
        }
    }

    // If the next row begins with 2, this is the first row of data, and only happens to count up.
    let next_counts_on = row + 1 < sheet.height() && begins_with_two(sheet, row + 1);
    count >= SHORTEST_RUN && sheet.cell(row, 0) != EMPTY && !next_counts_on
}

fn begins_with_two(sheet: &Sheet, row: usize) -> bool {
    let first = sheet.filled(row).next();
    first.is_some_and(|first| sheet.value(first.cell) == Value::Number(2.0))
}

/// Whether two rows both have something in the first column, and not the same.
pub fn begin_differently(sheet: &Sheet, upper: usize, lower: usize) -> bool {
    let above = sheet.cell(upper, 0);
    let below = sheet.cell(lower, 0);
    above != EMPTY && below != EMPTY && above != below
}

/// Whether a row is the first of a table's body. `heading` is the first row of headings above it.
pub fn is_data(sheet: &Sheet, row: usize, heading: Option<usize>) -> bool {
    let Some(first) = sheet.filled(row).next() else {
        return false;
    };
    let label = sheet.text(first.cell);
    let starts_with_time = is_time(label);

    // Below a heading, a row of further headings leaves the first column empty or repeats it.
    let has_own_label = heading.is_some_and(|heading| begin_differently(sheet, heading, row));
    if is_title(sheet, row) && !(has_own_label && starts_with_time) {
        return false;
    }

    // A row of data may lack its counts.
    let numbers: Vec<f64> = sheet.numbers(row).collect();
    if numbers.is_empty() {
        let times = sheet.texts(row).filter(|text| is_time(text)).count();
        let is_one_period = starts_with_time && times <= TIMES_OF_A_ROW;
        return has_own_label && (is_one_period || has_missing_mark(sheet, row));
    }

    if heading.is_some() && is_numbering(sheet, row) {
        return false;
    }
    if !could_be_periods(&numbers) {
        return true;
    }

    // The numbers could be the headings of periods, so the rest of the row must decide.
    let Some(heading) = heading else {
        return first.column == 0 && starts_with_time && numbers.len() == 1;
    };
    let heading_words = [Word::Year, Word::Month, Word::Week, Word::Code];
    let starts_with_heading = !starts_with_time && Meaning::of(label).has_any(&heading_words);
    let outgrows_heading =
        numbers.len() >= SHORTEST_RUN && sheet.filled(heading).count() < SHORTEST_RUN;
    has_own_label && !starts_with_heading && !outgrows_heading
}

fn has_missing_mark(sheet: &Sheet, row: usize) -> bool {
    sheet
        .row(row)
        .iter()
        .any(|cell| matches!(sheet.value(*cell), Value::Missing | Value::Unknown))
}

/// Whether numbers could be headings: years, or weeks or months that count up.
fn could_be_periods(numbers: &[f64]) -> bool {
    // A year may have its month or week as two decimals.
    let is_year = |number: &f64| {
        let is_whole_or_one_of_many = number.fract() == 0.0 || numbers.len() >= SHORTEST_RUN;
        is_whole_or_one_of_many && YEARS.contains(&(*number as u32))
    };
    let are_near = |pair: &[f64]| (pair[0] - pair[1]).abs() <= YEARS_APART;
    if numbers.iter().all(is_year) && numbers.windows(2).all(are_near) {
        return true;
    }

    numbers.len() >= SHORTEST_RUN && numbers.windows(2).all(|pair| follows(pair[0], pair[1]))
}

/// Whether one period's number follows another's. The last two digits may start again at 1, as
/// from 202352 to 202401, but not before a year's fourth quarter.
fn follows(before: f64, after: f64) -> bool {
    let starts_again = after % 100.0 == 1.0 && before % 100.0 >= 4.0;
    after == before + 1.0 || starts_again
}

/// Whether a text is a time, with no heading to help.
fn is_time(text: &str) -> bool {
    Stamp::parse(text, Hint::default()).is_some()
}
