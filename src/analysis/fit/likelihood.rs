//! The chance of the observed counts: negative binomial around the model's reported cases.

use statrs::function::gamma::ln_gamma;

use crate::{
    base::{diagnostic::Result, progress::Progress},
    scenario::Scenario,
    simulate::{Batch, Course},
};

/// Added to every mean, so that a model that has died out can still be told how wrong it is.
const FLOOR: f64 = 1e-6;
/// From extremely scattered counts to counts that are Poisson for any purpose.
const DISPERSIONS: [f64; 2] = [0.02, 1e5];

#[derive(Clone, Debug)]
pub struct Observations {
    /// The model's time at the start of each period, and at the end of the last.
    pub edges: Vec<f64>,
    pub counts: Vec<Option<f64>>,
}

/// The log-likelihood at its best dispersion k, with which a count's variance is mean + mean² / k.
#[derive(Clone, Copy, Debug)]
pub struct Score {
    pub log_likelihood: f64,
    pub dispersion: f64,
}

impl Observations {
    /// Each count that is not missing, with its mean.
    pub fn pairs<'a>(&'a self, means: &'a [f64]) -> impl Iterator<Item = (f64, f64)> + 'a {
        self.counts
            .iter()
            .zip(means)
            .filter_map(|(count, mean)| Some(((*count)?, *mean)))
    }

    pub fn size(&self) -> usize {
        self.counts.iter().flatten().count()
    }

    /// Golden-section search over the dispersion's logarithm.
    pub fn score(&self, means: &[f64]) -> Score {
        let at = |log_k: f64| {
            let (k, gamma_k) = (log_k.exp(), ln_gamma(log_k.exp()));
            let term = |(count, mean): (f64, f64)| {
                ln_gamma(count + k) - gamma_k - k * (mean / k).ln_1p() - count * (k / mean).ln_1p()
            };
            (log_k, self.pairs(means).map(term).sum::<f64>())
        };
        let [mut low, mut high] = DISPERSIONS.map(f64::ln);
        let (mut left, mut right) = (
            at(low + 0.381_966 * (high - low)),
            at(high - 0.381_966 * (high - low)),
        );
        for _ in 0..18 {
            if left.1 < right.1 {
                low = left.0;
                (left, right) = (right, at(high - 0.381_966 * (high - low)));
            } else {
                high = right.0;
                (left, right) = (at(low + 0.381_966 * (high - low)), left);
            }
        }
        let (log_k, best) = if left.1 < right.1 { right } else { left };
        Score {
            log_likelihood: best
                - self
                    .counts
                    .iter()
                    .flatten()
                    .map(|count| ln_gamma(count + 1.0))
                    .sum::<f64>(),
            dispersion: log_k.exp(),
        }
    }
}

/// The search works in the unit cube. A range that spans a factor of ten or more is stretched by its logarithm.
pub struct Problem<'a> {
    pub scenario: &'a Scenario,
    pub parameters: &'a [usize],
    pub ranges: Vec<[f64; 2]>,
    pub data: &'a Observations,
    pub progress: Progress,
}

fn is_logarithmic([low, high]: [f64; 2]) -> bool {
    low > 0.0 && high >= 10.0 * low
}

impl Problem<'_> {
    pub fn value(&self, at: usize, share: f64) -> f64 {
        match self.ranges[at] {
            [_, high] if share >= 1.0 => high,
            range @ [low, high] if is_logarithmic(range) => low * (high / low).powf(share),
            [low, high] => low + share * (high - low),
        }
    }

    pub fn share(&self, at: usize, value: f64) -> f64 {
        let range @ [low, high] = self.ranges[at];
        let share = if is_logarithmic(range) {
            (value.max(low) / low).ln() / (high / low).ln()
        } else {
            (value - low) / (high - low)
        };
        share.clamp(0.0, 1.0)
    }

    pub fn values(&self, shares: &[f64]) -> Vec<f64> {
        shares
            .iter()
            .enumerate()
            .map(|(at, share)| self.value(at, *share))
            .collect()
    }

    /// What `keep` makes of the mean counts at each point, or why the point has none.
    pub fn map<T: Send>(
        &self,
        shares: &[Vec<f64>],
        keep: impl Fn(Vec<f64>) -> T + Sync,
    ) -> Result<Vec<Result<T>>> {
        let (scenario, edges) = (self.scenario, self.data.edges.as_slice());
        // A draw that is very stiff is given up early, and counts as a bad one.
        let batch = Batch {
            times: edges,
            end: edges[edges.len() - 1],
            relative: 1e-7,
            effort: 0.01,
            ..Batch::new(scenario, self.parameters)
        };
        let means = |point: &[f64], course: Course| {
            let (reporting, width) = (
                scenario.reporting(&scenario.rates_at(self.parameters, point))?,
                course.last.len(),
            );
            let totals: Vec<f64> = course
                .rows
                .iter()
                .skip(width - 1)
                .step_by(width)
                .copied()
                .collect();
            Ok(totals
                .windows(2)
                .map(|pair| reporting * (pair[1] - pair[0]).max(0.0) + FLOOR)
                .collect())
        };
        let points: Vec<Vec<f64>> = shares.iter().map(|shares| self.values(shares)).collect();
        batch.map(&points, &self.progress, |point, course| {
            course
                .and_then(|course| means(point, course))
                .map(&keep)
                .map_err(|error| scenario.blame(self.parameters, point, error))
        })
    }

    /// Minus infinity where the model fails.
    pub fn log_likelihoods(&self, shares: &[Vec<f64>]) -> Result<Vec<f64>> {
        let scores = self.map(shares, |means| self.data.score(&means).log_likelihood)?;
        Ok(scores
            .into_iter()
            .map(|score| {
                score
                    .ok()
                    .filter(|score| !score.is_nan())
                    .unwrap_or(f64::NEG_INFINITY)
            })
            .collect())
    }
}
