//! Periods, and the unbroken timeline that a file's times lie on.

use std::collections::HashMap;

use jiff::{ToSpan, civil::Date};

use super::{
    interval::{Interval, days_between},
    moment::{Moment, interval_of_steps},
    weeks::Weeks,
};
use crate::base::text::{Locale, say};

/// A week is absent only if at least this many of its days are. Weeks that restart with each year
/// have a step of eight or nine days, which is no gap.
const DAYS_OF_AN_ABSENT_WEEK: i64 = 4;

/// The time that one count covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    /// Its first day.
    pub start: Date,
    /// The year to which it belongs. A week may begin in the year before.
    pub year: i16,
    /// Its place in the year, from 1.
    pub number: i16,
}

impl Period {
    /// The period of this length that begins on a date.
    fn starting(start: Date, interval: Interval) -> Self {
        // A week belongs to the year of its fourth day.
        let deciding_day = match interval {
            Interval::Week => start.saturating_add(3.days()),
            _ => start,
        };
        let number = match interval.months() {
            Some(months) => i16::from((start.month() - 1) / months + 1),
            None => (deciding_day.day_of_year() - 1) / interval.days() as i16 + 1,
        };

        Self {
            start,
            year: deciding_day.year(),
            number,
        }
    }

    /// What periods are sorted by. The year counts too, since a week 53 that the numbering does
    /// not know begins on the same day as the next week 1.
    fn order(&self) -> impl Ord + use<> {
        (self.start, self.year)
    }
}

/// How a file numbers its weeks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numbering {
    /// The numbering that its weeks were dated by.
    pub weeks: Weeks,
    /// Whether the file shows it or the user chose it. If not, it is assumed.
    pub is_known: bool,
}

/// Periods of one length that follow each other without a gap.
#[derive(Clone, Debug, PartialEq)]
pub struct Timeline {
    /// How long each period is.
    pub interval: Interval,
    /// How the weeks are numbered, if the file numbers them.
    pub numbering: Option<Numbering>,
    /// The periods, from the earliest.
    pub periods: Vec<Period>,
}

/// A timeline, with the place on it of each moment that it was made from.
pub struct LaidOut {
    pub timeline: Timeline,
    pub positions: HashMap<Moment, usize>,
}

impl Timeline {
    /// Makes the timeline that runs from the first of these moments to the last. `chosen` is the
    /// numbering of weeks that the user asked for.
    pub(in crate::cases) fn lay_out(
        moments: &[Moment],
        interval: Interval,
        chosen: Option<Weeks>,
    ) -> LaidOut {
        let calendar = Calendar::new(moments, interval, chosen);

        // Find the periods that the file has.
        let mut seen: Vec<Period> = moments
            .iter()
            .map(|moment| calendar.period_of(*moment))
            .collect();
        seen.sort_by_key(Period::order);
        seen.dedup();

        // Add those that it leaves out between them.
        let mut timeline = Self {
            interval,

            numbering: calendar.numbering,
            periods: Vec::new(),
        };
        for period in seen {
            timeline.extend_to(period);
        }

        let mut positions = HashMap::with_capacity(moments.len());
        for &moment in moments {
            let order = calendar.period_of(moment).order();
            let position = timeline.periods.binary_search_by_key(&order, Period::order);
            positions.insert(moment, position.unwrap_or(0));
        }

        LaidOut {
            timeline,
            positions,
        }
    }

    /// Appends a period, after any that are absent before it.
    fn extend_to(&mut self, period: Period) {
        let shortest_gap = match self.interval {
            Interval::Week => DAYS_OF_AN_ABSENT_WEEK,
            _ => 1,
        };

        while let Some(&last) = self.periods.last() {
            let next = self.after(last);
            if days_between(next.start, period.start) < shortest_gap {
                break;
            }
            self.periods.push(next);
        }
        self.periods.push(period);
    }

    /// The period that follows another.
    pub fn after(&self, period: Period) -> Period {
        let step = self.interval.step();
        Period::starting(period.start.saturating_add(step), self.interval)
    }

    /// The period at a position, also past the end.
    pub fn period(&self, at: usize) -> Period {
        let known = at.min(self.periods.len() - 1);
        let mut period = self.periods[known];
        for _ in known..at {
            period = self.after(period);
        }
        period
    }

