//! Rt by the method of Cori and others (2013), with EpiEstim's prior and discretisation.
//!
//! The cases `I(t)` of a period are Poisson with mean `Rt · Λ(t)`. The infectiousness
//! `Λ(t) = Σ w(s) I(t - s)` weights each earlier count by the chance `w(s)` that a generation
//! takes that long. If Rt is constant over a window and has a gamma prior, its posterior is gamma
//! too:
//!
//! ```text
//! shape = prior shape + Σ I(t)        rate = prior rate + Σ Λ(t)
//! ```
//!
//! That interval shrinks to nothing as counts grow, though real counts scatter by a share of
//! themselves. The plausible interval carries that scatter through both sums.

use super::{
    gamma::Gamma,
    generation::Generation,
    scatter::{Scatter, Spread, moving_mean},
};
use crate::base::bounds::{Bounds, Estimate};

/// EpiEstim's prior is a gamma with mean 5 and standard deviation 5. This is its shape.
const PRIOR_SHAPE: f64 = 1.0;
/// And this is its rate.
const PRIOR_RATE: f64 = 0.2;

/// Below this many cases the posterior's coefficient of variation is above 0.3, EpiEstim's own
/// limit.
const FEWEST_CASES: f64 = 12.0;
/// With fewer infectious cases behind it than this, an estimate is mostly the prior.
const FEWEST_SOURCES: f64 = 2.0;
/// Nearly all generations end within this many standard deviations above the mean.
const MEMORY_DEVIATIONS: f64 = 2.0;
/// The weights end where the chance of a still longer generation is too small to matter.
const NEGLIGIBLE_TAIL: f64 = 1e-12;

/// A source with less weight than this adds nothing to the noise.
const NEGLIGIBLE_WEIGHT: f64 = 1e-4;

/// Coarse counts are spread so finely that the mean generation takes at least this many steps.
const STEPS_PER_GENERATION: f64 = 4.0;
/// The weights for those steps reach back at most this many periods.
const LONGEST_COARSE_GENERATION: usize = 40;
/// The rounds in which the spreading and Rt come to agree.
const ROUNDS: usize = 16;
/// The steepest growth or fall per period along which a count is spread. It keeps an extreme Rt
/// from putting a whole count into one step.
const STEEPEST_RATE: f64 = 4.0;

/// Spreading a count along its own Rt passes on this much more of its noise, as measured on months
/// of a constant mean.
const GAIN_OF_SPREADING: f64 = 1.15;

/// The estimate over one window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rt {
    /// The window's last period.
    pub at: usize,
    /// The posterior's mean and 95% interval; `None` where they would only repeat the prior.
    pub estimate: Option<Estimate>,
    /// The 95% interval that allows for the scatter of the counts. It holds the posterior's.
    pub plausible: Option<Bounds>,
    /// The window has too few cases, or too few behind them, for a useful estimate.
    pub has_too_few_cases: bool,
    /// Some of the cases that caused these came before the series began, so the estimate is too
    /// high.
    pub is_early: bool,
}

impl Rt {
    /// The mean with its plausible interval, if it can be put before a reader.
    pub fn reliable(self) -> Option<Estimate> {
        if self.has_too_few_cases || self.is_early {
            return None;
        }
        let Bounds { lower, upper } = self.plausible?;
        let value = self.estimate?.value;
        Some(Estimate {
            value,
            lower,
            upper,
        })
    }
}

