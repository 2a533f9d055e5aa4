//! Sobol indices, by the estimators of Saltelli and others (2010) on a scrambled Sobol sequence.
//!
//! A and B are two independent samples of the parameters, and `AB_i` is A with parameter i taken
//! from B. With f the output, m its mean and V its variance:
//!
//! ```text
//! first_i = mean((f(B) - m) (f(AB_i) - f(A))) / V
//! total_i = mean((f(AB_i) - f(A))² / 2) / V
//! ```

use sobol_burley::NUM_DIMENSIONS;

use super::prcc::partial_rank_correlations;
use crate::{
    analysis::{Output, Response},
    base::{diagnostic::Result, progress::Progress, stats::mean},
    scenario::ParameterRange,
    simulate::Batch,
};

/// An output whose deviation is at most this share of its mean varies only by numerical error.
const CONSTANT: f64 = 1e-7;

/// How much one parameter matters when all vary over their ranges.
#[derive(Clone, Copy, Debug)]
pub struct Indices {
    /// The partial rank correlation with the output.
    pub prcc: f64,
    /// The share of the output's variance that is due to this parameter alone.
    pub first: f64,
    /// The share that is due to it alone or together with others.
    pub total: f64,
}

/// The indices of each range's parameter, or `None` if the output does not vary.
pub fn indices(
    response: &Response<'_>,
    output: Output,
    ranges: &[ParameterRange],
    samples: usize,
    seed: u64,
    progress: &Progress,
) -> Result<Option<Vec<Indices>>> {
    let parameters: Vec<usize> = ranges.iter().map(|range| range.parameter).collect();
    let evaluate = |points: &[Vec<f64>]| {
        response.values(output, &parameters, points, Batch::TOLERANCE, progress)
    };
    let sampler = Sampler {
        ranges,
        samples,
        seed,
    };

    // The two base samples give the variance, and the PRCC as well.
    let mut points = sampler.points(|_| Base::A);
    points.extend(sampler.points(|_| Base::B));
    let values = evaluate(&points)?;

    let estimator = Estimator::new(&values);
    if estimator.variance.sqrt() <= CONSTANT * estimator.centre.abs() {
        return Ok(None);
    }

    let correlations = partial_rank_correlations(&points, &values);
    let mut indices = Vec::new();
    for (at, prcc) in correlations.into_iter().enumerate() {
        let mixed = sampler.points(|column| if column == at { Base::B } else { Base::A });
        let at_mixed = evaluate(&mixed)?;

        // Sampling error alone can put the first-order index above the total one.
        let total = estimator.total(&at_mixed);
        let first = estimator.first(&at_mixed).min(total);
        indices.push(Indices { prcc, first, total });
    }
    Ok(Some(indices))
}

/// One of the two base samples.
#[derive(Clone, Copy)]
enum Base {
    A,
    B,
}

/// Points within the parameters' ranges.
struct Sampler<'a> {
    ranges: &'a [ParameterRange],
    samples: usize,
    seed: u64,
}

impl Sampler<'_> {
    /// A sample that takes each column from the base sample that `base_of` names for it.
    fn points(&self, base_of: impl Fn(usize) -> Base) -> Vec<Vec<f64>> {
        (0..self.samples)
            .map(|row| {
                (0..self.ranges.len())
                    .map(|column| self.entry(base_of(column), row, column))
                    .collect()
            })
            .collect()
    }

    /// One parameter's value in one row of a base sample.
    fn entry(&self, base: Base, row: usize, column: usize) -> f64 {
        let dimension = match base {
            Base::A => 2 * column as u32,
            Base::B => 2 * column as u32 + 1,
        };

        // Once the sequence's dimensions are used up, they serve again under another scrambling.
        let seed = (self.seed as u32).wrapping_add(dimension / NUM_DIMENSIONS);
        let share = sobol_burley::sample(row as u32, dimension % NUM_DIMENSIONS, seed);

        let range = self.ranges[column].range;
        range.lower + range.width() * f64::from(share)
    }
}

/// The output over the two base samples, against which each mixed sample is held.
struct Estimator<'a> {
    at_a: &'a [f64],
    at_b: &'a [f64],
    /// The mean over both.
    centre: f64,
    variance: f64,
}

impl<'a> Estimator<'a> {
    /// `values` are the output over A, and then over B.
    fn new(values: &'a [f64]) -> Self {
        let (at_a, at_b) = values.split_at(values.len() / 2);
        let centre = mean(values);
        let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();

        Self {
            at_a,
            at_b,
            centre,
            variance: squares / values.len() as f64,
        }
    }

    /// The first-order index, from the output over a mixed sample.
    fn first(&self, at_mixed: &[f64]) -> f64 {
        self.share(|row| (self.at_b[row] - self.centre) * (at_mixed[row] - self.at_a[row]))
    }

    /// The total index, from the output over a mixed sample.
    fn total(&self, at_mixed: &[f64]) -> f64 {
        self.share(|row| (at_mixed[row] - self.at_a[row]).powi(2) / 2.0)
    }

    /// The mean of a term over the rows, as a share of the variance.
    fn share(&self, term: impl Fn(usize) -> f64) -> f64 {
        let rows = self.at_a.len();
        let sum: f64 = (0..rows).map(term).sum();
        (sum / rows as f64 / self.variance).clamp(0.0, 1.0)
    }
}
