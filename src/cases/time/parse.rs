//! Reading the time in a cell or a heading.
//!
//! The words come first: names of months, and units with their numbers, as in "week 5". The
//! numbers that remain are then told apart by how many there are and how many digits each has.

use std::{ops::Range, slice};

use jiff::{Span, civil::Date};

use super::{
    interval::Interval,
    stamp::{Stamp, Unit, YEARS, month_named},
    trim::{bare, halves},
};
use crate::cases::words::{Meaning, Word, has_digit, tokens};

/// Excel counts days from the end of 1899.
const EXCEL_EPOCH: Date = Date::constant(1899, 12, 30);

/// The numbers that are taken as Excel's dates: those from 1954 to 2119.
const EXCEL_DAYS: Range<u32> = 20_000..80_000;

/// Words that stand within a time and add nothing, as in "minggu ke 5" and "1st".
const FILLERS: [&str; 8] = ["ke", "st", "nd", "rd", "th", "x", "epi", "sun"];

/// Whether the day or the month comes first in a date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 31/01/2024.
    Dmy,
    /// 01/31/2024.
    Mdy,
}

impl DateOrder {
    /// The order that `--date-order` calls so.
    pub(in crate::cases) fn named(name: &str) -> Option<Self> {
        [Self::Dmy, Self::Mdy]
            .into_iter()
            .find(|order| order.name() == name)
    }

    /// What `--date-order` calls it.
    pub(in crate::cases) fn name(self) -> &'static str {
        match self {
            Self::Dmy => "dmy",
            Self::Mdy => "mdy",
        }
    }
}

/// How to read what a text leaves open.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hint {
    /// What a bare number is.
    pub unit: Option<Unit>,
    /// Which of the first two numbers of a date is the day.
    pub order: Option<DateOrder>,
    /// Whether a date is the last day of its week.
    pub ends_week: bool,
    /// Whether the number in `13-Jan` is the day, and not the year.
    pub lacks_year: bool,
}

impl Hint {
    /// Only what a bare number is.
    pub fn of_unit(unit: Option<Unit>) -> Self {
        Self {
            unit,
            ..Self::default()
        }
    }
}

/// A time that was found in a text.
pub struct Found {
    pub stamp: Stamp,
    /// The words that are not about time, as "kasus" in "kasus_2019".
    pub rest: String,
}

impl Stamp {
    /// The time in a text that may also hold other words.
    pub fn find(text: &str, hint: Hint) -> Option<Found> {
        if let Some(stamp) = Self::of_range(text, hint) {
            let rest = String::new();
            return Some(Found { stamp, rest });
        }

        let tokens = tokens(bare(text));
        let pieces = Pieces::sort(&tokens, hint)?;
        let mut stamp = pieces.named.or(pieces.read_numbers()?);
        if stamp.is_empty() {
            return None;
        }
        if pieces.hint.ends_week {
            stamp = stamp.week_up_to();
        }

        let rest = pieces.rest.join(" ");
        Some(Found { stamp, rest })
    }

    /// The time in a text that holds a time and nothing else.
    pub fn parse(text: &str, hint: Hint) -> Option<Self> {
        let found = Self::find(text, hint)?;
        found.rest.is_empty().then_some(found.stamp)
    }

    /// Reads a period from its first and its last day, as in `2023-01-02/2023-01-08`.
    fn of_range(text: &str, hint: Hint) -> Option<Self> {
        let orders = match &hint.order {
            Some(order) => slice::from_ref(order),
            None => &[DateOrder::Dmy, DateOrder::Mdy],
        };

        // In the wrong order the two dates are hardly ever a period apart.
        for [first, last] in halves(text) {
            for &order in orders {
                let hint = Hint {
                    order: Some(order),
                    ..Hint::default()
                };
                let date = |text: &str| Self::parse(text, hint)?.date();

                if let Some(first) = date(first)
                    && let Some(length) =
                        date(last).and_then(|last| Interval::spanning(first, last))
                {
                    return Some(Self {
                        length: Some(length),
                        ..Self::of_date(first)
                    });
                }
            }
        }
        None
    }
}

