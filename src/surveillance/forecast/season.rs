//! A whole season ahead, from the seasons before it.
//!
//! Each draw follows one earlier season, smoothed and moved by some weeks. The gap between that
//! season and today's level fades, while a random change of size takes its place. Counts then
//! scatter around the result as they have around the smoothed series.
//!
//! The forecast of the next periods knows more, so the draws are first centred on it.

use std::ops::Range;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::{Gamma, Poisson, StandardNormal};

use super::{prediction::Prediction, replay::Replay};
use crate::{
    base::stats::median,
    cases::{Interval, Timeline},
};

/// No season is forecast from fewer earlier ones.
pub const FEWEST_SEASONS: usize = 3;

/// An earlier season is used if it has this share of its counts.
const KNOWN_SHARE: f64 = 0.75;

/// The standard deviation of the smoothing kernel, in weeks.
const SMOOTHING_WEEKS: f64 = 2.0;

/// That of the kernel under which the quietest time of the year is sought.
const TROUGH_WEEKS: f64 = 4.0;

/// The standard deviation of the time by which a season is moved, in weeks.
const SHIFT_WEEKS: f64 = 4.0;

/// The gap to today's level falls by a factor of e in this many weeks.
const FADING_WEEKS: f64 = 16.0;

/// A count's weight in today's level halves in this many weeks.
const LEVEL_WEEKS: f64 = 1.0;

/// Today's level rests on at most this many periods.
const LEVEL_PERIODS: usize = 12;

/// The standard deviation of the change of size, on the log scale.
const SIZE_CHANGE: f64 = 0.5;

/// Counts scatter by at least this much more than Poisson's, as a share of the mean's square.
const LEAST_SCATTER: f64 = 0.005;

/// Even the quietest period expects this many cases.
const LEAST_MEAN: f64 = 0.05;

/// The same draws on every run.
const SEED: u64 = 2015;

/// The start of the season that holds the first period after `cases`. A season starts at the
/// quietest time of the year.
pub fn usual_start(timeline: &Timeline, cases: &[Option<f64>]) -> Option<usize> {
    let per_year = timeline.interval.per_year();
    let levels = smoothed(cases, in_periods(TROUGH_WEEKS, timeline.interval));

    let mut by_number = vec![(0.0, 0.0); per_year];
    for (at, level) in levels
        .iter()
        .enumerate()
        .filter(|(at, _)| cases[*at].is_some())
    {
        if let Some((sum, count)) = by_number.get_mut(timeline.periods[at].number as usize - 1) {
            *sum += level;
            *count += 1.0;
        }
    }

    let known = (1..).zip(by_number).filter(|(_, (_, count))| *count > 0.0);
    let means = known.map(|(number, (sum, count))| (number, sum / count));
    let (quietest, _): (i16, f64) = means.min_by(|a, b| a.1.total_cmp(&b.1))?;

    // A year of 53 weeks must not leave the next period outside its season.
    let next = cases.len();
    let start = (0..=next).rfind(|&at| timeline.period(at).number == quietest)?;
    Some(if start + per_year <= next {
        next
    } else {
        start
    })
}

/// The seasons from which one is forecast.
pub struct Analogues<'a> {
    /// The finished counts.
    cases: &'a [Option<f64>],
    interval: Interval,
    /// The periods of the season that is forecast, which may lie past the end.
    pub season: Range<usize>,
    /// The starts of the earlier seasons, the latest first.
    pub earlier: Vec<usize>,
    /// `ln(1 + count)`, smoothed.
    levels: Vec<f64>,
    /// A count's variance is `mean + scatter · mean²`.
    scatter: f64,
    /// The last period with a count.
    latest: usize,
}

/// How one draw departs from the earlier season that it follows.
struct Variation {
    /// The periods from the season that is forecast to that one, with its shift.
    offset: f64,
    /// How far today's level lies above it.
    gap: f64,
    size_change: f64,
}

impl<'a> Analogues<'a> {
    /// `None` with fewer than [`FEWEST_SEASONS`] earlier seasons.
    pub fn new(timeline: &Timeline, cases: &'a [Option<f64>], start: usize) -> Option<Self> {
        let interval = timeline.interval;
        let length = interval.per_year();
        let first = timeline.period(start);

        let is_known = |from: &usize| {
            let counts = cases.get(*from..from + length).unwrap_or_default();
            counts.iter().flatten().count() as f64 >= KNOWN_SHARE * length as f64
        };
        let years = (timeline.periods[0].year..first.year).rev();
        let earlier = years.filter_map(|year| timeline.same_in(first, year));
        let earlier: Vec<usize> = earlier.filter(is_known).collect();
        if earlier.len() < FEWEST_SEASONS {
            return None;
        }

        let levels = smoothed(cases, in_periods(SMOOTHING_WEEKS, interval));
        Some(Self {
            cases,
            interval,
            season: start..start + length,
            earlier,
            scatter: scatter_around(cases, &levels),
            levels,
            latest: cases.iter().rposition(Option::is_some)?,
        })
    }

    /// So many courses of the season, centred on the forecast that `replay` makes from the last
    /// count. Each has the counts that are known.
    pub fn courses(&self, count: usize, replay: &Replay) -> Vec<Vec<f64>> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(SEED);
        let earlier = self.earlier.iter().cycle().take(count);
        let variations: Vec<Variation> = earlier
            .map(|&start| self.vary(start, &mut random))
            .collect();
        let corrections = self.corrections(&variations, replay);

