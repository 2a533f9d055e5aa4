//! Periods, and the unbroken timeline that a file's times lie on.

use std::collections::{BTreeSet, HashMap};

use jiff::{
    ToSpan,
    civil::{Date, Weekday},
};
use serde::Serialize;

use super::stamp::Stamp;
use crate::base::text::{Locale, Message, msg, say};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Interval {
    Day,
    Week,
    Month,
    Quarter,
    Year,
}

impl Interval {
    pub fn days(self) -> f64 {
        [1.0, 7.0, 365.25 / 12.0, 365.25 / 4.0, 365.25][self as usize]
    }

    pub fn per_year(self) -> usize {
        [365, 52, 12, 4, 1][self as usize]
    }

    pub fn singular(self) -> Message {
        msg!(
            [
                "unit.day",
                "unit.week",
                "unit.month",
                "unit.quarter",
                "unit.year"
            ][self as usize]
        )
    }

    pub fn plural(self) -> Message {
        msg!(
            [
                "unit.days",
                "unit.weeks",
                "unit.months",
                "unit.quarters",
                "unit.years"
            ][self as usize]
        )
    }

    pub fn span(self, count: usize) -> Message {
        msg!(
            "unit.span",
            amount = count,
            unit = if count == 1 {
                self.singular()
            } else {
                self.plural()
            }
        )
    }

    fn months(self) -> Option<i8> {
        [None, None, Some(1), Some(3), Some(12)][self as usize]
    }

