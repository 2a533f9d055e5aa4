//! How well a fit follows its counts.

use super::likelihood::{Observations, Score, deviance};
use crate::base::stats::mean;

/// By a rule of thumb, a fit that explains less than this share is poor.
const LEAST_EXPLAINED: f64 = 0.5;

/// Below this dispersion, counts scatter by more than their own size.
const LEAST_DISPERSION: f64 = 1.0;

/// By a rule of thumb, a smaller autocorrelation does little harm, however long the series.
const NOTABLE_AUTOCORRELATION: f64 = 0.3;

/// Keeps a ratio defined when the counts, or the residuals, are all the same.
const LEAST_SPREAD: f64 = 1e-9;

/// The measures of a fit.
#[derive(Clone, Debug)]
pub struct Quality {
    pub score: Score,
    /// Akaike's information criterion, in which the dispersion counts as a parameter.
    pub aic: f64,
    /// The share of a constant mean's deviance that the model accounts for (Cameron and Windmeijer,
    /// 1996).
    pub explained: f64,
    /// Between each residual and the next.
    pub autocorrelation: f64,
    /// The number of counts.
    size: usize,
}

impl Quality {
    /// Measures a fit of this many `parameters`.
    pub(super) fn new(
        data: &Observations,
        means: &[f64],
        residuals: &[Option<f64>],
        score: Score,
        parameters: usize,
    ) -> Self {
        Self {
            score,
            aic: 2.0 * (parameters + 1) as f64 - 2.0 * score.log_likelihood,
            explained: explained(data, means, score.dispersion),
            autocorrelation: autocorrelation(residuals),
            size: data.size(),
        }
    }

    /// Whether the fit explains little, or its counts scatter by more than their own size.
    pub fn is_poor(&self) -> bool {
        self.explained < LEAST_EXPLAINED || self.score.dispersion < LEAST_DISPERSION
    }

    /// Whether the errors come in runs. The likelihood takes them to be independent, so its
    /// intervals are then too narrow.
    pub fn has_runs(&self) -> bool {
        // Independent errors stay within two standard errors of zero.
        let by_chance = 2.0 / (self.size as f64).sqrt();
        self.autocorrelation > by_chance.max(NOTABLE_AUTOCORRELATION)
    }
}

/// One less the ratio of the model's deviance to a constant mean's, and at least zero.
fn explained(data: &Observations, means: &[f64], dispersion: f64) -> f64 {
    let of_model: f64 = data
        .pairs(means)
        .map(|pair| deviance(pair.count, pair.mean, dispersion))
        .sum();

    let counts: Vec<f64> = data.present().collect();
    let level = mean(&counts);
    let of_constant: f64 = counts
        .iter()
        .map(|count| deviance(*count, level, dispersion))
        .sum();

    (1.0 - of_model / of_constant.max(LEAST_SPREAD)).max(0.0)
}

/// The correlation between neighbours. A pair with a gap in it is left out.
fn autocorrelation(residuals: &[Option<f64>]) -> f64 {
    let present: Vec<f64> = residuals.iter().flatten().copied().collect();
    let centre = mean(&present);

    let products: f64 = residuals
        .windows(2)
        .filter_map(|pair| Some((pair[0]? - centre) * (pair[1]? - centre)))
        .sum();
    let squares: f64 = present
        .iter()
        .map(|residual| (residual - centre).powi(2))
        .sum();

    products / squares.max(LEAST_SPREAD)
}