/// Rt over each run of `window` periods, the earliest first.
///
/// A window that holds a missing period, or closely follows one, has no estimate. Nor has any, if
/// the periods are too long to resolve a generation.
pub fn estimate(cases: &[Option<f64>], generation: Generation, window: usize) -> Vec<Rt> {
    let Some(offset) = cases.iter().position(Option::is_some) else {
        return Vec::new();
    };
    if !generation.is_resolved() {
        return Vec::new();
    }

    // The series begins with its first count. Later gaps infect nobody.
    let cases = &cases[offset..];
    let filled: Vec<f64> = cases.iter().map(|count| count.unwrap_or(0.0)).collect();
    let infectiousness = if generation.outlasts_a_period() {
        infectiousness(&filled, &weights(generation, filled.len()))
    } else {
        coarse_infectiousness(&filled, generation)
    };

    // Nearly all of a period's sources lie within this many periods before it.
    let memory = (generation.mean + MEMORY_DEVIATIONS * generation.sd).ceil() as usize;

    let noise = Noise::new(cases, generation);
    let mut estimates = Vec::new();
    for last in window..cases.len() {
        let first = last + 1 - window;
        let has_seen_a_generation = (last + 1) as f64 > generation.mean;
        if !has_seen_a_generation || cases[first.saturating_sub(memory)..=last].contains(&None) {
            continue;
        }

        let count: f64 = filled[first..=last].iter().sum();
        let sources: f64 = infectiousness[first..=last].iter().sum();
        let estimate = (sources >= FEWEST_SOURCES).then(|| posterior(count, sources).estimate());
        estimates.push(Rt {
            at: offset + last,
            estimate,
            plausible: estimate.map(|estimate| noise.widen(estimate, first, last)),
            has_too_few_cases: estimate.is_none() || count.max(sources) < FEWEST_CASES,
            is_early: first < memory,
        });
    }
    estimates
}

/// The estimate for the last period of `cases`, if it has one.
pub fn current(estimates: &[Rt], cases: &[Option<f64>]) -> Option<Rt> {
    let latest = *estimates.last()?;
    (latest.at + 1 == cases.len()).then_some(latest)
}

/// The noise in a series' counts, and how it passes into Rt.
struct Noise {
    /// The mean of each count, as the three around it show it.
    means: Vec<f64>,
    scatter: f64,
    /// The standard errors in half an interval.
    margin: f64,
    /// The share of a period's sources that lie 0, 1, 2, ... periods before it.
    weights: Vec<f64>,
}

impl Noise {
    fn new(cases: &[Option<f64>], generation: Generation) -> Self {
        let scatter = Scatter::of(cases);
        let means = moving_mean(cases, 1).into_iter();

        // A generation within a period is shared between periods as one within a step is.
        let mut weights = if generation.outlasts_a_period() {
            weights(generation, cases.len())
        } else {
            let mean = generation.mean + 1.0;
            weights(Generation { mean, ..generation }, LONGEST_COARSE_GENERATION).split_off(1)
        };
        while weights
            .last()
            .is_some_and(|weight| *weight < NEGLIGIBLE_WEIGHT)
        {
            weights.pop();
        }

        let gain = if generation.outlasts_a_period() {
            1.0
        } else {
            GAIN_OF_SPREADING
        };
        Self {
            means: means.map(|mean| mean.unwrap_or(0.0)).collect(),
            scatter: scatter.value,
            margin: gain * scatter.margin(),
            weights,
        }
    }

    /// The plausible interval of the window from `first` to `last`. Each count moves `ln Rt` by its
    /// share of the cases, less its share of their sources.
    fn widen(&self, posterior: Estimate, first: usize, last: usize) -> Bounds {
        let periods = first.saturating_sub(self.weights.len())..=last;
        let as_source = |at: usize| -> f64 {
            let lags = first.saturating_sub(at)..=last - at;
            lags.filter_map(|lag| self.weights.get(lag)).sum()
        };

        let cases = PRIOR_SHAPE + self.means[first..=last].iter().sum::<f64>();
        let sources: f64 = periods
            .clone()
            .map(|at| as_source(at) * self.means[at])
            .sum();

        let mut variance = 0.0;
        for at in periods {
            let influence = f64::from(at >= first) / cases - as_source(at) / (PRIOR_RATE + sources);
            let (mean, scatter) = (self.means[at], self.scatter);
            variance += influence.powi(2) * Spread { mean, scatter }.variance();
        }

        let factor = (self.margin * variance.sqrt()).exp();
        let lower = posterior.lower.min(posterior.value / factor);
        Bounds::new(lower, posterior.upper.max(posterior.value * factor))
    }
}

