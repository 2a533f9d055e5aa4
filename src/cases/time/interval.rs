//! How long the period of one count is.

use jiff::{Span, ToSpan, civil::Date};
use serde::Serialize;

use crate::base::text::{Message, msg};

/// The mean length of a year, with a leap day in every fourth.
const DAYS_IN_YEAR: f64 = 365.25;

/// The length of time that one count covers. The shorter ones compare as less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Interval {
    /// One day.
    Day,
    /// Seven days.
    Week,
    /// A calendar month.
    Month,
    /// Three calendar months, from January, April, July or October.
    Quarter,
    /// A calendar year.
    Year,
}

impl Interval {
    /// The interval that `--interval` calls so.
    pub(in crate::cases) fn named(name: &str) -> Option<Self> {
        [
            Self::Day,
            Self::Week,
            Self::Month,
            Self::Quarter,
            Self::Year,
        ]
        .into_iter()
        .find(|interval| interval.name() == name)
    }

    /// What `--interval` calls it.
    pub(in crate::cases) fn name(self) -> &'static str {
        match self {
            Self::Day => "day",
            Self::Week => "week",
            Self::Month => "month",
            Self::Quarter => "quarter",
            Self::Year => "year",
        }
    }

    /// The mean length in days.
    pub fn days(self) -> f64 {
        match self {
            Self::Day => 1.0,
            Self::Week => 7.0,
            Self::Month => DAYS_IN_YEAR / 12.0,
            Self::Quarter => DAYS_IN_YEAR / 4.0,
            Self::Year => DAYS_IN_YEAR,
        }
    }

    /// How many periods a year has, without a leap day or a week 53.
    pub fn per_year(self) -> usize {
        match self {
            Self::Day => 365,
            Self::Week => 52,
            Self::Month => 12,
            Self::Quarter => 4,
            Self::Year => 1,
        }
    }

    /// The nearest whole number of periods in so many days, and at least one.
    pub fn periods_in(self, days: f64) -> usize {
        ((days / self.days()).round() as usize).max(1)
    }

    /// The length in calendar months, for the intervals that are made of them.
    pub(super) fn months(self) -> Option<i8> {
        match self {
            Self::Day | Self::Week => None,
            Self::Month => Some(1),
            Self::Quarter => Some(3),
            Self::Year => Some(12),
        }
    }

    /// The time from the start of one period to that of the next.
    pub(in crate::cases) fn step(self) -> Span {
        match self.months() {
            Some(months) => i32::from(months).months(),
            None => (self.days() as i32).days(),
        }
    }

    /// The word for one period.
    pub fn singular(self) -> Message {
        match self {
            Self::Day => msg!("unit.day"),
            Self::Week => msg!("unit.week"),
            Self::Month => msg!("unit.month"),
            Self::Quarter => msg!("unit.quarter"),
            Self::Year => msg!("unit.year"),
        }
    }

    /// The word for several periods.
    pub fn plural(self) -> Message {
        match self {
            Self::Day => msg!("unit.days"),
            Self::Week => msg!("unit.weeks"),
            Self::Month => msg!("unit.months"),
            Self::Quarter => msg!("unit.quarters"),
            Self::Year => msg!("unit.years"),
        }
    }

    /// A number of periods in words, such as "3 weeks".
    pub fn span(self, count: usize) -> Message {
        let unit = if count == 1 {
            self.singular()
        } else {
            self.plural()
        };
        msg!("unit.span", amount = count, unit = unit)
    }

    /// The interval of a period that runs from one date to another. The ranges leave room for an
    /// end that is the period's last day or the next one's first, and for uneven periods.
    pub(super) fn spanning(start: Date, end: Date) -> Option<Self> {
        match days_between(start, end) {
            0 => Some(Self::Day),
            5..=9 => Some(Self::Week),
            27..=31 => Some(Self::Month),
            88..=92 => Some(Self::Quarter),
            363..=371 => Some(Self::Year),
            _ => None,
        }
    }

    /// The interval that the steps between these rising dates suggest.
    pub(in crate::cases) fn between(dates: &[Date]) -> Option<Self> {
        match dates {
            [] => return None,
            // A date by itself can only be told as the first of a month.
            [only] => return (only.day() == 1).then_some(Self::Month),
            _ => {}
        }

        let mut steps: Vec<i64> = dates
            .windows(2)
            .map(|pair| days_between(pair[0], pair[1]))
            .collect();
        steps.sort_unstable();

        // Absent periods make steps longer, so the lower quartile is taken as the usual step.
        let usual = steps[steps.len() / 4];
        let median = steps[steps.len() / 2];
        match usual {
            1 => Some(Self::Day),
            6..=8 => Some(Self::Week),
            // Only February has 28 days, so these are periods of four weeks and not months.
            28 if dates.len() > 3 && median == 28 => None,
            26..=35 => Some(Self::Month),
            89..=92 => Some(Self::Quarter),
            364..=366 => Some(Self::Year),
            _ => None,
        }
    }
}

/// The days from one date to another, which are negative if the second is the earlier.
pub fn days_between(from: Date, to: Date) -> i64 {
    to.duration_since(from).as_hours() / 24
}
