//! Growth rates, from a quasi-Poisson regression of new cases on time.
//!
//! The count at time t has the mean `a · exp(r t)`, and a variance that is a multiple of that mean.
//! The multiple is the dispersion. It leaves the rate r as Poisson's regression finds it, and
//! widens the interval.

use std::f64::consts::LN_2;

use serde::Serialize;

use super::scatter::{Scatter, margin_95};
use crate::{
    base::{
        bounds::Estimate,
        stats::{mean, median},
    },
    cases::Interval,
};

/// The curve has two parameters, so it takes three counts to see any scatter around it.
pub const FEWEST_POINTS: usize = 3;
/// A single count above zero says nothing of a rate, and at either end would make it infinite.
const FEWEST_POSITIVE: usize = 2;

/// A short phase cannot tell its own scatter, so the series' scatter counts as this many extra
/// points.
const BORROWED_POINTS: f64 = 4.0;
/// The recent growth borrows its scatter from this many of the last years.
const SCATTER_YEARS: usize = 2;
/// Or from this many periods, if that is more.
const FEWEST_SCATTER_PERIODS: usize = 12;
/// The smallest variance that a fitted count is given. Otherwise one case where the curve is near
/// zero would make up all the scatter.
const SMALLEST_VARIANCE: f64 = 0.1;

/// Newton's method takes at most this many steps.
const MOST_STEPS: usize = 100;
/// The most that one step may change the rate, so that it does not overshoot from far away.
const LONGEST_STEP: f64 = 0.5;
/// After a step this short the rate has settled, far beyond the digits that its interval allows.
const SETTLED_STEP: f64 = 1e-12;

/// The median of the size of a standard normal value.
const NORMAL_MEDIAN_SIZE: f64 = 0.6745;

/// The exponential growth of a stretch of a series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Growth {
    /// The stretch's first period.
    pub first: usize,
    /// Its last period.
    pub last: usize,
    /// All of its cases.
    pub cases: f64,
    /// The rate r per period, with its 95% interval.
    pub rate: Estimate,
}

impl Growth {
    /// A direction is claimed only when the whole interval agrees on it.
    pub fn trend(&self) -> Trend {
        if self.rate.lower > 0.0 {
            Trend::Growing
        } else if self.rate.upper < 0.0 {
            Trend::Falling
        } else {
            Trend::Unclear
        }
    }

    /// The length of the stretch.
    pub fn periods(&self) -> usize {
        self.last + 1 - self.first
    }

    /// The share by which cases change in one period: `exp(r) - 1`.
    pub fn change(&self) -> Estimate {
        Estimate {
            value: self.rate.value.exp_m1(),
            lower: self.rate.lower.exp_m1(),
            upper: self.rate.upper.exp_m1(),
        }
    }

    /// The periods in which cases double: `ln(2) / r`.
    pub fn doubling_time(&self) -> f64 {
        LN_2 / self.rate.value
    }
}

/// The direction in which cases are going.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Trend {
    /// Cases are clearly rising.
    Growing,
    /// They are clearly falling.
    Falling,
    /// The counts do not show either, or are too few.
    Unclear,
}

impl Trend {
    /// The trend of a series with this recent growth.
    pub(crate) fn of(recent: Option<Growth>) -> Self {
        recent.map_or(Self::Unclear, |growth| growth.trend())
    }
}

/// The growth over the last few periods. `None` if the last count is missing, or if there are too
/// few.
pub fn recent(cases: &[Option<f64>], interval: Interval) -> Option<Growth> {
    over_last(cases, interval, recent_periods(interval))
}

/// The same over so many last periods.
pub(super) fn over_last(
    cases: &[Option<f64>],
    interval: Interval,
    periods: usize,
) -> Option<Growth> {
    let Some(Some(_)) = cases.last() else {
        return None;
    };

    let scatter_periods = (SCATTER_YEARS * interval.per_year()).max(FEWEST_SCATTER_PERIODS);
    let history = &cases[cases.len().saturating_sub(scatter_periods)..];

    let first = cases.len().saturating_sub(periods);

    // Large counts scatter by a share of themselves, so the dispersion is that at the present level.
    let latest: Vec<f64> = cases[first..].iter().flatten().copied().collect();
    let dispersion = 1.0 + Scatter::of(history).value * mean(&latest);
    regression(cases, first, cases.len() - 1, dispersion)
}

/// How many periods count as recent: at least one generation of dengue, and enough points to draw
/// a line.
fn recent_periods(interval: Interval) -> usize {
    match interval {
        Interval::Day => 21,
        Interval::Week => 6,
        Interval::Month | Interval::Quarter | Interval::Year => 3,
    }
}