    /// The last day of the period at a position.
    pub fn last_day(&self, at: usize) -> Date {
        self.after(self.period(at)).start.saturating_sub(1.day())
    }

    /// The years that have a week 53 which their numbering does not know.
    pub fn odd_years(&self) -> Vec<i16> {
        let Some(Numbering { weeks, .. }) = self.numbering else {
            return Vec::new();
        };

        self.periods
            .iter()
            .filter(|period| period.number == 53 && !weeks.has_53(period.year))
            .map(|period| period.year)
            .collect()
    }

    /// The position of the same period of another year. Week 53 falls back on week 52.
    pub fn same_in(&self, period: Period, year: i16) -> Option<usize> {
        let found = self.position(year, period.number);
        let is_extra = period.number as usize > self.interval.per_year();
        if found.is_none() && is_extra {
            return self.position(year, period.number - 1);
        }
        found
    }

    /// The position of the period that has this number in this year.
    fn position(&self, year: i16, number: i16) -> Option<usize> {
        self.periods
            .binary_search_by_key(&(year, number), |period| (period.year, period.number))
            .ok()
    }

    /// The period at a position, for programs: 2024-01-31, 2024-W05, 2024-01, 2024-Q1 or 2024.
    pub fn code(&self, at: usize) -> String {
        let Period {
            start,
            year,
            number,
        } = self.period(at);
        match self.interval {
            Interval::Week if self.numbering.is_some() => format!("{year}-W{number:02}"),
            Interval::Day | Interval::Week => start.to_string(),
            Interval::Month => format!("{year}-{number:02}"),
            Interval::Quarter => format!("{year}-Q{number}"),
            Interval::Year => year.to_string(),
        }
    }

    /// The period at a position, for people.
    pub fn name(&self, at: usize, locale: Locale) -> String {
        let period = self.period(at);
        let start = period.start;

        // As texts, so that a year gets no thousands mark.
        let year = period.year.to_string();
        let number = period.number.to_string();

        match self.interval {
            Interval::Day => locale.date(start),
            Interval::Week if self.numbering.is_some() => {
                say!(locale, "period.week", number = number, year = year)
            }
            Interval::Week => say!(locale, "period.week_from", date = start),
            Interval::Month => format!("{} {year}", locale.month(start.month())),
            Interval::Quarter => say!(locale, "period.quarter", number = number, year = year),
            Interval::Year => year,
        }
    }
}

/// How one file's moments fall into periods.
struct Calendar {
    interval: Interval,
    /// The numbering that dates the weeks.
    weeks: Weeks,
    /// The same for the timeline to keep, if the file numbers its weeks.
    numbering: Option<Numbering>,
    /// Whether the file's dates lie a week apart, and so begin its weeks on whatever weekday.
    has_own_weeks: bool,
}

impl Calendar {
    fn new(moments: &[Moment], interval: Interval, chosen: Option<Weeks>) -> Self {
        let known = chosen.or_else(|| Moment::numbering(moments));
        let weeks = known.unwrap_or(Weeks::Mmwr);
        let numbering = Numbering {
            weeks,
            is_known: known.is_some(),
        };

        let is_numbered = moments
            .iter()
            .any(|moment| matches!(moment, Moment::Week(_)));
        let dates = moments.iter().map(|moment| moment.start(weeks));
        Self {
            interval,
            weeks,
            numbering: is_numbered.then_some(numbering),
            has_own_weeks: !is_numbered && interval_of_steps(dates) == Some(Interval::Week),
        }
    }

    /// The period that holds a moment.
    fn period_of(&self, moment: Moment) -> Period {
        match moment {
            Moment::Week(week) => Period {
                start: self.weeks.start(week),
                year: week.year,
                number: week.number.into(),
            },
            Moment::Dated { date, .. } => Period::starting(self.start_of(date), self.interval),
        }
    }

    /// The first day of the period that holds a date.
    fn start_of(&self, date: Date) -> Date {
        if let Some(months) = self.interval.months() {
            let first_month = (date.month() - 1) / months * months + 1;
            Date::new(date.year(), first_month, 1).unwrap_or(date)
        } else if self.interval == Interval::Day || self.has_own_weeks {
            date
        } else {
            self.weeks.start_of_week_with(date)
        }
    }
}
