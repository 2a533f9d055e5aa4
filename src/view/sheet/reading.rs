//! Reading a table's cell back as the values that it shows.

use super::value::Value;
use crate::{
    base::{bounds::Bounds, text::Locale},
    view::{Align, Cell},
};

/// What a cell holds: a value, an interval, or both, as in "2.1 (1.5 to 2.9)".
#[derive(Debug, PartialEq)]
pub struct Reading {
    pub value: Value,
    pub lower: Value,
    pub upper: Value,
}

impl Reading {
    /// Words are never taken for numbers, because a region may well be called "3201".
    pub fn of(cell: &Cell, align: Align, locale: Locale) -> Self {
        let shown = cell.plain();
        let numbers = match cell {
            Cell::Rounded(rounded) => Self::of_numbers(&rounded.exact, locale),
            Cell::Text(text) if align == Align::Right => Self::of_numbers(text, locale),
            Cell::Text(_) | Cell::Math(_) => None,
        };
        numbers.unwrap_or_else(|| Self::alone(Value::period(shown, locale)))
    }

    fn alone(value: Value) -> Self {
        Self {
            value,
            lower: Value::Empty,
            upper: Value::Empty,
        }
    }

    fn of_numbers(text: &str, locale: Locale) -> Option<Self> {
        if let Some(value) = number(text, locale) {
            return Some(Self::alone(value));
        }

        let (value, interval) = match text.split_once(" (") {
            Some((value, rest)) => (number(value, locale)?, rest.strip_suffix(')')?),
            None => (Value::Empty, text),
        };

        let between = locale.interval(Bounds::new(String::new(), String::new()));
        let (lower, upper) = interval.split_once(&between)?;
        Some(Self {
            value,
            lower: number(lower, locale)?,
            upper: number(upper, locale)?,
        })
    }
}

/// A number or a percentage.
fn number(text: &str, locale: Locale) -> Option<Value> {
    match text.strip_suffix('%') {
        Some(percent) => locale.read_number(percent).map(Value::Percent),
        None => locale.read_number(text).map(Value::Number),
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;
    use crate::base::text::Lang;

    fn read(text: &str, align: Align) -> Reading {
        Reading::of(&text.into(), align, Locale::terminal(Lang::Id))
    }

    #[test]
    fn an_estimate_is_parted_from_its_interval() {
        let expected = Reading {
            value: Value::Number(1787.5),
            lower: Value::Percent(-0.2),
            upper: Value::Percent(69.0),
        };
        assert_eq!(read("1.787,5 (-0,2% s.d. +69%)", Align::Right), expected);
    }

    #[test]
    fn bounds_and_names_stay_text() {
        assert_eq!(read("<1%", Align::Right).value, Value::text("<1%"));
        assert_eq!(read("3201", Align::Left).value, Value::text("3201"));
        assert_eq!(read("2024-W05", Align::Left).value, Value::text("2024-W05"));
    }

    #[test]
    fn days_and_months_are_dates() {
        for text in ["2024-03-05", "5 Maret 2024"] {
            assert_eq!(read(text, Align::Left).value, Value::Day(date(2024, 3, 5)));
        }
        for text in ["2024-03", "Maret 2024"] {
            assert_eq!(
                read(text, Align::Left).value,
                Value::Month(date(2024, 3, 1))
            );
        }
    }
}
