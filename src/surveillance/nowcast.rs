//! The cases of the latest weeks once all their reports have come.
//!
//! Earlier weeks show what share of a week's cases is known so many weeks on: a chain ladder, as in
//! NobBS and epinowcast's baseline. The few reports of the very last week say little, so each week
//! is also drawn towards what the weeks before it lead one to expect.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::scatter::{Spread, log_count};
use crate::{
    base::{bounds::Bounds, stats::mean},
    cases::{Timeline, days_between, people::Report},
};

/// The delays are learned from at most so many weeks, and at least so many weeks and patients.
const LEARNED_WEEKS: usize = 26;
const FEWEST_WEEKS: usize = 6;
const FEWEST_PATIENTS: f64 = 30.0;

/// A week is short of reports while less than this share has come.
const NEARLY_ALL: f64 = 0.99;

/// The share of the latest growth that is taken to go on, and the weeks in which it is measured.
const DAMPING: f64 = 0.7;
const TREND_WEEKS: usize = 4;

/// Each of those weeks weighs this much against the next.
const FADING: f64 = 0.7;

/// A week misses what was expected of it by at least this scatter, and by this where too few weeks
/// have shown how much.
const LEAST_SURPRISE: f64 = 0.01;
const USUAL_SURPRISE: f64 = 0.1;

/// The share that has come differs between weeks by at least this scatter, were it to be small.
const LEAST_UNEVENNESS: f64 = 0.01;

/// What one week will come to.
#[derive(Clone, Copy, Debug)]
pub struct Nowcast {
    /// The week's position on the timeline.
    pub at: usize,
    /// Its cases so far.
    pub reported: f64,
    /// The share of a week's cases that has usually come by now.
    pub share: f64,
    pub median: f64,
    /// The 90% interval.
    pub range: Bounds,
}

/// The nowcasts of a weekly series' last weeks, and the delay behind them.
#[derive(Clone, Debug)]
pub struct Nowcasts {
    /// One for each week that is still short of reports, the earliest first.
    pub weeks: Vec<Nowcast>,
    /// The median days from onset to report, in the weeks that are not.
    pub median_delay: Option<f64>,
}

impl Nowcasts {
    /// `reports` are those received up to `end`. `None` if they are too few to learn from.
    pub fn new(
        timeline: &Timeline,
        cases: &[Option<f64>],
        reports: &BTreeMap<Report, usize>,
        end: Date,
    ) -> Option<Self> {
        let triangle = Triangle::new(timeline, reports, end)?;
        let shares = triangle.shares();
        let first_short = cases.len()
            - shares
                .iter()
                .take_while(|share| **share < NEARLY_ALL)
                .count();

        // Each week is expected from those before it, as far as they are known or nowcast.
        let mut levels: Vec<f64> = cases[..first_short]
            .iter()
            .map(|count| count.unwrap_or(0.0))
            .collect();
        let surprise = surprise(&levels);
        let mut doubt = 0.0;

        let mut weeks = Vec::new();
        for at in first_short..cases.len() {
            let age = cases.len() - 1 - at;
            let week = Week {
                reported: cases[at].unwrap_or(0.0),
                share: shares[age],
                unevenness: triangle.unevenness(age, &shares),
            };

            let rest = week.rest(Spread {
                mean: expected_after(&levels),
                scatter: surprise + doubt,
            });
            let level = week.reported + rest.mean;
            levels.push(level);
            doubt = rest.variance() / level.max(1.0).powi(2);

            weeks.push(Nowcast {
                at,
                reported: week.reported,
                share: week.share,
                median: week.reported + rest.quantile(0.5),
                range: Bounds::new(0.05, 0.95).map(|level| week.reported + rest.quantile(level)),
            });
        }

        let settled = timeline.period(first_short).start;
        Some(Self {
            weeks,
            median_delay: median_delay(reports, settled),
        })
    }
}

/// The patients of each week, by how many weeks it took to hear of them.
struct Triangle {
    /// From the last week back. Each has the patients that were known when it was the last week, one
    /// week later, and so on up to now.
    known: Vec<Vec<f64>>,
}

impl Triangle {
    fn new(timeline: &Timeline, reports: &BTreeMap<Report, usize>, end: Date) -> Option<Self> {
        let last = timeline.periods.len() - 1;
        let weeks = timeline.periods.len().min(LEARNED_WEEKS);
        let mut known: Vec<Vec<f64>> = (0..weeks).map(|age| vec![0.0; age + 1]).collect();

        for (report, &patients) in reports {
            let age = days_between(report.onset, timeline.last_day(last)).div_euclid(7) as usize;
            let weeks_known = days_between(report.received, end).div_euclid(7) as usize;
            if let Some(week) = known.get_mut(age) {
                let since = age.saturating_sub(weeks_known);
                week[since..]
                    .iter_mut()
                    .for_each(|known| *known += patients as f64);
            }
        }

        let patients: f64 = known.iter().filter_map(|week| week.last()).sum();
        (weeks >= FEWEST_WEEKS && patients >= FEWEST_PATIENTS).then_some(Self { known })
    }

