//! Holding the latest cases against an ordinary number: that of the season, or that of late.
//!
//! Reports that were held back come together, so a period after a hole in the reports is judged
//! together with that hole.

use std::ops::RangeInclusive;

use super::{
    expected::Curve,
    scatter::{Scatter, Spread},
};
use crate::{base::stats::median, cases::Timeline};

/// A period is a hole if it has less than this share of an ordinary count of at least so many.
const HOLE_SHARE: f64 = 0.4;
const SMALLEST_TELLING_COUNT: f64 = 10.0;

/// Reports are taken to be held back for at most this many periods.
const LONGEST_HOLE: usize = 3;

/// The level of late is that of the periods in so many days, and of at least so many periods.
const RECENT_DAYS: f64 = 56.0;
const FEWEST_RECENT: usize = 3;

/// Without seasons to go by, an ordinary level drifts by this scatter in the time that is judged.
const DRIFT: f64 = 0.03;

/// A count above all of earlier years is unusual once it is this many times the expected one, and
/// at least this large.
const RECORD_FACTOR: f64 = 3.0;
const RECORD_FROM: f64 = 30.0;

/// What a test of an excess asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strictness {
    /// The time whose cases are added up.
    pub days: f64,
    /// An ordinary count reaches the threshold with less than this chance.
    pub chance: f64,
    /// The threshold is at least this multiple of the ordinary count.
    pub factor: f64,
}

/// The latest cases, beside the ordinary number for as long a time.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    /// How many periods are added up.
    pub span: usize,
    pub observed: f64,
    pub expected: f64,
    /// The smallest count that is unusual.
    pub threshold: f64,
}

impl Comparison {
    pub fn is_unusual(self) -> bool {
        self.observed >= self.threshold
    }
}

/// One series under one test.
pub struct Excess<'a> {
    pub timeline: &'a Timeline,
    pub cases: &'a [Option<f64>],
    pub strictness: Strictness,
    /// No threshold is lower than this.
    pub fewest_cases: f64,
}

impl Excess<'_> {
    /// The cases up to `at` against those that the curve expects.
    pub fn over_season(&self, curve: &Curve, at: usize) -> Option<Comparison> {
        let first = (at + 1).saturating_sub(self.span());
        let periods = self.with_hole(first..=at, |at| curve.mean(self.timeline, at));
        let mut comparison = self.compare(curve.spread(self.timeline, periods.clone()), periods)?;

        // Where the years differ widely, the threshold can lie beyond all that was ever seen.
        let high = (RECORD_FACTOR.max(self.strictness.factor) * comparison.expected).ceil();
        if comparison.threshold > high.max(RECORD_FROM)
            && let Some(record) = self.record(at, comparison.span)
        {
            let lowest = high.max(RECORD_FROM).max(self.fewest_cases);
            comparison.threshold = comparison.threshold.min(lowest.max(record + 1.0));
        }
        Some(comparison)
    }

    /// The most cases in any `span` periods, up to half a year before `at`.
    fn record(&self, at: usize, span: usize) -> Option<f64> {
        let end = at.checked_sub(self.timeline.interval.per_year() / 2)?;
        let sums = self.cases[..end]
            .windows(span)
            .map(|own| own.iter().flatten().sum());
        sums.reduce(f64::max)
    }

    /// The cases up to `at` against the level before them. `None` if no count came before.
    pub fn over_recent(&self, at: usize) -> Option<Comparison> {
        let first = at + 1 - self.span().min(at.div_ceil(2)).max(1);
        let (level, _) = self.level_before(first)?;
        let periods = self.with_hole(first..=at, |_| level);
        let (level, counts) = self.level_before(*periods.start()).unwrap_or((level, 1.0));

        // The sum has its own scatter, and the level is known only from a few counts.
        let span = periods.clone().count() as f64;
        let scatter = Scatter::of(&self.cases[..first]).value;
        let spread = Spread {
            mean: span * level,
            scatter: DRIFT + scatter / span + (scatter + 1.0 / level) / counts,
        };
        self.compare(spread, periods)
    }

    fn span(&self) -> usize {
        self.timeline.interval.periods_in(self.strictness.days)
    }

    /// The median of the last few counts before a period, or the very last if that is higher, and
    /// how many they were.
    fn level_before(&self, first: usize) -> Option<(f64, f64)> {
        const LOWEST: f64 = 0.5;

        let recent = self
            .timeline
            .interval
            .periods_in(RECENT_DAYS)
            .max(FEWEST_RECENT);
        let counts = self.cases[first.saturating_sub(recent)..first]
            .iter()
            .flatten()
            .copied();
        let level = median(counts.clone()).max(counts.clone().next_back()?);
        Some((level.max(LOWEST), counts.count() as f64))
    }

    /// These periods, and a short hole in the reports that comes just before or among them.
    fn with_hole(
        &self,
        periods: RangeInclusive<usize>,
        ordinary: impl Fn(usize) -> f64,
    ) -> RangeInclusive<usize> {
        let is_hole = |at: &usize| {
            let ordinary = ordinary(*at);
            ordinary >= SMALLEST_TELLING_COUNT && self.cases[*at] < Some(HOLE_SHARE * ordinary)
        };

        let (first, last) = periods.into_inner();
        let hole = (0..first)
            .rev()
            .take(LONGEST_HOLE + 1)
            .take_while(is_hole)
            .count();
        if hole > LONGEST_HOLE {
            first..=last
        } else {
            first - hole..=last
        }
    }

    /// A missing count among the periods adds nothing, but the last must be there.
    fn compare(&self, spread: Spread, periods: RangeInclusive<usize>) -> Option<Comparison> {
        self.cases[*periods.end()]?;

        let Strictness { chance, factor, .. } = self.strictness;
        let lowest = self.fewest_cases.max(factor * spread.mean).ceil();
        Some(Comparison {
            span: periods.clone().count(),
            observed: self.cases[periods].iter().flatten().sum(),
            expected: spread.mean,
            threshold: spread.threshold(chance).max(lowest),
        })
    }
}

/// The counts with those of a hole at their end shared out with the period that made up for it.
pub fn evened_at_end(cases: &[Option<f64>]) -> Vec<Option<f64>> {
    let mut evened = cases.to_vec();

    let latest = cases.len().saturating_sub(LONGEST_HOLE)..cases.len();
    for at in latest {
        let is_empty = |at: &usize| cases[*at].is_none_or(|count| count == 0.0);
        let hole = (0..at)
            .rev()
            .take(LONGEST_HOLE)
            .take_while(is_empty)
            .count();
        let first = at - hole;
        let level = median(
            cases[first.saturating_sub(FEWEST_RECENT)..first]
                .iter()
                .flatten()
                .copied(),
        );

        if let Some(count) = cases[at].filter(|count| hole > 0 && *count > 0.0)
            && level >= 2.0 * SMALLEST_TELLING_COUNT
        {
            // An ordinary count after the hole has made up for nothing, and the hole is missing.
            let shared = count / (hole + 1) as f64;
            if (shared - level).abs() < (count - level).abs() {
                evened[first..=at].fill(Some(shared));
            } else {
                evened[first..at].fill(None);
            }
        }
    }
    evened
}
