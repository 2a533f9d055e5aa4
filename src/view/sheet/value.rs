//! The values of a spreadsheet's cells.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use crate::base::text::{Locale, inert};

/// Spreadsheets know no earlier dates, and a later one is more likely a code.
const YEARS: RangeInclusive<i16> = 1901..=2200;

/// What stands in one cell of a spreadsheet.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Empty,
    Text(String),
    Number(f64),
    /// A number that is shown with a percent sign: 12 for 12%.
    Percent(f64),
    Day(Date),
    /// A month, by its first day.
    Month(Date),
}

impl Value {
    /// A number, or nothing if it is not finite.
    pub fn number(number: f64) -> Self {
        if number.is_finite() {
            Self::Number(number)
        } else {
            Self::Empty
        }
    }

    /// Text that stays text, whatever it looks like.
    pub fn text(text: &str) -> Self {
        if text.is_empty() {
            Self::Empty
        } else {
            Self::Text(inert(text))
        }
    }

    /// A day or a month if the text names one, and otherwise the text.
    pub fn period(text: &str, locale: Locale) -> Self {
        date(text, locale).unwrap_or_else(|| Self::text(text))
    }
}

/// A day or a month, written as a code or in the locale's words.
fn date(text: &str, locale: Locale) -> Option<Value> {
    let day = |year: &str, month: i8, day: &str| {
        let year = year.parse().ok().filter(|year| YEARS.contains(year))?;
        Date::new(year, month, day.parse().ok()?).ok()
    };
    let named = |name: &str| (1..=12).find(|month| locale.month(*month) == name);
    let numbered = |digits: &str| digits.parse().ok().filter(|_| digits.len() == 2);

    match text.split([' ', '-']).collect::<Vec<_>>()[..] {
        [year, month] if text.contains('-') => day(year, numbered(month)?, "1").map(Value::Month),
        [year, month, number] if !text.contains(' ') => {
            day(year, numbered(month)?, number).map(Value::Day)
        }
        [month, year] => day(year, named(month)?, "1").map(Value::Month),
        [number, month, year] => day(year, named(month)?, number).map(Value::Day),
        _ => None,
    }
}