    /// For each age of a week, the share of its cases that are known. Half of the weeks are taken
    /// to be complete, since no later delay could be learned from them.
    fn shares(&self) -> Vec<f64> {
        let ages = self.known.len() / 2;
        let mut shares = vec![1.0; ages + 1];
        for age in (0..ages).rev() {
            let older = &self.known[age + 1..];
            let known_at = |age: usize| older.iter().map(|week| week[age]).sum::<f64>();

            // Half a patient keeps the share above zero.
            shares[age] = shares[age + 1] * (known_at(age) + 0.5) / (known_at(age + 1) + 0.5);
        }
        shares
    }

    /// The scatter of the share that is known at an age, from week to week and in its estimate.
    fn unevenness(&self, age: usize, shares: &[f64]) -> f64 {
        let (mut excess, mut squares, mut known) = (0.0, 0.0, 1.0);
        for (own_age, week) in self.known.iter().enumerate().skip(age + 2) {
            let share = shares[age] / shares.get(own_age).unwrap_or(&1.0);
            let expected = share * week[own_age];
            excess += (week[age] - expected).powi(2) - expected * (1.0 - share);
            squares += expected.powi(2);
            known += week[age];
        }

        let lacking = 1.0 - shares[age];
        (excess / squares).max(LEAST_UNEVENNESS * lacking.powi(2)) + lacking / known
    }
}

/// A week that is short of reports.
struct Week {
    reported: f64,
    share: f64,
    unevenness: f64,
}

impl Week {
    /// The cases that are still to come, given what was expected of the whole week.
    fn rest(&self, expected: Spread) -> Spread {
        // Where the share is uneven, the reports weigh less than their number.
        let worth = 1.0 / (1.0 + self.unevenness * self.reported);

        // The gamma posterior of the week's mean.
        let shape = 1.0 / expected.scatter + worth * self.reported;
        let rate = 1.0 / (expected.scatter * expected.mean) + worth * self.share;

        // What a week has too little of the share, it has too much of the rest.
        let lacking = 1.0 - self.share;
        let of_lacking = self.unevenness * (self.share / lacking).powi(2);
        Spread {
            mean: lacking * shape / rate,
            scatter: 1.0 / shape + of_lacking.min(1.0),
        }
    }
}

/// The count that follows these, by a line through the logarithms of the last few.
fn expected_after(levels: &[f64]) -> f64 {
    let latest = levels.iter().rev().take(TREND_WEEKS).enumerate();
    let points: Vec<(f64, f64, f64)> = latest
        .map(|(ago, level)| (FADING.powi(ago as i32), -(ago as f64), log_count(*level)))
        .collect();

    let weights: f64 = points.iter().map(|(weight, ..)| weight).sum();
    let average = |of: &dyn Fn(f64, f64) -> f64| {
        points
            .iter()
            .map(|&(weight, time, log)| weight * of(time, log))
            .sum::<f64>()
            / weights
    };
    let (time, log) = (average(&|time, _| time), average(&|_, log| log));
    let slope = average(&|t, l| (t - time) * (l - log)) / average(&|t, _| (t - time).powi(2));

    let growth = if slope.is_finite() {
        DAMPING * slope
    } else {
        0.0
    };
    (log + growth * (1.0 - time)).exp()
}

/// The scatter of these counts around what was expected of each from those before.
fn surprise(levels: &[f64]) -> f64 {
    let tried = levels.len().saturating_sub(LEARNED_WEEKS).max(TREND_WEEKS)..levels.len();
    let excess = |at: usize| {
        let expected = expected_after(&levels[..at]);
        (log_count(levels[at]) - expected.ln()).powi(2) - 1.0 / expected.max(1.0)
    };

    let mut excesses: Vec<f64> = tried.map(excess).collect();
    excesses.push(USUAL_SURPRISE);
    mean(&excesses).max(LEAST_SURPRISE)
}

/// The median days from onset to report of those who fell ill before a date.
fn median_delay(reports: &BTreeMap<Report, usize>, before: Date) -> Option<f64> {
    let mut patients_by_delay: BTreeMap<i64, usize> = BTreeMap::new();
    for (report, patients) in reports.iter().filter(|(report, _)| report.onset < before) {
        *patients_by_delay
            .entry(days_between(report.onset, report.received))
            .or_default() += patients;
    }

    let all: usize = patients_by_delay.values().sum();
    let mut so_far = 0;
    let middle = patients_by_delay.into_iter().find(|(_, patients)| {
        so_far += patients;
        2 * so_far >= all
    });
    middle.map(|(delay, _)| delay as f64)
}
