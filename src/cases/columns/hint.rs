//! Settling what one time leaves open by looking at all that stand with it: whether the day comes
//! first in 03/04/2024, and whether 202405 is a month or a week.

use std::collections::BTreeSet;

use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{excerpt, msg},
    },
    cases::{
        Account, Options,
        cells::Table,
        time::{DateOrder, DoubtfulDate, Hint, Interval, Stamp, Unit},
    },
};

/// A number above this is no month.
pub const LAST_MONTH: u32 = 12;

/// Texts that name fewer than one in so many of the months that they span are no months. Quarters
/// name one in three.
const MONTHS_PER_TEXT: usize = 3;

/// How these texts are to be read as times, or a refusal where two readings are possible. `named`
/// is the unit that their heading names.
pub fn settle<'t>(
    table: &Table<'_>,
    texts: impl Iterator<Item = &'t str> + Clone,
    named: Option<Unit>,
    options: &Options,
) -> Result<Hint> {
    let order = match options.date_order {
        Some(chosen) => Some(chosen),
        None => date_order(table, texts.clone())?,
    };

    let lacks_year = lack_years(texts.clone());

    let is_settled = matches!(named, Some(Unit::Week | Unit::Month | Unit::Quarter));
    let unit = if !is_settled && are_weeks(table, texts, order, options)? {
        Some(Unit::Week)
    } else {
        named
    };

    Ok(Hint {
        order,
        lacks_year,
        ..Hint::of_unit(unit)
    })
}

/// Whether texts such as `13-Jan` are days. Read as months of the years, days lie far apart.
pub fn lack_years<'t>(texts: impl Iterator<Item = &'t str>) -> bool {
    let as_day = Hint {
        lacks_year: true,
        ..Hint::default()
    };

    let mut months: BTreeSet<i32> = BTreeSet::new();
    let mut begin_with_number = true;
    for text in texts.filter(|text| text.contains(char::is_alphabetic)) {
        let is_day = |stamp: Stamp| stamp.year.is_none() && stamp.day.is_some();
        match (
            Stamp::parse(text, as_day),
            Stamp::parse(text, Hint::default()),
        ) {
            (Some(day), None) if is_day(day) => return true,
            (
                Some(day),
                Some(Stamp {
                    year: Some(year),
                    month: Some(month),
                    ..
                }),
            ) if is_day(day) => {
                months.insert(12 * i32::from(year) + i32::from(month));
                begin_with_number &= text.starts_with(|letter: char| letter.is_ascii_digit());
            }
            _ => {}
        }
    }

    // Jan-20, Jan-21 and Jan-22 may well be years.
    let (Some(first), Some(last)) = (months.first(), months.last()) else {
        return false;
    };
    let is_sparse = MONTHS_PER_TEXT * months.len() < (last - first + 1) as usize;
    is_sparse && (begin_with_number || months.len() > LAST_MONTH as usize)
}

/// Whether the day or the month comes first, if any of the texts is a date that raises the doubt.
fn date_order<'t>(
    table: &Table<'_>,
    mut texts: impl Iterator<Item = &'t str> + Clone,
) -> Result<Option<DateOrder>> {
    let dates: Vec<DoubtfulDate> = texts.clone().filter_map(DoubtfulDate::parse).collect();
    if dates.is_empty() {
        return Ok(None);
    }
    if let Some(order) = evident_order(&dates) {
        return Ok(Some(order));
    }

    // In dates such as 01/01/2024 the order makes no difference.
    if dates.iter().all(|date| date.first == date.second) {
        return Ok(Some(DateOrder::Dmy));
    }

    let example = texts.find(|text| DoubtfulDate::parse(text).is_some());
    Err(order_in_doubt(table, example.unwrap_or("")))
}

/// Says whether the day or the month was taken to come first, if that was in question.
pub fn note_order(table: &Table<'_>, order: Option<DateOrder>, account: &mut Account) {
    match order {
        Some(DateOrder::Dmy) => table.note(account, msg!("reading.day_first")),
        Some(DateOrder::Mdy) => table.note(account, msg!("reading.month_first")),
        None => {}
    }
}

/// The refusal of dates that can be read with the day or with the month first.
pub fn order_in_doubt(table: &Table<'_>, example: &str) -> Error {
    let message = msg!("error.date_order", example = excerpt(example, 30));
    table.refuse(message, msg!("hint.date_order"))
}

/// The order that the dates themselves show.
fn evident_order(dates: &[DoubtfulDate]) -> Option<DateOrder> {
    let mut first_is_day = dates.iter().any(|date| date.first > LAST_MONTH);
    let mut second_is_day = dates.iter().any(|date| date.second > LAST_MONTH);

    // The first of each month over several years cannot be the first days of each January. So in
    // more dates than a year has months, the number that never changes is the day.
    if !first_is_day && !second_is_day && dates.len() > LAST_MONTH as usize {
        first_is_day = dates.iter().all(|date| date.first == dates[0].first);
        second_is_day = dates.iter().all(|date| date.second == dates[0].second);
    }

    match (first_is_day, second_is_day) {
        (true, false) => Some(DateOrder::Dmy),
        (false, true) => Some(DateOrder::Mdy),
        _ => None,
    }
}

/// A text such as 202405 or 2024-05, read as a week.
struct PossibleWeek<'t> {
    text: &'t str,
    year: i16,
    number: i8,
}

/// Whether the texts that could be months or weeks are weeks.
fn are_weeks<'t>(
    table: &Table<'_>,
    texts: impl Iterator<Item = &'t str>,
    order: Option<DateOrder>,
    options: &Options,
) -> Result<bool> {
    let weeks: Vec<PossibleWeek<'_>> = texts
        .filter_map(|text| possible_week(text, order))
        .collect();
    let Some(first) = weeks.first() else {
        return Ok(false);
    };

    // One number that is too large for a month may be a slip.
    let beyond_months = weeks.iter().filter(|week| week.number as u32 > LAST_MONTH);
    if options.interval == Some(Interval::Week) || beyond_months.count() > 1 {
        return Ok(true);
    }

    // Six digits within one year may be its first months or its first weeks.
    let is_six_digits = first.text.len() == 6 && first.text.parse::<u32>().is_ok();
    let is_one_year = weeks.iter().all(|week| week.year == first.year);
    if is_six_digits && is_one_year && options.interval.is_none() {
        let message = msg!("error.week_or_month", example = first.text);
        return Err(table.refuse(message, msg!("hint.interval")));
    }
    Ok(false)
}

/// Reads a text as a week of a year, unless it has letters, which would leave no doubt.
fn possible_week(text: &str, order: Option<DateOrder>) -> Option<PossibleWeek<'_>> {
    if text.contains(char::is_alphabetic) {
        return None;
    }

    let as_week = Hint::of_unit(Some(Unit::Week));
    let stamp = Stamp::parse(text, Hint { order, ..as_week })?;
    Some(PossibleWeek {
        text,
        year: stamp.year?,
        number: stamp.week?,
    })
}
