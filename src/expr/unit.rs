//! Units of time.

use serde::Serialize;

use crate::base::text::{Message, msg};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum TimeUnit {
    Day,
    Week,
    Month,
    Year,
}

impl TimeUnit {
    pub const ALL: [Self; 4] = [Self::Day, Self::Week, Self::Month, Self::Year];

    pub fn days(self) -> f64 {
        match self {
            Self::Day => 1.0,
            Self::Week => 7.0,
            Self::Month => 365.25 / 12.0,
            Self::Year => 365.25,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Day => "day",
            Self::Week => "week",
            Self::Month => "month",
            Self::Year => "year",
        }
    }

    pub fn from_english(word: &str) -> Option<Self> {
        let singular = word.strip_suffix('s').unwrap_or(word);
        Self::ALL.into_iter().find(|unit| unit.name() == singular)
    }

    /// English or Indonesian.
    pub fn from_word(word: &str) -> Option<Self> {
        match word.to_lowercase().as_str() {
            "hari" => Some(Self::Day),
            "minggu" | "pekan" => Some(Self::Week),
            "bulan" => Some(Self::Month),
            "tahun" => Some(Self::Year),
            word => Self::from_english(word),
        }
    }

    pub fn singular(self) -> Message {
        msg!(["unit.day", "unit.week", "unit.month", "unit.year"][self as usize])
    }

    pub fn plural(self) -> Message {
        msg!(["unit.days", "unit.weeks", "unit.months", "unit.years"][self as usize])
    }

    /// "4 months".
    pub fn span(self, amount: f64) -> Message {
        msg!(
            "unit.span",
            amount = amount,
            unit = if amount == 1.0 {
                self.singular()
            } else {
                self.plural()
            }
        )
    }

    /// "day 36".
    pub fn moment(self, time: f64) -> Message {
        let time = if time >= 20.0 {
            time.round()
        } else {
            super::print::rounded(time, 3)
        };
        msg!(
            if time.fract() == 0.0 {
                "unit.moment"
            } else {
                "unit.moment_within"
            },
            unit = self.singular(),
            time = time
        )
    }
}