/// The first two numbers of a date such as 03/04/2024, whose order is in doubt.
#[derive(Clone, Copy)]
pub struct DoubtfulDate {
    pub first: u32,
    pub second: u32,
}

impl DoubtfulDate {
    /// Reads a text of three numbers that does not begin with the year.
    pub fn parse(text: &str) -> Option<Self> {
        let tokens = tokens(bare(text));
        let [first, second, year] = tokens.as_slice() else {
            return None;
        };
        if first.len() > 2 || year.parse::<u32>().is_err() {
            return None;
        }

        Some(Self {
            first: first.parse().ok()?,
            second: second.parse().ok()?,
        })
    }
}

/// A number that no word explains.
#[derive(Clone, Copy)]
struct Number {
    value: u32,
    /// How long it is as written, with any leading zeros.
    digits: usize,
}

/// The tokens of a text, sorted by what they are.
#[derive(Default)]
struct Pieces<'a> {
    hint: Hint,
    /// The parts of the time that words name.
    named: Stamp,
    /// The unit that the next number has, after a word such as "week".
    announced: Option<Unit>,
    numbers: Vec<Number>,
    /// The words that are not about time.
    rest: Vec<&'a str>,
}

impl<'a> Pieces<'a> {
    /// Sorts the tokens. There is no result if they name an impossible time, or two months.
    fn sort(tokens: &'a [String], hint: Hint) -> Option<Self> {
        let mut pieces = Self {
            hint,
            ..Self::default()
        };

        for (at, token) in tokens.iter().enumerate() {
            if let Some(number) = pieces.as_number(token) {
                pieces.add_number(number)?;
            } else if let Some(month) = month_named(token) {
                pieces.add_month(month)?;
            } else if token == "m" && tokens.get(at + 1).is_some_and(|next| is_small_number(next)) {
                pieces.announced = Some(pieces.unit_of_m());
            } else {
                pieces.add_word(token);
            }
        }
        Some(pieces)
    }

    /// The token as a number. Quarters may be in Roman numerals.
    fn as_number(&self, token: &str) -> Option<Number> {
        let expects_quarter = self.announced.or(self.hint.unit) == Some(Unit::Quarter);
        let value = match token {
            "i" if expects_quarter => 1,
            "ii" if expects_quarter => 2,
            "iii" if expects_quarter => 3,
            "iv" if expects_quarter => 4,
            _ => token.parse().ok()?,
        };

        // "III" is as short as 3.
        let digits = if has_digit(token) { token.len() } else { 1 };
        Some(Number { value, digits })
    }

    /// A short number belongs to the unit before it. Any other is read later.
    fn add_number(&mut self, number: Number) -> Option<()> {
        match self.announced.take() {
            Some(unit) if number.digits <= 2 => {
                self.named = Stamp::of_part(unit, number.value)?.or(self.named);
            }
            _ => self.numbers.push(number),
        }
        Some(())
    }

    /// Takes a month that is named, unless another has been.
    fn add_month(&mut self, month: i8) -> Option<()> {
        if self.named.month.is_some_and(|earlier| earlier != month) {
            return None;
        }
        self.named.month = Some(month);
        Some(())
    }

    /// Takes a word that announces a unit, fills a gap, or is about something else.
    fn add_word(&mut self, word: &'a str) {
        let meaning = Meaning::of(word);
        if meaning.has(Word::End) && self.announced == Some(Unit::Week) {
            self.announced = None;
            self.hint.ends_week = true;
            return;
        }

        match Unit::named_by(meaning) {
            Some(unit @ (Unit::Week | Unit::Month | Unit::Quarter)) => self.announced = Some(unit),
            // A year is known by its digits.
            Some(Unit::Year) => self.announced = None,
            _ if FILLERS.contains(&word) => {}
            _ => self.rest.push(word),
        }
    }

    /// 2024M01 is a month to statistical offices; M1 is "minggu 1" to health offices.
    fn unit_of_m(&self) -> Unit {
        match self.hint.unit {
            Some(Unit::Date) | None if self.numbers.is_empty() => Unit::Week,
            Some(Unit::Date) | None => Unit::Month,
            Some(unit) => unit,
        }
    }