/// Rt's posterior, given a window's cases and its total infectiousness.
fn posterior(count: f64, sources: f64) -> Gamma {
    Gamma {
        shape: PRIOR_SHAPE + count,
        scale: 1.0 / (PRIOR_RATE + sources),
    }
}

/// The chances `w(s)` that a generation takes 0, 1, 2, ... steps, up to `longest`.
///
/// A generation is one step plus a gamma, and is shared between the two whole steps beside it by
/// how near each is. That makes `w` a second difference of the integral of the gamma's
/// distribution function.
fn weights(generation: Generation, longest: usize) -> Vec<f64> {
    let gamma = Gamma::with_moments(generation.mean - 1.0, generation.sd);
    let integral = |x: f64| gamma.integral_of_below(x);

    (0..=longest)
        .map(|step| step as f64)
        .take_while(|step| gamma.below(step - 2.0) < 1.0 - NEGLIGIBLE_TAIL)
        .map(|step| integral(step) - 2.0 * integral(step - 1.0) + integral(step - 2.0))
        .map(|weight| weight.max(0.0))
        .collect()
}

/// `Λ(t)` at each step: the earlier cases, weighted by how infectious they then are.
fn infectiousness(cases: &[f64], weights: &[f64]) -> Vec<f64> {
    let mut totals = Vec::with_capacity(cases.len());
    for at in 0..cases.len() {
        // A step's own cases do not infect within it.
        let latest_first = cases[..=at].iter().rev();
        let earlier = weights.iter().zip(latest_first).skip(1);
        totals.push(earlier.map(|(weight, count)| weight * count).sum());
    }
    totals
}

/// `Λ(t)` for counts that are coarser than a generation (Nash and others, 2023).
///
/// Each count is spread over finer steps along the growth that its own Rt implies. That Rt depends
/// on the spreading in turn, so the two are repeated until they agree.
fn coarse_infectiousness(cases: &[f64], generation: Generation) -> Vec<f64> {
    let steps = (STEPS_PER_GENERATION / generation.mean).ceil() as usize;
    let longest = LONGEST_COARSE_GENERATION * steps;
    let weights = weights(generation.in_steps(steps as f64), longest);

    let mut rates = vec![0.0; cases.len()];
    let mut sources = Vec::new();
    for _ in 0..ROUNDS {
        let fine = spread(cases, &rates, steps);
        sources = infectiousness(&fine, &weights)
            .chunks(steps)
            .map(|period| period.iter().sum())
            .collect();

        // Each rate moves halfway to the one that its Rt implies, which damps the iteration.
        for ((rate, count), sources) in rates.iter_mut().zip(cases).zip(&sources) {
            let rt = (PRIOR_SHAPE + count) / (PRIOR_RATE + sources);
            let implied = generation.rate(rt).clamp(-STEEPEST_RATE, STEEPEST_RATE);
            *rate = (*rate + implied) / 2.0;
        }

        // Nothing is known of the time before the first period, so it grows as the second does.
        rates[0] = rates.get(1).copied().unwrap_or(0.0);
    }
    sources
}

/// Shares each period's count among its steps, so that they grow at the period's rate.
fn spread(cases: &[f64], rates: &[f64], steps: usize) -> Vec<f64> {
    let mut fine = Vec::with_capacity(cases.len() * steps);
    for (count, rate) in cases.iter().zip(rates) {
        let ratio = (rate / steps as f64).exp();
        let shares = (0..steps).map(|step| ratio.powi(step as i32));
        let whole: f64 = shares.clone().sum();
        fine.extend(shares.map(|share| count * share / whole));
    }
    fine
}
