//! The period that a title, a sheet's name or a file's name mentions among its other words.

use super::stamp::{Stamp, Unit, YEARS, month_named};
use crate::cases::words::{Meaning, Word, tokens};

/// Two years that are at most this many tokens apart are the ends of a span, as in
/// "2019 s/d 2023".
const SPAN_REACH: usize = 3;

/// The words for "up to", which make a month the end of a longer time.
const UP_TO: [&str; 4] = ["sd", "sampai", "hingga", "kumulatif"];

/// What a text says about the period of a table.
pub struct Mention {
    /// The one year, month, week and quarter that it names. Where it names several, there is none.
    pub stamp: Stamp,
    /// Whether it spans several months, but not the whole year.
    pub is_partial_year: bool,
}

impl Mention {
    /// Looks through a text for a period.
    pub fn of(text: &str) -> Self {
        let title = Title(tokens(text));

        let months = title.months();
        let is_span = months.len() > 1 || (!months.is_empty() && says_up_to(text, &title.0));
        let is_partial_year = is_span && months != [1, 12];
        let month = if is_partial_year {
            None
        } else {
            the_only(&months)
        };

        let parts = [
            (Unit::Year, title.year()),
            (Unit::Month, month),
            (Unit::Week, the_only(&title.numbers_after(Word::Week))),
            (Unit::Quarter, the_only(&title.numbers_after(Word::Quarter))),
        ];
        let stamps = parts
            .into_iter()
            .filter_map(|(unit, number)| Stamp::of_part(unit, number?));

        Self {
            stamp: Stamp::joined(stamps),
            is_partial_year,
        }
    }
}

/// The tokens of a title.
struct Title(Vec<String>);

/// A year in a title.
struct Year {
    /// Which token it is.
    at: usize,
    number: u32,
}

impl Title {
    /// The token at a position, if it is a number.
    fn number(&self, at: usize) -> Option<u32> {
        self.0.get(at)?.parse().ok()
    }

    /// The numbers that follow a word of this kind, as in "minggu 5" and "minggu ke 5".
    fn numbers_after(&self, unit: Word) -> Vec<u32> {
        let tokens = &self.0;
        let mut numbers = Vec::new();
        for at in 1..tokens.len() {
            let follows_ke = at > 1 && tokens[at - 1] == "ke";
            let word = if follows_ke {
                &tokens[at - 2]
            } else {
                &tokens[at - 1]
            };
            if let Some(number) = self.number(at)
                && Meaning::of(word).has(unit)
            {
                numbers.push(number);
            }
        }
        numbers
    }

    /// All numbers that could be years.
    fn years(&self) -> Vec<Year> {
        let mut years = Vec::new();
        for at in 0..self.0.len() {
            if let Some(number) = self.number(at)
                && YEARS.contains(&number)
            {
                years.push(Year { at, number });
            }
        }
        years
    }

    /// The only year, or else the one that is called a year, unless the title spans years.
    fn year(&self) -> Option<u32> {
        let years = self.years();
        let numbers: Vec<u32> = years.iter().map(|year| year.number).collect();
        if let Some(year) = the_only(&numbers) {
            return Some(year);
        }

        let spans_years = years
            .windows(2)
            .any(|pair| pair[1].at - pair[0].at <= SPAN_REACH && pair[0].number != pair[1].number);
        if spans_years {
            return None;
        }
        the_only(&self.numbers_after(Word::Year))
    }

    /// The months that are named or numbered, with none twice running.
    fn months(&self) -> Vec<u32> {
        let named = self.0.iter().filter_map(|token| month_named(token));
        let mut months: Vec<u32> = named.map(|month| month as u32).collect();

        // "2022-08" is a month, but "2022-08-31" is a date.
        for Year { at, .. } in self.years() {
            if let Some(month) = self.number(at + 1)
                && self.0[at + 1].len() == 2
                && self.number(at + 2).is_none()
            {
                months.push(month);
            }
        }
        months.extend(self.numbers_after(Word::Month));

        months.retain(|month| *month <= 12);
        months.dedup();
        months
    }
}

/// Whether the text says "up to", in a word or as the short "s/d" or "s.d".
fn says_up_to(text: &str, tokens: &[String]) -> bool {
    let lower = text.to_lowercase();
    let has_word = tokens.iter().any(|token| UP_TO.contains(&token.as_str()));
    has_word || lower.contains("s/d") || lower.contains("s.d")
}

/// The one number that all of these are.
fn the_only(numbers: &[u32]) -> Option<u32> {
    let first = *numbers.first()?;
    numbers
        .iter()
        .all(|number| *number == first)
        .then_some(first)
}