    /// The parts of the time that the bare numbers give, if they make sense as a time.
    fn read_numbers(&self) -> Option<Stamp> {
        match (self.numbers.as_slice(), self.named.month) {
            ([], _) => Some(Stamp::default()),
            (&[year], _) if year.digits == 4 && YEARS.contains(&year.value) => {
                Stamp::of_part(Unit::Year, year.value)
            }
            // 13-Jan in a column of days.
            (&[day], Some(_)) if day.digits <= 2 && self.hint.lacks_year => {
                Stamp::of_part(Unit::Day, day.value)
            }
            // Jan-24.
            (&[year], Some(_)) if year.digits == 2 => Stamp::of_part(Unit::Year, year.value),
            (&[first, second], Some(month)) => day_and_year(first, second, month as u32),
            (&[only], None) => self.one_number(only),
            (&[first, second], None) => self.two_numbers(first, second),
            (&[first, second, third], None) => self.three_numbers(first, second, third),
            _ => None,
        }
    }

    /// Reads 5 as the hint says, 45292 as Excel's date, and 202405 and 20240531 by their digits.
    fn one_number(&self, Number { value, digits }: Number) -> Option<Stamp> {
        match digits {
            1 | 2 if self.named.is_empty() => Stamp::of_part(self.hint.unit?, value),
            5 if self.hint.unit.is_some() && EXCEL_DAYS.contains(&value) => {
                let date = EXCEL_EPOCH.checked_add(Span::new().days(value)).ok()?;
                Some(Stamp::of_date(date))
            }
            6 if YEARS.contains(&(value / 100)) => self.part_of_year(value / 100, value % 100),
            8 if YEARS.contains(&(value / 10_000)) => {
                Stamp::of_numbers(value / 10_000, value / 100 % 100, value % 100)
            }
            _ => None,
        }
    }

    /// Reads 2024-05 and 05/2024.
    fn two_numbers(&self, first: Number, second: Number) -> Option<Stamp> {
        match (first.digits, second.digits) {
            (4, 1 | 2) => self.part_of_year(first.value, second.value),
            (1 | 2, 4) => self.part_of_year(second.value, first.value),
            _ => None,
        }
    }

    /// Reads 2024-01-31, 31/01/2024 and 01/31/24.
    fn three_numbers(&self, first: Number, second: Number, third: Number) -> Option<Stamp> {
        match (first.digits, second.digits, third.digits) {
            (4, 1 | 2, 1 | 2) => Stamp::of_numbers(first.value, second.value, third.value),
            (1 | 2, 1 | 2, 2 | 4) => {
                let day_first = Stamp::of_numbers(third.value, second.value, first.value);
                let month_first = Stamp::of_numbers(third.value, first.value, second.value);
                match self.hint.order {
                    Some(DateOrder::Dmy) => day_first,
                    Some(DateOrder::Mdy) => month_first,
                    None => day_first.or(month_first),
                }
            }
            _ => None,
        }
    }

    /// A year with one of its months, or with a week or a quarter if the hint says so.
    fn part_of_year(&self, year: u32, part: u32) -> Option<Stamp> {
        let unit = match self.hint.unit {
            Some(unit @ (Unit::Week | Unit::Quarter)) => unit,
            _ => Unit::Month,
        };
        Some(Stamp::of_part(Unit::Year, year)?.or(Stamp::of_part(unit, part)?))
    }
}

/// Reads the two numbers beside the name of a month: 2024 Jan 31, 31 Jan 2024 or Jan 31, 24.
fn day_and_year(first: Number, second: Number, month: u32) -> Option<Stamp> {
    match (first.digits, second.digits) {
        (4, 1 | 2) => Stamp::of_numbers(first.value, month, second.value),
        (1 | 2, 2 | 4) => Stamp::of_numbers(second.value, month, first.value),
        _ => None,
    }
}

/// Whether a token is a number of one or two digits.
fn is_small_number(token: &str) -> bool {
    token.len() <= 2 && token.parse::<u8>().is_ok()
}
