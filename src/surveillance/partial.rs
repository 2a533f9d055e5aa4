//! Telling from the counts alone that the last of them are only partly reported.
//!
//! Dengue does not halve from one week to the next, but a report that has half come in does. So a
//! drop at the end is taken for missing reports if it is sudden, far beyond the series' own steps,
//! and no continuation of a fall or of the season.

use super::{
    expected::Expectations,
    scatter::{Spread, centre_and_spread, log_count},
};
use crate::{
    base::stats::mean,
    cases::{Interval, Timeline},
};

/// A drop is sudden if it is so many of the usual steps' deviations, and leaves at most this share.
const DEVIATIONS: f64 = 3.0;
const LARGEST_SHARE: f64 = 0.7;

/// Counts that were falling to less than this share a period may go on so against the season.
const FALLING_SHARE: f64 = 0.8;

/// The level and the fall before a period are those of so many weeks, or of one longer period.
const LEADING_WEEKS: usize = 3;

/// The usual steps are those of so many years. With fewer steps than these, a drop must be to half.
const YEARS_OF_STEPS: usize = 5;
const FEWEST_STEPS: usize = 6;
const SHARE_WITH_FEW_STEPS: f64 = 0.5;

/// Chance alone must give so low a count less often than this.
const CHANCE: f64 = 0.002;

/// How many of the first `end` counts look fully reported.
pub fn fully_reported(timeline: &Timeline, cases: &[Option<f64>], end: usize) -> usize {
    let longest_delay = match timeline.interval {
        Interval::Week => 3,
        Interval::Month => 2,
        Interval::Quarter => 1,
        // Days swing with the week, and years with epidemics.
        Interval::Day | Interval::Year => return end,
    };
    let series = Series {
        timeline,
        cases,
        expectations: Expectations::new(timeline, cases, &[]),
    };

    // A form has zeros for all periods that are still to be filled in.
    let zeros = cases[..end]
        .iter()
        .rev()
        .take_while(|count| **count == Some(0.0))
        .count();
    let mut finished = end;
    if zeros > 1 && series.drops(end - zeros, end - zeros) {
        finished -= zeros;
    }

    let earliest = finished.saturating_sub(longest_delay).max(1);
    while finished > earliest {
        let last = finished - 1;
        if series.drops(last, last) {
            finished -= 1;
        } else if timeline.interval == Interval::Week
            && last > earliest
            && series.drops(last - 1, last)
        {
            finished -= 2;
        } else {
            break;
        }
    }
    finished
}

struct Series<'a> {
    timeline: &'a Timeline,
    cases: &'a [Option<f64>],
    expectations: Expectations<'a>,
}

impl Series<'_> {
    /// Whether the counts drop suddenly in the period `first`, and stay down until `last`.
    fn drops(&self, first: usize, last: usize) -> bool {
        let Some(before) = first.checked_sub(1).and_then(|before| self.cases[before]) else {
            return false;
        };
        let Some(count) = self.cases[first..=last]
            .iter()
            .copied()
            .try_fold(0.0, |most, count| Some(count?.max(most)))
        else {
            return false;
        };

        // Most series end in no drop at all, and need no curve of the seasons.
        let drop = log_count(count) - log_count(before);
        drop < 0.0 && self.is_beyond_chance(first, count, before) && self.is_sudden(first, drop)
    }

    /// Whether chance is unlikely to give so few after the count before.
    fn is_beyond_chance(&self, first: usize, count: f64, before: f64) -> bool {
        // A single week may be high by chance or with late reports, so the ones before it count too.
        let mut level = before;
        if self.timeline.interval == Interval::Week {
            let earlier = self.cases[first.saturating_sub(LEADING_WEEKS)..first - 1]
                .iter()
                .flatten();
            level = earlier
                .copied()
                .reduce(f64::max)
                .map_or(before, |most| most.min(before));
        }

        // The level is itself known only from a few counts.
        let mean = level.max(1.0);
        let scatter = 1.0 / (LEADING_WEEKS as f64 * mean);
        1.0 - Spread { mean, scatter }.at_least(count + 1.0) < CHANCE
    }

    /// Whether a step of the logarithms into the period `first` is far below what was to come.
    fn is_sudden(&self, first: usize, drop: f64) -> bool {
        let interval = self.timeline.interval;
        let curve = self.expectations.curve_for(first);
        let usual = |at: usize| curve.map_or(0.0, |curve| log_count(curve.mean(self.timeline, at)));
        let raw = |at: usize| Some(log_count(self.cases[at]?) - log_count(self.cases[at - 1]?));
        let seasonal = |at: usize| Some(raw(at)? - usual(at) + usual(at - 1));

        // A fall that was under way goes on.
        let leading = first
            .saturating_sub(interval.periods_in(LEADING_WEEKS as f64 * Interval::Week.days()))
            .max(1)..first;
        let fall = |step: &dyn Fn(usize) -> Option<f64>| {
            let steps: Vec<f64> = leading.clone().filter_map(step).collect();
            mean(&steps).min(0.0)
        };
        let mut surprise = drop - usual(first) + usual(first - 1) - fall(&seasonal);
        if fall(&raw) < FALLING_SHARE.ln() {
            surprise = surprise.max(drop - fall(&raw));
        }

        let earlier = first
            .saturating_sub(YEARS_OF_STEPS * interval.per_year())
            .max(1)..first;
        let steps: Vec<f64> = earlier.filter_map(seasonal).collect();
        if steps.len() < FEWEST_STEPS {
            let squares: Vec<f64> = steps.iter().map(|step| step * step).collect();
            return surprise < (-DEVIATIONS * mean(&squares).sqrt()).min(SHARE_WITH_FEW_STEPS.ln());
        }

        let (_, deviation) = centre_and_spread(&steps);
        surprise < (-DEVIATIONS * deviation).min(LARGEST_SHARE.ln())
    }
}
