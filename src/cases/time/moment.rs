//! The complete time of one record.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::{
    interval::Interval,
    stamp::Stamp,
    weeks::{Week, Weeks},
};

/// A week of the year lies at most this many weeks from the end of its month. It is a rule of
/// thumb, with room for weeks that straddle two months.
const WEEKS_FROM_MONTH: i32 = 6;

/// A complete time, as one record states it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Moment {
    /// A date in the record's period.
    Dated {
        date: Date,
        /// How long the period is, if the record says so.
        interval: Option<Interval>,
    },
    /// A numbered week, whose dates depend on how the file numbers weeks.
    Week(Week),
}

impl Moment {
    /// A date, in a period of no stated length.
    pub fn on(date: Date) -> Self {
        Self::Dated {
            date,
            interval: None,
        }
    }

    /// The time that a stamp's finest part gives, if it has a year and there is such a time.
    /// `end` is the last day of the period, where the record has one.
    pub fn new(stamp: Stamp, end: Option<Stamp>) -> Option<Self> {
        let year = stamp.year?;

        if stamp.day.is_some() {
            let date = stamp.date()?;
            let end = end.and_then(Stamp::date);
            let up_to_end = end.and_then(|end| Interval::spanning(date, end));
            let interval = stamp.length.or(up_to_end);
            return Some(Self::Dated { date, interval });
        }

        if let Some(number) = stamp.week {
            let is_week_of_year = stamp.month.is_none_or(|month| can_lie_in(number, month));
            return is_week_of_year.then_some(Self::Week(Week { year, number }));
        }

        match (stamp.month, stamp.quarter) {
            (Some(month), _) => Self::first_of(year, month, Interval::Month),
            (None, Some(quarter)) => Self::first_of(year, 3 * quarter - 2, Interval::Quarter),
            (None, None) => Self::first_of(year, 1, Interval::Year),
        }
    }

    /// The period that begins with a month.
    fn first_of(year: i16, month: i8, interval: Interval) -> Option<Self> {
        Some(Self::Dated {
            date: Date::new(year, month, 1).ok()?,
            interval: Some(interval),
        })
    }

    /// A moment of the same sort, in the period that holds this date.
    pub fn moved_to(self, date: Date, weeks: Weeks) -> Self {
        match self {
            Self::Week(_) => Self::Week(weeks.week_with(date)),
            Self::Dated { interval, .. } => {
                let is_weekly = interval == Some(Interval::Week);
                let date = if is_weekly {
                    weeks.start_of_week_with(date)
                } else {
                    date
                };
                Self::Dated { date, interval }
            }
        }
    }

    /// How long the period is, if the record says so.
    pub fn interval(self) -> Option<Interval> {
        match self {
            Self::Dated { interval, .. } => interval,
            Self::Week(_) => Some(Interval::Week),
        }
    }

    /// The date, or the first day of a numbered week.
    pub fn start(self, weeks: Weeks) -> Date {
        match self {
            Self::Dated { date, .. } => date,
            Self::Week(week) => weeks.start(week),
        }
    }

    /// The numbering of weeks that these moments point to, if they do.
    pub fn numbering(moments: &[Self]) -> Option<Weeks> {
        let numbered = moments.iter().filter_map(|moment| match moment {
            Self::Week(week) => Some(*week),
            Self::Dated { .. } => None,
        });
        Weeks::inferred(&numbered.collect())
    }

    /// The interval of the moments that do not state one, from the steps between them.
    pub fn implied_interval(moments: &[Self]) -> Option<Interval> {
        // Numbered weeks state their interval, so the numbering plays no part.
        let open = moments.iter().filter(|moment| moment.interval().is_none());
        interval_of_steps(open.map(|moment| moment.start(Weeks::Mmwr)))
    }
}

/// The interval that these dates suggest, in whatever order and however often they come.
pub fn interval_of_steps(dates: impl Iterator<Item = Date>) -> Option<Interval> {
    let distinct: BTreeSet<Date> = dates.collect();
    let rising: Vec<Date> = distinct.into_iter().collect();
    Interval::between(&rising)
}

/// Whether a week of the year can lie in a month. "Week 2 of March" is not a week of the year.
fn can_lie_in(week: i8, month: i8) -> bool {
    // Three months have 13 weeks.
    let end_of_month = i32::from(month) * 13 / 3;
    let is_near = (i32::from(week) - end_of_month).abs() <= WEEKS_FROM_MONTH;

    let may_straddle_new_year = week >= 52 || (week == 1 && month == 12);
    is_near || may_straddle_new_year
}
