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
    /// For predictions one period ahead: their error on the log scale over that of repeating
    /// the last count.
    pub against_persistence: Option<f64>,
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
            against_persistence: None,
            size: data.size(),
        }
    }

    /// The same for `means` that were each predicted from the earlier counts. Any such prediction
    /// beats a constant, so it is also held against the last count.
    pub(super) fn one_period_ahead(mut self, data: &Observations, means: &[f64]) -> Self {
        let error = |count: f64, guess: f64| (count.ln_1p() - guess.ln_1p()).powi(2);

        let mut own = 0.0;
        let mut of_persistence = 0.0;
        for (pair, mean) in data.counts.windows(2).zip(&means[1..]) {
            if let [Some(last), Some(count)] = *pair {
                own += error(count, *mean);
                of_persistence += error(count, last);
            }
        }

        self.against_persistence = (of_persistence > 0.0).then(|| (own / of_persistence).sqrt());
        self
    }

    /// Whether repeating the last count would have predicted better.
    pub fn is_beaten(&self) -> bool {
        self.against_persistence.is_some_and(|ratio| ratio > 1.0)
    }

    /// Whether the fit explains little or is beaten, or its counts scatter by more than their size.
    pub fn is_poor(&self) -> bool {
        self.explained < LEAST_EXPLAINED
            || self.score.dispersion < LEAST_DISPERSION
            || self.is_beaten()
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
