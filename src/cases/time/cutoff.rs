//! The time at which a file ends or was exported.

use jiff::{ToSpan, civil::Date};

use super::{
    interval::Interval,
    moment::Moment,
    parse::{DoubtfulDate, Hint},
    stamp::Stamp,
    weeks::Weeks,
};

/// The value of `--until` or `--as-of`: a day, or a period that stands for its last day.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cutoff {
    /// As it was typed.
    pub text: String,
    moment: Moment,
}

impl Cutoff {
    /// Reads the value. The error says what is expected, in English like those of all flags.
    pub fn parse(text: &str) -> Result<Self, String> {
        let is_in_doubt = DoubtfulDate::parse(text).is_some();
        let stamp = Stamp::parse(text, Hint::default()).filter(|_| !is_in_doubt);

        match stamp.and_then(|stamp| Moment::new(stamp, None)) {
            Some(moment) => Ok(Self {
                text: text.to_owned(),
                moment,
            }),
            None => Err("write 2024-03-31, 2024-W13, 2024-03 or 2024".to_owned()),
        }
    }

    /// The first day of what it names.
    pub fn first_day(&self, weeks: Weeks) -> Date {
        self.moment.start(weeks)
    }

    /// The last day that is read, in a file that numbers its weeks so.
    pub fn last_day(&self, weeks: Weeks) -> Date {
        let interval = self.moment.interval().unwrap_or(Interval::Day);
        let next = self.moment.start(weeks).saturating_add(interval.step());
        next.saturating_sub(1.day())
    }
}