        let mut course_of = |variation: &Variation| -> Vec<f64> {
            let count_at = |at: usize| match self.cases.get(at) {
                Some(&Some(count)) => count,
                _ => {
                    let level = self.level_in(variation, at) + self.correction(&corrections, at);
                    scattered(level.exp_m1().max(LEAST_MEAN), self.scatter, &mut random)
                }
            };
            self.season.clone().map(count_at).collect()
        };
        variations.iter().map(&mut course_of).collect()
    }

    /// A variation on the season that began at `start`.
    fn vary(&self, start: usize, random: &mut Xoshiro256PlusPlus) -> Variation {
        let mut normal = || random.sample::<f64, _>(StandardNormal);
        let shift = in_periods(SHIFT_WEEKS, self.interval) * normal();
        let offset = start as f64 - self.season.start as f64 + shift;

        Variation {
            offset,
            gap: self.gap(offset),
            size_change: SIZE_CHANGE * normal(),
        }
    }

    /// A variation's `ln(1 + mean)` in a period.
    fn level_in(&self, variation: &Variation, at: usize) -> f64 {
        let kept = self.kept_after(at.abs_diff(self.latest));
        let departure = kept * variation.gap + (1.0 - kept) * variation.size_change;
        self.level(at as f64 + variation.offset) + departure
    }

    /// How far the forecast's median lies above that of the variations, at each of its horizons.
    fn corrections(&self, variations: &[Variation], replay: &Replay) -> Vec<f64> {
        let predictions = replay.predictions.iter().map_while(|own| own[self.latest]);
        let above = |(at, prediction): (usize, Prediction)| {
            prediction.centre - median(variations.iter().map(|own| self.level_in(own, at)))
        };
        (self.latest + 1..).zip(predictions).map(above).collect()
    }

    /// The correction in a period. Beyond the forecast's horizons it fades.
    fn correction(&self, corrections: &[f64], at: usize) -> f64 {
        let horizon = at.saturating_sub(self.latest);
        match corrections[..horizon.min(corrections.len())].last() {
            Some(last) => last * self.kept_after(horizon.saturating_sub(corrections.len())),
            None => 0.0,
        }
    }

    /// The share of a gap that is left after so many periods.
    fn kept_after(&self, periods: usize) -> f64 {
        (-(periods as f64) / in_periods(FADING_WEEKS, self.interval)).exp()
    }

    /// How far the latest counts lie above the smoothed series `offset` periods from them.
    fn gap(&self, offset: f64) -> f64 {
        let halving = in_periods(LEVEL_WEEKS, self.interval);
        let mut sum = 0.0;
        let mut weights = 0.0;
        for (age, at) in (0..=self.latest).rev().take(LEVEL_PERIODS).enumerate() {
            if let Some(count) = self.cases[at] {
                let weight = (-(age as f64) / halving).exp2();
                sum += weight * (count.ln_1p() - self.level(at as f64 + offset));
                weights += weight;
            }
        }
        sum / weights
    }

    /// The smoothed series between its periods. Beyond its ends it stays level.
    fn level(&self, position: f64) -> f64 {
        let position = position.clamp(0.0, self.latest as f64);
        let before = self.levels[position.floor() as usize];
        let after = self.levels[position.ceil() as usize];
        before + position.fract() * (after - before)
    }
}

fn in_periods(weeks: f64, interval: Interval) -> f64 {
    weeks * Interval::Week.days() / interval.days()
}

/// `ln(1 + count)` under a Gaussian kernel. In a long gap it stays as it was.
fn smoothed(cases: &[Option<f64>], deviation: f64) -> Vec<f64> {
    let reach = (3.0 * deviation).ceil() as usize;
    let mut level = cases
        .iter()
        .flatten()
        .next()
        .map_or(0.0, |first| first.ln_1p());

    let mut levels = Vec::with_capacity(cases.len());
    for centre in 0..cases.len() {
        let mut sum = 0.0;
        let mut weights = 0.0;
        for at in centre.saturating_sub(reach)..=centre + reach {
            if let Some(Some(count)) = cases.get(at) {
                let weight = (-0.5 * (at.abs_diff(centre) as f64 / deviation).powi(2)).exp();
                sum += weight * count.ln_1p();
                weights += weight;
            }
        }
        if weights > 0.0 {
            level = sum / weights;
        }
        levels.push(level);
    }
    levels
}

/// The scatter of the counts around their smoothed levels, by the method of moments.
fn scatter_around(cases: &[Option<f64>], levels: &[f64]) -> f64 {
    let mut excess = 0.0;
    let mut squares = 0.0;
    for (count, level) in cases.iter().zip(levels) {
        if let Some(count) = count {
            let mean = level.exp_m1();
            excess += (count - mean).powi(2) - mean;
            squares += mean * mean;
        }
    }
    (excess / squares).max(LEAST_SCATTER)
}

/// A negative binomial count.
fn scattered(mean: f64, scatter: f64, random: &mut Xoshiro256PlusPlus) -> f64 {
    let rate = Gamma::new(1.0 / scatter, mean * scatter).map_or(mean, |law| random.sample(law));
    Poisson::new(rate).map_or(rate.round(), |law| random.sample(law))
}
