//! Units of time.

use serde::Serialize;

use super::print::rounded;
use crate::base::text::{Message, msg};

/// The mean length of a year, with one leap day in four years.
const DAYS_IN_YEAR: f64 = 365.25;

/// From this time on, a moment is told in whole units. A rule of thumb: half a unit is then at
/// most a fortieth of the time.
const WHOLE_MOMENTS_FROM: f64 = 20.0;

/// The significant digits of an earlier moment.
const MOMENT_DIGITS: usize = 3;

/// The unit of a scenario's time, or of a duration in an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TimeUnit {
    /// A day.
    Day,
    /// Seven days.
    Week,
    /// A twelfth of a year.
    Month,
    /// 365.25 days.
    Year,
}

impl TimeUnit {
    /// Every unit, the shortest first.
    pub(crate) const ALL: [Self; 4] = [Self::Day, Self::Week, Self::Month, Self::Year];

    /// The unit's length in days. A month is a twelfth of a year.
    pub(crate) fn days(self) -> f64 {
        match self {
            Self::Day => 1.0,
            Self::Week => 7.0,
            Self::Month => DAYS_IN_YEAR / 12.0,
            Self::Year => DAYS_IN_YEAR,
        }
    }

    /// The English word, as files and JSON have it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Day => "day",
            Self::Week => "week",
            Self::Month => "month",
            Self::Year => "year",
        }
    }

    /// The unit that a lower-case English word names, in the singular or the plural.
    pub(crate) fn from_english(word: &str) -> Option<Self> {
        let singular = word.strip_suffix('s').unwrap_or(word);
        Self::ALL.into_iter().find(|unit| unit.name() == singular)
    }

    /// The unit that an English or Indonesian word names, in either case.
    pub(crate) fn from_word(word: &str) -> Option<Self> {
        match word.to_lowercase().as_str() {
            "hari" => Some(Self::Day),
            "minggu" | "pekan" => Some(Self::Week),
            "bulan" => Some(Self::Month),
            "tahun" => Some(Self::Year),
            word => Self::from_english(word),
        }
    }

    /// "day", for the reader's language.
    pub(crate) fn singular(self) -> Message {
        match self {
            Self::Day => msg!("unit.day"),
            Self::Week => msg!("unit.week"),
            Self::Month => msg!("unit.month"),
            Self::Year => msg!("unit.year"),
        }
    }

    /// "days", for the reader's language.
    pub(crate) fn plural(self) -> Message {
        match self {
            Self::Day => msg!("unit.days"),
            Self::Week => msg!("unit.weeks"),
            Self::Month => msg!("unit.months"),
            Self::Year => msg!("unit.years"),
        }
    }

    /// The singular or the plural, whichever goes with the amount.
    pub(crate) fn word_for(self, amount: f64) -> Message {
        if amount == 1.0 {
            self.singular()
        } else {
            self.plural()
        }
    }

    /// A length of time: "4 months".
    pub(crate) fn span(self, amount: f64) -> Message {
        msg!("unit.span", amount = amount, unit = self.word_for(amount))
    }

    /// A point in time: "day 36".
    pub(crate) fn moment(self, time: f64) -> Message {
        let time = if time >= WHOLE_MOMENTS_FROM {
            time.round()
        } else {
            rounded(time, MOMENT_DIGITS)
        };

        let key = if time.fract() == 0.0 {
            "unit.moment"
        } else {
            "unit.moment_within"
        };
        msg!(key, unit = self.singular(), time = time)
    }
}
