//! The twelve months after the data, on the model's clock.

use std::ops::Range;

use crate::{cases::Timeline, scenario::Clock};

/// Cases averted are given for so many months ahead. The last decides the ranking.
pub const MONTHS: [usize; 3] = [3, 6, 12];

const DAYS_IN_MONTH: f64 = 365.25 / 12.0;

/// A month in a clock's unit.
pub fn month(clock: &Clock) -> f64 {
    DAYS_IN_MONTH / clock.unit.days()
}

/// The periods that are run forward.
#[derive(Clone, Debug)]
pub struct Year {
    /// Their positions on the timeline. They begin with any that are unfinished.
    pub periods: Range<usize>,
    /// The position of the first in which a strategy can act.
    pub first: usize,
    /// The model's time at the start of each, and at the end of the last.
    pub(super) edges: Vec<f64>,
    per_year: usize,
}

impl Year {
    /// The year after `now`, and before it the periods from the one at `start`.
    pub(super) fn new(clock: &Clock, timeline: &Timeline, start: usize, now: f64) -> Self {
        let edge = |at: usize| clock.time_of(timeline.period(at).start).unwrap_or(0.0);
        let first = (start..timeline.periods.len())
            .take_while(|at| edge(at + 1) <= now)
            .last();
        let first = first.map_or(start, |last_past| last_past + 1);

        let per_year = timeline.interval.per_year();
        Self {
            periods: start..first + per_year,
            first,
            edges: (start..=first + per_year).map(edge).collect(),
            per_year,
        }
    }

    /// How many periods make so many months.
    pub fn periods_in(&self, months: usize) -> usize {
        months * self.per_year / 12
    }

    /// The cases of a course in the first so many months.
    pub(super) fn total(&self, course: &[f64], months: usize) -> f64 {
        let ahead = &course[self.first - self.periods.start..];
        ahead[..self.periods_in(months)].iter().sum()
    }

    /// The time at which it ends.
    pub(super) fn end(&self) -> f64 {
        self.edges[self.edges.len() - 1]
    }
}
