//! What one count says of its mean, whose logarithm was expected to be normal.

use statrs::function::gamma::ln_gamma;

/// Gauss-Hermite quadrature of five points for the standard normal: each place, with its weight.
const NODES: [(f64, f64); 5] = [
    (-2.856_970_013_872_806, 0.011_257_411_327_720_69),
    (-1.355_626_179_974_266, 0.222_075_922_005_612_6),
    (0.0, 0.533_333_333_333_333_3),
    (1.355_626_179_974_266, 0.222_075_922_005_612_6),
    (2.856_970_013_872_806, 0.011_257_411_327_720_69),
];

/// Newton's method takes at most so many steps, each at most so long, down to this precision.
const NEWTON_STEPS: usize = 40;
const LONGEST_STEP: f64 = 1.0;
const PRECISION: f64 = 1e-6;

/// Counts with a larger dispersion are Poisson for any purpose.
const GREATEST_DISPERSION: f64 = 1e6;

/// The chance that a period's report is missing, and written as zero.
const FALSE_ZERO: f64 = 0.005;

/// What a count has told.
pub struct Lesson {
    pub known: LogMean,
    pub log_likelihood: f64,
    /// Whether it is a zero that more likely stands for a missing report.
    pub is_false_zero: bool,
}

/// A normal distribution of the logarithm of a mean count.
#[derive(Clone, Copy, Debug)]
pub struct LogMean {
    pub centre: f64,
    pub variance: f64,
}

/// The k of a negative binomial whose own scatter is τ.
pub fn dispersion(scatter: f64) -> f64 {
    scatter.powi(-2).min(GREATEST_DISPERSION)
}

impl LogMean {
    /// Takes in a period's count, if it has one. Among hundreds, a zero tells next to nothing.
    pub fn learn(self, count: Option<f64>, k: f64) -> Lesson {
        let (known, log_likelihood) = count.map_or((self, 0.0), |count| self.given(count, k));
        if count != Some(0.0) {
            return Lesson {
                known,
                log_likelihood,
                is_false_zero: false,
            };
        }

        // The mean and the variance of the mixture of a true zero and a false one.
        let likelihood = log_likelihood.exp() + FALSE_ZERO;
        let doubt = FALSE_ZERO / likelihood;
        let gap = self.centre - known.centre;
        let variance =
            known.variance + doubt * (self.variance - known.variance + (1.0 - doubt) * gap * gap);
        Lesson {
            known: Self {
                centre: known.centre + doubt * gap,
                variance: variance.min(self.variance),
            },
            log_likelihood: likelihood.ln(),
            is_false_zero: doubt > 0.5,
        }
    }

    /// The distribution once a count is known, and the count's log-likelihood. Both come from
    /// quadrature around the mode, so that a count of zero is no special case.
    fn given(self, count: f64, k: f64) -> (Self, f64) {
        let height = |log: f64| {
            let prior = (log - self.centre).powi(2) / self.variance;
            count * log - (count + k) * (log.exp() / k).ln_1p() - prior / 2.0
        };
        let (mode, curvature) = self.mode(count, k);
        let width = curvature.sqrt().recip();
        let top = height(mode);

        let mut moments = [0.0; 3];
        for (place, weight) in NODES {
            let mass = weight * (height(mode + width * place) - top + place * place / 2.0).exp();
            moments[0] += mass;
            moments[1] += mass * place;
            moments[2] += mass * place * place;
        }
        let shift = moments[1] / moments[0];
        let spread = moments[2] / moments[0] - shift * shift;

        let known = Self {
            centre: mode + width * shift,
            variance: (spread / curvature).min(self.variance),
        };
        let constant = ln_gamma(count + k) - ln_gamma(k) - ln_gamma(count + 1.0) - count * k.ln();
        let area = moments[0] * width / self.variance.sqrt();
        (known, constant + top + area.ln())
    }

    /// The likeliest logarithm, and minus the second derivative there.
    fn mode(self, count: f64, k: f64) -> (f64, f64) {
        let own_variance = 1.0 / (count + 0.5) + 1.0 / k;
        let gain = self.variance / (self.variance + own_variance);
        let mut log = self.centre + gain * ((count + 0.5).ln() - self.centre);

        let mut curvature = 0.0;
        for _ in 0..NEWTON_STEPS {
            let mean = log.exp();
            let slope = k * (count - mean) / (k + mean) - (log - self.centre) / self.variance;
            curvature = k * mean * (k + count) / (k + mean).powi(2) + 1.0 / self.variance;

            let step = (slope / curvature).clamp(-LONGEST_STEP, LONGEST_STEP);
            log += step;
            if step.abs() < PRECISION {
                break;
            }
        }
        (log, curvature)
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Continuous, Discrete, NegativeBinomial, Normal};

    use super::*;

    #[test]
    fn it_agrees_with_summing_over_a_fine_grid() {
        let k = 12.0;
        for (count, centre, variance) in [(0, 0.5, 0.4), (3, 2.0, 0.1), (900, 6.0, 0.3_f64)] {
            let prior = Normal::new(centre, variance.sqrt()).unwrap();
            let logs = || (-8000..12_000).map(|at| f64::from(at) / 1000.0);
            let mass = |log: f64| {
                let counts = NegativeBinomial::new(k, k / (k + log.exp())).unwrap();
                prior.pdf(log) * counts.ln_pmf(count).exp() / 1000.0
            };
            let total: f64 = logs().map(mass).sum();
            let mean = logs().map(|log| log * mass(log)).sum::<f64>() / total;

            let (known, likelihood) = LogMean { centre, variance }.given(count as f64, k);
            assert!((likelihood - total.ln()).abs() < 2e-3, "{count}");
            assert!((known.centre - mean).abs() < 5e-3, "{count}");
        }
    }
}
