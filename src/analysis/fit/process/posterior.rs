//! What the draws come to: intervals, predictions one period ahead, and the path of transmission.

use std::slice;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::{
    belief::{Causes, KEPT},
    filter::{Pass, Period},
    future::Outset,
    sampler::Sample,
    setup::{Point, Setup},
    shock::Noise,
    surprise::dispersion,
};
use crate::{
    analysis::fit::{
        prediction::{LEVELS, negative_binomial},
        search::Starts,
    },
    base::{
        bounds::{Bounds, Estimate},
        diagnostic::Result,
        stats::{central_95, mean, middle, quantile, sorted, standard_deviation},
    },
};

/// The search and the draws, as units of progress.
const SEARCH_UNITS: u64 = 10;
const SAMPLE_UNITS: u64 = 30;

/// A start within this much log posterior of the best has reached the same fit. A rule of thumb.
const SAME_FIT: f64 = 0.5;

/// A model that needs more steps than this in a period, on average, is too stiff to fit in good time.
const MOST_STEPS: usize = 100;

/// The counts that are simulated in each period for each draw.
const COUNTS_PER_DRAW: usize = 8;

/// An interval that ends within this share of its own width from an end of the range is open there.
const NEAR_END: f64 = 0.05;

/// By a rule of thumb, parameters whose draws are correlated so much cannot be told apart.
const ENTANGLED: f64 = 0.8;

/// What a fit with shocks has that one without has not.
#[derive(Clone, Debug)]
pub struct Wandering {
    /// The parts of the noise.
    pub shock: Estimate,
    pub persistence: Estimate,
    pub scatter: Estimate,
    /// The factor on transmission in each period, given all counts.
    pub path: Vec<Estimate>,
    /// Each compartment after the last period.
    pub state: Vec<Estimate>,
    /// One for each of the fit's draws.
    pub outsets: Vec<Outset>,
    /// A last state from each of those.
    pub states: Vec<Vec<f64>>,
    /// The outset at the estimates.
    pub likeliest: Outset,
    /// The periods whose zero was taken for a missing report.
    pub false_zeros: Vec<usize>,
    /// Pairs of parameters that make up for each other, by their places in the scenario's list.
    pub entangled: Vec<[usize; 2]>,
}

/// A whole fit with shocks.
pub struct Posterior {
    /// The estimates and their intervals, as shares of the ranges.
    pub shares: Vec<f64>,
    pub intervals: Vec<Bounds>,
    pub log_likelihood: f64,
    pub dispersion: f64,
    /// The count that was expected in each period from the earlier ones, and the range for 90%.
    pub expected: Vec<f64>,
    pub band: Vec<Bounds>,
    /// Each count's miss in standard deviations.
    pub residuals: Vec<Option<f64>>,
    pub wandering: Wandering,
    pub starts: Option<Starts>,
    pub has_converged: bool,
}

impl Setup<'_> {
    /// The units by which a search advances the progress.
    pub const UNITS: u64 = SEARCH_UNITS + SAMPLE_UNITS;

    /// `None` if the model cannot be run in lanes.
    pub(in crate::analysis::fit) fn search(
        &self,
        starts: usize,
        seed: u64,
    ) -> Result<Option<Posterior>> {
        let periods = self.data().counts.len();
        let summits = self.summits(starts, periods, seed)?;
        let Some(best) = summits.first() else {
            return Ok(None);
        };
        let pass = self.pass_at(&best.point)?;
        let Some(steps) = pass
            .map(|own| own.steps)
            .filter(|own| *own <= MOST_STEPS * periods)
        else {
            return Ok(None);
        };
        self.progress.advance(SEARCH_UNITS);

        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let sample = self.sample(best, steps, SAMPLE_UNITS, &mut random)?;
        let reached = summits
            .iter()
            .filter(|own| best.height - own.height < SAME_FIT);

        Ok(self
            .describe(&best.point, &sample, seed)?
            .map(|posterior| Posterior {
                starts: Some(Starts {
                    all: summits.len(),
                    at_best: reached.count(),
                }),
                has_converged: best.has_arrived,
                ..posterior
            }))
    }

    /// The log-likelihood at these shares of the ranges.
    pub(in crate::analysis::fit) fn log_likelihood(
        &self,
        shares: &[f64],
        noise: Noise,
    ) -> Option<f64> {
        Some(
            self.pass_at(&self.point(shares, noise))
                .ok()??
                .log_likelihood,
        )
    }

    /// The fit with these estimates and draws, each given as shares of the ranges and its noise.
    pub(in crate::analysis::fit) fn recall(
        &self,
        best: (&[f64], Noise),
        draws: impl Iterator<Item = (Vec<f64>, Noise)>,
        seed: u64,
    ) -> Option<Posterior> {
        let draws: Vec<Point> = draws
            .map(|(shares, noise)| self.point(&shares, noise))
            .collect();
        let sample = Sample {
            visited: draws.clone(),
            draws,
        };
        self.describe(&self.point(best.0, best.1), &sample, seed)
            .ok()?
    }

    fn pass_at(&self, point: &Point) -> Result<Option<Pass>> {
        let periods = self.data().counts.len();
        Ok(self
            .passes(slice::from_ref(point), periods, |_, pass| pass)?
            .remove(0))
    }

    fn describe(&self, best: &Point, sample: &Sample, seed: u64) -> Result<Option<Posterior>> {
        let periods = self.data().counts.len();
        let drawn = self.passes(&sample.draws, periods, |point, pass| (point.clone(), pass))?;
        let (points, passes): (Vec<Point>, Vec<Pass>) = drawn.into_iter().flatten().unzip();
        let Some(pass) = self.pass_at(best)?.filter(|_| !passes.is_empty()) else {
            return Ok(None);
        };

        // A list for each parameter, and for each period.
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let shares = columns(sample.visited.iter().map(|point| self.shares(point)));
        let paths = columns(passes.iter().map(|pass| path(pass, &mut random)));
        let band = (0..periods)
            .map(|period| band(&passes, period, &mut random))
            .collect();

        let outsets: Vec<Outset> = points
            .iter()
            .zip(passes)
            .map(|(point, pass)| self.outset(point, pass))
            .collect();
        let departures = Outset::departures(&outsets, outsets.len(), seed);
        let states: Vec<Vec<f64>> = departures.into_iter().map(|own| own.state).collect();
        let of_noise = |part: fn(Noise) -> f64| {
            let all = sample.visited.iter().map(|point| part(self.noise(point)));
            Estimate::within(part(pass.noise), central_95(all))
        };

        let expected = pass.periods.iter().map(|own| own.expected.centre.exp());
        Ok(Some(Posterior {
            shares: self.shares(best),
            intervals: shares.iter().map(|own| interval(own)).collect(),
            log_likelihood: pass.log_likelihood,
            dispersion: dispersion(pass.noise.scatter),
            expected: expected.collect(),
            band,
            residuals: residuals(&pass, &self.data().counts),
            wandering: Wandering {
                shock: of_noise(|noise| noise.shock),
                persistence: of_noise(|noise| noise.persistence),
                scatter: of_noise(|noise| noise.scatter),
                path: paths.iter().map(|own| middle(own)).collect(),
                state: columns(states.iter().cloned())
                    .iter()
                    .map(|own| middle(own))
                    .collect(),
                states,
                false_zeros: (0..periods)
                    .filter(|&at| pass.periods[at].is_false_zero)
                    .collect(),
                entangled: entangled(&shares, self.problem.parameters),
                likeliest: self.outset(best, pass.clone()),
                outsets,
            },
            starts: None,
            has_converged: true,
        }))
    }
}