    /// What the steps between these rising dates suggest.
    fn between(dates: &[Date]) -> Option<Self> {
        let mut gaps: Vec<i64> = dates
            .windows(2)
            .map(|pair| days_between(pair[0], pair[1]))
            .collect();
        gaps.sort_unstable();
        let usual = gaps
            .get(gaps.len() / 4)
            .copied()
            .unwrap_or(if dates.first()?.day() == 1 { 30 } else { 0 });
        match usual {
            1 => Some(Self::Day),
            6..=8 => Some(Self::Week),
            28 if dates.len() > 3 && gaps[gaps.len() / 2] == 28 => None,
            26..=35 => Some(Self::Month),
            89..=92 => Some(Self::Quarter),
            364..=366 => Some(Self::Year),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Weeks {
    /// From Sunday, as Indonesia appears to number them
    Mmwr,
    /// From Monday
    Iso,
}

impl Weeks {
    /// In both, week 1 is the week that holds the 4th of January.
    fn start(self, year: i16, week: i8) -> Date {
        let fourth = Date::new(year, 1, 4).unwrap_or_default();
        let first_day = if self == Self::Iso {
            Weekday::Monday
        } else {
            Weekday::Sunday
        };
        fourth.saturating_add(
            (7 * (i32::from(week) - 1) - i32::from(fourth.weekday().since(first_day))).days(),
        )
    }

    fn has_53(self, year: i16) -> bool {
        self.start(year, 53) < self.start(year + 1, 1)
    }

    /// The numbering that the years with a week 53, and those without, point to.
    fn inferred(seen: &BTreeSet<(i16, i8)>) -> Option<Self> {
        let score = |weeks: Self| -> i32 {
            let with = seen
                .iter()
                .filter(|(year, week)| *week == 53 && weeks.has_53(*year))
                .count();
            let without = seen
                .iter()
                .filter(|(year, week)| {
                    *week == 52
                        && !seen.contains(&(*year, 53))
                        && seen.contains(&(year + 1, 1))
                        && !weeks.has_53(*year)
                })
                .count();
            (3 * with + without) as i32
        };
        [(Self::Mmwr, Self::Iso), (Self::Iso, Self::Mmwr)]
            .into_iter()
            .find(|(one, other)| score(*one) > score(*other))
            .map(|(one, _)| one)
    }
}

pub fn days_between(from: Date, to: Date) -> i64 {
    to.duration_since(from).as_hours() / 24
}

/// A complete time, as one record states it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Moment {
    /// A date, and how long its period is if the record says so.
    Dated(Date, Option<Interval>),
    Week(i16, i8),
}

impl Moment {
    pub fn new(stamp: Stamp, end: Option<Stamp>) -> Option<Self> {
        let date = |stamp: Stamp| Date::new(stamp.year?, stamp.month?, stamp.day?).ok();
        let first_of = |month: i8, interval: Interval| {
            Some(Self::Dated(
                Date::new(stamp.year?, month, 1).ok()?,
                Some(interval),
            ))
        };
        match stamp {
            Stamp { day: Some(_), .. } => {
                let start = date(stamp)?;
                let length = end
                    .and_then(date)
                    .map(|end| match days_between(start, end) {
                        0 => Some(Interval::Day),
                        5..=9 => Some(Interval::Week),
                        27..=31 => Some(Interval::Month),
                        88..=92 => Some(Interval::Quarter),
                        363..=371 => Some(Interval::Year),
                        _ => None,
                    });
                Some(Self::Dated(start, length.flatten()))
            }
            // "Week 2 of March" is not a week of the year.
            Stamp {
                week: Some(week),
                month: Some(month),
                ..
            } if (i32::from(week) - i32::from(month) * 13 / 3).abs() > 6
                && week < 52
                && !(week == 1 && month == 12) =>
            {
                None
            }
            Stamp {
                week: Some(week), ..
            } => Some(Self::Week(stamp.year?, week)),
            Stamp {
                month: Some(month), ..
            } => first_of(month, Interval::Month),
            Stamp {
                quarter: Some(quarter),
                ..
            } => first_of(3 * quarter - 2, Interval::Quarter),
            _ => first_of(1, Interval::Year),
        }
    }

    pub fn interval(self) -> Option<Interval> {
        match self {
            Self::Dated(_, interval) => interval,
            Self::Week(..) => Some(Interval::Week),
        }
    }

    pub fn start(self, weeks: Weeks) -> Date {
        match self {
            Self::Dated(date, _) => date,
            Self::Week(year, week) => weeks.start(year, week),
        }
    }

    /// The interval of the moments that do not state one.
    pub fn implied_interval(moments: &[Self]) -> Option<Interval> {
        let dates: BTreeSet<Date> = moments
            .iter()
            .filter(|moment| moment.interval().is_none())
            .map(|moment| moment.start(Weeks::Mmwr))
            .collect();
        Interval::between(&dates.into_iter().collect::<Vec<_>>())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    pub start: Date,
    pub year: i16,
    /// Its place in the year, from 1.
    pub number: i16,
}

impl Period {
    fn starting(start: Date, interval: Interval) -> Self {
        // A week belongs to the year of its fourth day.
        let middle = if interval == Interval::Week {
            start.saturating_add(3.days())
        } else {
            start
        };
        let number = match interval.months() {
            Some(months) => i16::from((start.month() - 1) / months + 1),
            None => (middle.day_of_year() - 1) / interval.days() as i16 + 1,
        };
        Self {
            start,
            year: middle.year(),
            number,
        }
    }
}

/// How a file numbers its weeks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numbering {
    pub weeks: Weeks,
    /// Whether the file shows it or the user chose it. If not, it is assumed.
    pub is_known: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Timeline {
    pub interval: Interval,
    /// The numbering of a file that numbers its weeks, and whether the file itself shows it.
    #[deprecated = "scaffolding: use numbering, as in numbering.map(|numbering| numbering.weeks)"]
    pub weeks: Option<(Weeks, bool)>,
    /// How the weeks are numbered, if the file numbers them.
    pub numbering: Option<Numbering>,
    pub periods: Vec<Period>,
}

impl Timeline {
    /// Also gives each moment's position on the timeline.
    pub fn new(
        moments: &[Moment],
        interval: Interval,
        chosen: Option<Weeks>,
    ) -> (Self, HashMap<Moment, usize>) {
        let numbered: BTreeSet<(i16, i8)> = moments
            .iter()
            .filter_map(|moment| {
                if let Moment::Week(year, week) = moment {
                    Some((*year, *week))
                } else {
                    None
                }
            })
            .collect();
        let known = chosen.or_else(|| Weeks::inferred(&numbered));
        let weeks = known.unwrap_or(Weeks::Mmwr);
        let mut timeline = Self {
            interval,
            weeks: (!numbered.is_empty()).then_some((weeks, known.is_some())),
            numbering: (!numbered.is_empty()).then_some(Numbering {
                weeks,
                is_known: known.is_some(),
            }),
            periods: Vec::new(),
        };
        let dates: Vec<Date> = moments
            .iter()
            .map(|moment| moment.start(weeks))
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let keeps_own_weeks =
            numbered.is_empty() && Interval::between(&dates) == Some(Interval::Week);
        let period_of = |moment: &Moment| match (*moment, interval.months()) {
            (Moment::Week(year, week), _) => Period {
                start: weeks.start(year, week),
                year,
                number: week.into(),
            },
            (Moment::Dated(date, _), Some(months)) => Period::starting(
                Date::new(date.year(), (date.month() - 1) / months * months + 1, 1).unwrap_or(date),
                interval,
            ),
            (Moment::Dated(date, _), None) if interval == Interval::Day || keeps_own_weeks => {
                Period::starting(date, interval)
            }
            (Moment::Dated(date, _), None) => Period::starting(
                date.saturating_sub(
                    i32::from(date.weekday().since(weeks.start(2000, 1).weekday())).days(),
                ),
                interval,
            ),
        };
        let key = |period: &Period| (period.start, period.year);
        let mut seen: Vec<Period> = moments.iter().map(period_of).collect();
        seen.sort_by_key(key);
        seen.dedup();
        for period in seen {
            // Weeks that restart with each year have a step of eight or nine days, which is no gap.
            let slack = if interval == Interval::Week { 4 } else { 1 };
            while let Some(next) = timeline
                .periods
                .last()
                .map(|last| timeline.after(*last))
                .filter(|next| days_between(next.start, period.start) >= slack)
            {
                timeline.periods.push(next);
            }
            timeline.periods.push(period);
        }
        let position = |moment: &Moment| {
            timeline
                .periods
                .binary_search_by_key(&key(&period_of(moment)), key)
                .unwrap_or(0)
        };
        let positions = moments
            .iter()
            .map(|moment| (*moment, position(moment)))
            .collect();
        (timeline, positions)
    }

    pub fn after(&self, period: Period) -> Period {
        let step = self
            .interval
            .months()
            .map_or((self.interval.days() as i32).days(), |months| {
                i32::from(months).months()
            });
        Period::starting(period.start.saturating_add(step), self.interval)
    }

    /// The period at a position, also past the end.
    pub fn period(&self, at: usize) -> Period {
        let known = at.min(self.periods.len() - 1);
        (known..at).fold(self.periods[known], |period, _| self.after(period))
    }

    /// The years that have a week 53 which their numbering does not know.
    pub fn odd_years(&self) -> Vec<i16> {
        self.periods
            .iter()
            .filter(|period| {
                period.number == 53
                    && self
                        .weeks
                        .is_some_and(|(weeks, _)| !weeks.has_53(period.year))
            })
            .map(|period| period.year)
            .collect()
    }

    /// The position of the same period of another year. Week 53 falls back on week 52.
    pub fn same_in(&self, period: Period, year: i16) -> Option<usize> {
        let find = |number: i16| {
            self.periods
                .binary_search_by_key(&(year, number), |period| (period.year, period.number))
                .ok()
        };
        find(period.number).or_else(|| {
            (period.number as usize > self.interval.per_year())
                .then(|| find(period.number - 1))
                .flatten()
        })
    }

    /// For programs: 2024-01-31, 2024-W05, 2024-01, 2024-Q1 or 2024.
    pub fn code(&self, at: usize) -> String {
        let Period {
            start,
            year,
            number,
        } = self.period(at);
        match self.interval {
            Interval::Week if self.weeks.is_some() => format!("{year}-W{number:02}"),
            Interval::Day | Interval::Week => start.to_string(),
            Interval::Month => format!("{year}-{number:02}"),
            Interval::Quarter => format!("{year}-Q{number}"),
            Interval::Year => year.to_string(),
        }
    }

    /// For people.
    pub fn name(&self, at: usize, locale: Locale) -> String {
        let Period {
            start,
            year,
            number,
        } = self.period(at);
        match self.interval {
            Interval::Day => locale.date(start),
            Interval::Week if self.weeks.is_some() => say!(
                locale,
                "period.week",
                number = number.to_string(),
                year = year.to_string()
            ),
            Interval::Week => say!(locale, "period.week_from", date = start),
            Interval::Month => format!("{} {year}", locale.month(start.month())),
            Interval::Quarter => say!(
                locale,
                "period.quarter",
                number = number.to_string(),
                year = year.to_string()
            ),
            Interval::Year => year.to_string(),
        }
    }
}
