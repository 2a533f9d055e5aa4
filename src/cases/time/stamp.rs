//! A time as a cell, a heading or a title states it, which may be only in part.

use std::ops::RangeInclusive;

use jiff::{ToSpan, civil::Date};

use super::interval::Interval;
use crate::cases::words::{Meaning, Word};

/// The numbers that are taken as years when they are written in full.
pub const YEARS: RangeInclusive<u32> = 1900..=2200;

/// The names of each month in Indonesian and English, with short forms and common misspellings.
const MONTHS: [&str; 12] = [
    "januari january jan",
    "februari february pebruari febuari feb peb febr",
    "maret march mar mrt",
    "april apr",
    "mei may",
    "juni june jun",
    "juli july jul",
    "agustus august agu agt ags agst agus agust aug",
    "september sep sept",
    "oktober october okt oct",
    "november nopember nov nop",
    "desember december des dec",
];

/// The number of the month that a lower-case word names, from 1.
pub fn month_named(token: &str) -> Option<i8> {
    let is_named = |names: &&str| names.split(' ').any(|name| name == token);
    let index = MONTHS.iter().position(is_named)?;
    Some(index as i8 + 1)
}

/// What a number in a time stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Year,
    Quarter,
    Month,
    Week,
    Day,
    /// A time of no stated length. A small number by itself is then the day of a month.
    Date,
}

impl Unit {
    /// The unit that a heading names. Of several, a part of the year wins: "year_week" holds weeks.
    pub fn named_by(meaning: Meaning) -> Option<Self> {
        let ranked = [
            (Word::Week, Self::Week),
            (Word::Month, Self::Month),
            (Word::Quarter, Self::Quarter),
            (Word::Year, Self::Year),
            (Word::Day, Self::Day),
            (Word::Date, Self::Date),
        ];
        let (_, unit) = ranked.into_iter().find(|(word, _)| meaning.has(*word))?;
        Some(unit)
    }
}

/// The parts of a time that are known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stamp {
    pub year: Option<i16>,
    pub quarter: Option<i8>,
    pub month: Option<i8>,
    /// The week of the year.
    pub week: Option<i8>,
    /// The day of the month.
    pub day: Option<i8>,
    /// How long the period from that day is, if the text says so.
    pub length: Option<Interval>,
}

impl Stamp {
    /// The year, month and day of a date.
    pub fn of_date(date: Date) -> Self {
        Self {
            year: Some(date.year()),
            month: Some(date.month()),
            day: Some(date.day()),
            ..Self::default()
        }
    }

    /// A date from its three numbers, if the calendar has such a day.
    pub(super) fn of_numbers(year: u32, month: u32, day: u32) -> Option<Self> {
        let date = Date::new(full_year(year)?, up_to(12, month)?, up_to(31, day)?).ok()?;
        Some(Self::of_date(date))
    }

    /// One part of a time, if the number is possible for it.
    pub(super) fn of_part(unit: Unit, number: u32) -> Option<Self> {
        let mut stamp = Self::default();
        match unit {
            Unit::Year => stamp.year = Some(full_year(number)?),
            Unit::Quarter => stamp.quarter = Some(up_to(4, number)?),
            Unit::Month => stamp.month = Some(up_to(12, number)?),
            Unit::Week => stamp.week = Some(up_to(53, number)?),
            Unit::Day | Unit::Date => stamp.day = Some(up_to(31, number)?),
        }
        Some(stamp)
    }

    /// The date, if year, month and day are all known and the calendar has such a day.
    pub fn date(self) -> Option<Date> {
        Date::new(self.year?, self.month?, self.day?).ok()
    }

    /// The week that ends on this date. Any other time stays as it is.
    pub(super) fn week_up_to(self) -> Self {
        let Some(last) = self.date().filter(|_| self.length.is_none()) else {
            return self;
        };
        Self {
            length: Some(Interval::Week),
            ..Self::of_date(last.saturating_sub(6.days()))
        }
    }

    /// Whether no part is known.
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// Whether any part but the year is known.
    pub fn is_finer_than_a_year(self) -> bool {
        !Self { year: None, ..self }.is_empty()
    }

    /// Whether this time has every part that the other has, as May 2024 has of 2024.
    pub fn lies_within(self, other: Self) -> bool {
        other.or(self) == self
    }

    /// This one's parts, and the other's where this has none.
    pub fn or(self, other: Self) -> Self {
        Self {
            year: self.year.or(other.year),
            quarter: self.quarter.or(other.quarter),
            month: self.month.or(other.month),
            week: self.week.or(other.week),
            day: self.day.or(other.day),
            length: self.length.or(other.length),
        }
    }

    /// Each part from the first of the stamps that has it.
    pub fn joined(stamps: impl IntoIterator<Item = Self>) -> Self {
        stamps.into_iter().fold(Self::default(), Self::or)
    }
}

/// The number, if it lies between 1 and `most`.
fn up_to(most: u32, number: u32) -> Option<i8> {
    (1..=most).contains(&number).then_some(number as i8)
}

/// The year that a number stands for. Two digits mean a year from 1970 to 2069.
fn full_year(number: u32) -> Option<i16> {
    match number {
        0..=69 => Some(2000 + number as i16),
        70..=99 => Some(1900 + number as i16),
        _ => YEARS.contains(&number).then_some(number as i16),
    }
}
