//! A whole season ahead, from the seasons before it.
//!
//! Each draw follows one earlier season, smoothed and moved by some weeks. The gap between that
//! season and today's level fades, while a random change of size takes its place. Counts then
//! scatter around the result as they have around the smoothed series.

use std::ops::Range;

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::{Gamma, Poisson, StandardNormal};

use crate::cases::{Interval, Timeline};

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

    /// So many courses of the season. Each has the counts that are known.
    pub fn courses(&self, count: usize) -> Vec<Vec<f64>> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(SEED);
        let earlier = self.earlier.iter().cycle().take(count);
        earlier
            .map(|&start| self.course(start, &mut random))
            .collect()
    }

    /// A course that follows the season which began at `start`.
    fn course(&self, start: usize, random: &mut Xoshiro256PlusPlus) -> Vec<f64> {
        let mut normal = || random.sample::<f64, _>(StandardNormal);
        let shift = in_periods(SHIFT_WEEKS, self.interval) * normal();
        let size_change = SIZE_CHANGE * normal();

        let offset = start as f64 - self.season.start as f64 + shift;
        let gap = self.gap(offset);
        let fading = in_periods(FADING_WEEKS, self.interval);

        let count_at = |at: usize| {
            if let Some(&Some(count)) = self.cases.get(at) {
                return count;
            }
            let kept = (-(at.abs_diff(self.latest) as f64) / fading).exp();
            let level = self.level(at as f64 + offset) + kept * gap + (1.0 - kept) * size_change;
            scattered(level.exp_m1().max(LEAST_MEAN), self.scatter, random)
        };
        self.season.clone().map(count_at).collect()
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