/// A series' variance over its mean, which is at least Poisson's 1.
///
/// On the square-root scale, Poisson noise has a standard deviation of one half at any level.
/// Second differences there take out the trend, and have √6 times the deviation of the noise.
/// Their median size is not moved by a few outbreaks.
pub(super) fn dispersion(cases: &[Option<f64>]) -> f64 {
    let bends = cases.windows(3).filter_map(|three| {
        let bend = three[0]?.sqrt() - 2.0 * three[1]?.sqrt() + three[2]?.sqrt();
        Some(bend.abs())
    });
    let median_bend = median(bends);

    // Without any bend the median is NaN, and `max` gives 1.
    let relative_to_poisson = 2.0 * median_bend / (NORMAL_MEDIAN_SIZE * 6f64.sqrt());
    relative_to_poisson.powi(2).max(1.0)
}

/// Fits the periods from `first` to `last`, in a series with the usual dispersion given. `None` if
/// their counts do not fix a rate.
pub(super) fn regression(
    cases: &[Option<f64>],
    first: usize,
    last: usize,
    usual_dispersion: f64,
) -> Option<Growth> {
    let sample = Sample::new(cases, first, last)?;
    let rate = sample.best_rate();
    let margin = sample.margin(rate, usual_dispersion)?;

    Some(Growth {
        first,
        last,
        cases: sample.total,
        rate: Estimate {
            value: rate,
            lower: rate - margin,
            upper: rate + margin,
        },
    })
}

/// The counts to which one rate is fitted.
struct Sample {
    /// The earliest first.
    points: Vec<Point>,
    /// The sum of their counts.
    total: f64,
}

/// One count of a sample.
struct Point {
    /// In periods. The stretch ends at 0, so no time is positive.
    time: f64,
    count: f64,
}

/// A sample's times, each weighted by `exp(r t)` as the fitted cases are.
struct WeightedTimes {
    /// The logarithm of the sum of the weights.
    log_weight: f64,
    mean: f64,
    variance: f64,
}

impl Sample {
    /// The known counts from `first` to `last`. `None` if they are too few.
    fn new(cases: &[Option<f64>], first: usize, last: usize) -> Option<Self> {
        let mut points = Vec::new();
        for (at, count) in (first..).zip(&cases[first..=last]) {
            if let Some(count) = *count {
                let time = at as f64 - last as f64;
                points.push(Point { time, count });
            }
        }

        let positive = points.iter().filter(|point| point.count > 0.0).count();
        if points.len() < FEWEST_POINTS || positive < FEWEST_POSITIVE {
            return None;
        }

        let total = points.iter().map(|point| point.count).sum();
        Some(Self { points, total })
    }

    /// The likeliest rate: that at which the fitted cases have the same mean time as the observed
    /// ones. Newton's method finds it, since that mean's derivative in the rate is the variance.
    fn best_rate(&self) -> f64 {
        let case_times = self.points.iter().map(|point| point.time * point.count);
        let observed_mean = case_times.sum::<f64>() / self.total;

        let mut rate = 0.0;
        for _ in 0..MOST_STEPS {
            let fitted = self.weighted_times(rate);
            let newton = (observed_mean - fitted.mean) / fitted.variance;
            let step = newton.clamp(-LONGEST_STEP, LONGEST_STEP);

            rate += step;
            if step.abs() < SETTLED_STEP {
                break;
            }
        }
        rate
    }

    /// Half the width of the rate's 95% interval, by Student's t. `None` unless it is finite.
    ///
    /// ```text
    /// standard error² = dispersion / (cases · variance of the fitted cases' times)
    /// ```
    fn margin(&self, rate: f64, usual_dispersion: f64) -> Option<f64> {
        let times = self.weighted_times(rate);

        // Pearson's statistic, and the dispersion that it gives with the borrowed points.
        let mut pearson = 0.0;
        for point in &self.points {
            let fitted = self.total * (rate * point.time - times.log_weight).exp();
            pearson += (point.count - fitted).powi(2) / fitted.max(SMALLEST_VARIANCE);
        }
        let freedom = self.points.len() as f64 - 2.0 + BORROWED_POINTS;
        let dispersion = ((pearson + BORROWED_POINTS * usual_dispersion) / freedom).max(1.0);

        let standard_error = (dispersion / (self.total * times.variance)).sqrt();
        let margin = margin_95(freedom) * standard_error;
        margin.is_finite().then_some(margin)
    }

    /// The times of the fitted cases at this rate.
    fn weighted_times(&self, rate: f64) -> WeightedTimes {
        // Exponents are lowered until none is positive, so that no weight overflows.
        let shift = (rate * self.points[0].time).max(0.0);

        let mut weights = 0.0;
        let mut times = 0.0;
        let mut squares = 0.0;
        for Point { time, .. } in &self.points {
            let weight = (rate * time - shift).exp();
            weights += weight;
            times += weight * time;
            squares += weight * time * time;
        }

        let mean = times / weights;
        WeightedTimes {
            log_weight: weights.ln() + shift,
            mean,
            variance: squares / weights - mean.powi(2),
        }
    }
}
