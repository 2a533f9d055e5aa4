//! The age that a cell states.

use crate::cases::{
    people::Ages,
    words::{has_digit, is_among, says_any, tokens},
};

const DAYS_IN_YEAR: f64 = 365.25;

/// The words for each unit of age, with its length in years.
const UNITS: [(&str, f64); 4] = [
    ("t th thn tahun y yo yr yrs year years anos años", 1.0),
    ("b bl bln bulan m mo mos month months meses", 1.0 / 12.0),
    ("mg mgg minggu w wk week weeks", 7.0 / DAYS_IN_YEAR),
    ("h hr hari d day days dias", 1.0 / DAYS_IN_YEAR),
];

/// With fewer different ages than this, the numbers may stand for groups.
pub const FEWEST_AGES: usize = 8;

/// What a cell says of an age.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Age {
    Years(f64),
    Span(Ages),
}

/// The length in years of the unit that a text names.
pub fn unit_in(text: &str) -> Option<f64> {
    tokens(text).iter().find_map(|token| unit_named(token))
}

/// The same for one lower-case word.
pub fn unit_named(token: &str) -> Option<f64> {
    let unit = UNITS.iter().find(|(words, _)| is_among(token, words));
    unit.map(|(_, years)| *years)
}

/// Reads `7`, `1,5`, `8 bln`, `2 th 3 bl`, `5-14` or `45+`. A bare number is in units of `unit`
/// years.
pub fn parse(text: &str, unit: f64) -> Option<Age> {
    if !has_digit(text) {
        return None;
    }
    if let Some(span) = span(text) {
        return Some(Age::Span(span));
    }

    let mut years = 0.0;
    let mut rest = text.trim();
    while !rest.is_empty() {
        let (number, after) = rest.split_at(
            rest.find(|c: char| !"0123456789.,".contains(c))
                .unwrap_or(rest.len()),
        );
        let (word, next) = after.split_at(
            after
                .find(|c: char| c.is_ascii_digit())
                .unwrap_or(after.len()),
        );

        let number: f64 = number.replace(',', ".").parse().ok()?;
        let unit = if word.is_empty() {
            unit
        } else {
            unit_in(word)?
        };
        years += number * unit;
        rest = next;
    }
    Some(Age::Years(years))
}

/// Reads a span of ages.
fn span(text: &str) -> Option<Ages> {
    let words = tokens(text);
    let numbers: Vec<u8> = words.iter().filter_map(|word| word.parse().ok()).collect();
    let is_in_years = unit_in(&text.replace("s/d", "")).is_none_or(|unit| unit == 1.0);
    let is_range =
        text.contains(['-', '–']) || text.contains("s/d") || says_any(text, "to sd sampai");

    let ages = match numbers[..] {
        [_, oldest] if is_range && !is_in_years => Ages::new(0, oldest.saturating_sub(1) / 12),
        [youngest, oldest] if is_range => Ages::new(youngest, oldest),
        [limit] if text.contains("<=") || text.contains('≤') => Ages::new(0, limit),
        [_] if text.contains('<') && !is_in_years => Ages::new(0, 0),
        [limit] if text.contains('<') => Ages::new(0, limit.checked_sub(1)?),
        [limit] if text.contains(">=") || text.contains(['≥', '+']) => {
            Ages::new(limit, Ages::OLDEST)
        }
        [limit] if text.contains('>') => Ages::new(limit.checked_add(1)?, Ages::OLDEST),
        _ => return None,
    };
    (ages.youngest <= ages.oldest && ages.oldest <= Ages::OLDEST).then_some(ages)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ages_are_read_in_any_unit_and_as_spans() {
        let years = [
            ("7", 7.0),
            ("1,5", 1.5),
            ("6 bln", 0.5),
            ("2 th 3 bl", 2.25),
            ("30 Tahun", 30.0),
        ];
        for (text, expected) in years {
            assert_eq!(parse(text, 1.0), Some(Age::Years(expected)), "{text}");
        }

        let spans = [
            ("<1", "<1"),
            ("0-11 bln", "<1"),
            ("5 - 14 th", "5-14"),
            (">44", "45+"),
            ("60+", "60+"),
        ];
        for (text, expected) in spans {
            assert_eq!(span(text).unwrap().code(), expected, "{text}");
        }

        assert_eq!(parse("dewasa", 1.0), None);
        assert_eq!(parse("3 kg", 1.0), None);
    }
}
