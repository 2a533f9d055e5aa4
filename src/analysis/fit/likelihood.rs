//! The chance of the observed counts: negative binomial around the model's reported cases.
//!
//! A count y with mean m and dispersion k has the variance `m + m² / k`, and the log-likelihood
//!
//! ```text
//! ln Γ(y + k) - ln Γ(k) - k ln(1 + m / k) - y ln(1 + k / m) - ln Γ(y + 1)
//! ```

use statrs::function::gamma::ln_gamma;

use crate::base::bounds::Bounds;

/// From extremely scattered counts to counts that are Poisson for any purpose.
const DISPERSIONS: Bounds = Bounds::new(0.02, 1e5);

/// The smaller part of a length that is divided in the golden ratio.
const GOLDEN: f64 = 0.381_966;

/// This many golden sections find the dispersion to a few parts in a thousand.
const SECTIONS: usize = 18;

/// Case counts on the model's clock.
#[derive(Clone, Debug)]
pub struct Observations {
    /// The model's time at the start of each period, and at the end of the last.
    pub edges: Vec<f64>,
    /// One for each period, unless it is missing.
    pub counts: Vec<Option<f64>>,
}

/// The log-likelihood of some means, at the dispersion that suits them best.
#[derive(Clone, Copy, Debug)]
pub struct Score {
    pub log_likelihood: f64,
    /// The k in a count's variance. The smaller it is, the more the counts scatter.
    pub dispersion: f64,
}

/// A count, with the model's mean for its period.
#[derive(Clone, Copy)]
pub struct Pair {
    pub period: usize,
    pub count: f64,
    pub mean: f64,
}

impl Observations {
    /// The counts that are not missing.
    pub fn present(&self) -> impl Iterator<Item = f64> {
        self.counts.iter().flatten().copied()
    }

    /// The number of counts that are not missing.
    pub fn size(&self) -> usize {
        self.present().count()
    }

    /// Each count that is not missing, with its mean.
    pub(super) fn pairs(&self, means: &[f64]) -> impl Iterator<Item = Pair> {
        let periods = self.counts.iter().zip(means).enumerate();
        periods.filter_map(|(period, (&count, &mean))| {
            Some(Pair {
                period,
                count: count?,
                mean,
            })
        })
    }

    /// How well the means fit. The dispersion is searched for on a logarithmic scale.
    pub(super) fn score(&self, means: &[f64]) -> Score {
        let range = DISPERSIONS.map(f64::ln);
        let best = golden_section(range, |log_k| self.varying_part(means, log_k.exp()));
        let constant_part: f64 = self.present().map(|count| ln_gamma(count + 1.0)).sum();

        Score {
            log_likelihood: best.height - constant_part,
            dispersion: best.at.exp(),
        }
    }

    /// The terms of the log-likelihood that depend on the means or on the dispersion k.
    fn varying_part(&self, means: &[f64], k: f64) -> f64 {
        let gamma_k = ln_gamma(k);
        self.pairs(means)
            .map(|Pair { count, mean, .. }| {
                ln_gamma(count + k) - gamma_k - k * (mean / k).ln_1p() - count * (k / mean).ln_1p()
            })
            .sum()
    }

    /// For each period that has a count, the root of its deviance, with the sign of its miss.
    pub(super) fn residuals(&self, means: &[f64], dispersion: f64) -> Vec<Option<f64>> {
        let periods = self.counts.iter().zip(means);
        periods
            .map(|(&count, &mean)| {
                let count = count?;
                let size = deviance(count, mean, dispersion).sqrt();
                Some(size.copysign(count - mean))
            })
            .collect()
    }
}

/// Twice the log-likelihood that a count y loses by having the mean m instead of itself:
/// `2 (y ln(y / m) - (y + k) ln((y + k) / (m + k)))`.
pub fn deviance(count: f64, mean: f64, dispersion: f64) -> f64 {
    let first = if count > 0.0 {
        count * (count / mean).ln()
    } else {
        0.0
    };
    let second = (count + dispersion) * ((count - mean) / (mean + dispersion)).ln_1p();
    (2.0 * (first - second)).max(0.0)
}

/// A function's value at one place.
#[derive(Clone, Copy)]
struct Probe {
    at: f64,
    height: f64,
}

/// The highest point of a function that has one hill in the range.
fn golden_section(mut range: Bounds, function: impl Fn(f64) -> f64) -> Probe {
    let probe = |at: f64| Probe {
        at,
        height: function(at),
    };
    let mut left = probe(range.lower + GOLDEN * range.width());
    let mut right = probe(range.upper - GOLDEN * range.width());

    // Drop the part beyond the lower probe. The other probe divides what is left in the same ratio.
    for _ in 0..SECTIONS {
        if left.height < right.height {
            range.lower = left.at;
            left = right;
            right = probe(range.upper - GOLDEN * range.width());
        } else {
            range.upper = right.at;
            right = left;
            left = probe(range.lower + GOLDEN * range.width());
        }
    }

    if left.height < right.height {
        right
    } else {
        left
    }
}