/// The columns of equally long rows.
fn columns(rows: impl Iterator<Item = Vec<f64>>) -> Vec<Vec<f64>> {
    let mut columns: Vec<Vec<f64>> = Vec::new();
    for row in rows {
        columns.resize(row.len(), Vec::new());
        for (column, value) in columns.iter_mut().zip(row) {
            column.push(value);
        }
    }
    columns
}

/// The middle 95% of some shares of a range, out to an end that they crowd against.
fn interval(shares: &[f64]) -> Bounds {
    let middle = central_95(shares.iter().copied());
    let near = NEAR_END * middle.width();
    Bounds::new(
        if middle.lower < near {
            0.0
        } else {
            middle.lower
        },
        if middle.upper > 1.0 - near {
            1.0
        } else {
            middle.upper
        },
    )
}

/// One draw of the factors on transmission given all counts, from the last period backwards
/// (Carter and Kohn, 1994).
fn path(pass: &Pass, random: &mut ChaCha8Rng) -> Vec<f64> {
    let mut causes = Causes::from_fn(|_, _| random.sample(StandardNormal));
    let mut factors = Vec::new();
    for period in pass.periods.iter().rev() {
        causes[KEPT] = random.sample(StandardNormal);
        causes = period.link.shift + period.link.mixing * causes;
        let (centre, loadings) = period.factor;
        factors.push((centre + loadings.dot(&causes)).exp());
    }
    factors.reverse();
    factors
}

/// The range that should have held 90% of a period's counts, given the earlier ones.
fn band(passes: &[Pass], period: usize, random: &mut ChaCha8Rng) -> Bounds {
    let count = |pass: &Pass| {
        let expected = pass.periods[period].expected;
        let log =
            expected.centre + expected.variance.sqrt() * random.sample::<f64, _>(StandardNormal);
        negative_binomial(log.exp(), dispersion(pass.noise.scatter), random)
    };
    let counts = sorted(
        passes
            .iter()
            .flat_map(|pass| [pass; COUNTS_PER_DRAW])
            .map(count),
    );
    LEVELS.map(|level| quantile(&counts, level).round())
}

/// Half a case is added to both sides, so that zero has a logarithm.
fn residuals(pass: &Pass, counts: &[Option<f64>]) -> Vec<Option<f64>> {
    let residual = |(period, count): (&Period, &Option<f64>)| {
        let mean = period.expected.centre.exp() + 0.5;
        let variance = period.expected.variance + 1.0 / mean + pass.noise.scatter.powi(2);
        let count = count.filter(|_| !period.is_false_zero)?;
        Some(((count + 0.5) / mean).ln() / variance.sqrt())
    };
    pass.periods.iter().zip(counts).map(residual).collect()
}

fn entangled(shares: &[Vec<f64>], parameters: &[usize]) -> Vec<[usize; 2]> {
    let standardised = |values: &Vec<f64>| -> Vec<f64> {
        let (centre, spread) = (mean(values), standard_deviation(values));
        values.iter().map(|own| (own - centre) / spread).collect()
    };
    let scores: Vec<Vec<f64>> = shares.iter().map(standardised).collect();

    let mut pairs = Vec::new();
    for (first, own) in scores.iter().enumerate() {
        for (second, other) in scores.iter().enumerate().skip(first + 1) {
            let products: f64 = own.iter().zip(other).map(|(a, b)| a * b).sum();
            if products.abs() > ENTANGLED * own.len() as f64 {
                pairs.push([parameters[first], parameters[second]]);
            }
        }
    }
    pairs
}
