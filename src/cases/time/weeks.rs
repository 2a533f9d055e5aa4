//! The two ways of numbering the weeks of a year.

use std::{cmp::Ordering, collections::BTreeSet};

use jiff::{
    ToSpan,
    civil::{Date, Weekday},
};
use serde::Serialize;

/// A week 53 that is there counts as much as this many that are rightly absent. It is a rule of
/// thumb: a file may also lack the week because nobody reported it.
const WEEK_53_WEIGHT: usize = 3;

/// A week as a file numbers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Week {
    pub year: i16,
    /// From 1 to 53.
    pub number: i8,
}

impl Week {
    fn new(year: i16, number: i8) -> Self {
        Self { year, number }
    }
}

/// A way of numbering weeks. In both, week 1 is the week that holds the 4th of January.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Weeks {
    /// Epidemiological weeks, from Sunday, as Indonesia appears to number them.
    Mmwr,
    /// The weeks of ISO 8601, from Monday.
    Iso,
}

impl Weeks {
    /// The numbering that `--weeks` calls so.
    pub(in crate::cases) fn named(name: &str) -> Option<Self> {
        [Self::Mmwr, Self::Iso]
            .into_iter()
            .find(|weeks| weeks.name() == name)
    }

    /// What `--weeks` calls it.
    pub(in crate::cases) fn name(self) -> &'static str {
        match self {
            Self::Mmwr => "mmwr",
            Self::Iso => "iso",
        }
    }

    /// The day on which a week begins.
    pub(in crate::cases) fn first_day(self) -> Weekday {
        match self {
            Self::Mmwr => Weekday::Sunday,
            Self::Iso => Weekday::Monday,
        }
    }

    /// The date on which a numbered week begins.
    pub(in crate::cases) fn start(self, week: Week) -> Date {
        let fourth = Date::new(week.year, 1, 4).unwrap_or_default();
        let since_week_1 = 7 * (i32::from(week.number) - 1);
        fourth.saturating_add((since_week_1 - self.days_into_week(fourth)).days())
    }

    /// The first day of the week that holds a date.
    pub(super) fn start_of_week_with(self, date: Date) -> Date {
        date.saturating_sub(self.days_into_week(date).days())
    }

    /// The week that holds a date. It belongs to the year of its fourth day.
    pub(super) fn week_with(self, date: Date) -> Week {
        let fourth_day = self.start_of_week_with(date).saturating_add(3.days());
        Week::new(
            fourth_day.year(),
            ((fourth_day.day_of_year() - 1) / 7 + 1) as i8,
        )
    }

    /// How many days of its week come before a date.
    fn days_into_week(self, date: Date) -> i32 {
        date.weekday().since(self.first_day()).into()
    }

    /// Whether the year has a week 53.
    pub(in crate::cases) fn has_53(self, year: i16) -> bool {
        self.start(Week::new(year, 53)) < self.start(Week::new(year + 1, 1))
    }

    /// The numbering that a file's weeks point to, if they do. The two differ in which years have
    /// a week 53.
    pub(super) fn inferred(seen: &BTreeSet<Week>) -> Option<Self> {
        match Self::Mmwr.support(seen).cmp(&Self::Iso.support(seen)) {
            Ordering::Greater => Some(Self::Mmwr),
            Ordering::Less => Some(Self::Iso),
            Ordering::Equal => None,
        }
    }

    /// How well the years with a week 53, and those without, fit this numbering.
    fn support(self, seen: &BTreeSet<Week>) -> usize {
        let mut support = 0;
        for &Week { year, number } in seen {
            let ends_with_52 = number == 52
                && !seen.contains(&Week::new(year, 53))
                && seen.contains(&Week::new(year + 1, 1));

            if number == 53 && self.has_53(year) {
                support += WEEK_53_WEIGHT;
            } else if ends_with_52 && !self.has_53(year) {
                support += 1;
            }
        }
        support
    }
}
