//! A forecast as the counts at fixed levels of chance, and how such a forecast is scored.

use crate::base::{
    bounds::Bounds,
    stats::{quantile, sorted},
};

/// The levels of a forecast: the median, and the ends of the 50, 80, 90 and 95% ranges.
const LEVELS: [f64; 9] = [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975];

/// A value for each level, from the lowest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantiles([f64; LEVELS.len()]);

/// A count, and the chance that the truth is no higher.
#[derive(Clone, Copy, Debug)]
pub struct Quantile {
    /// The chance.
    pub level: f64,
    /// The count.
    pub count: f64,
}

impl Quantiles {
    /// Evaluates a quantile function at each level.
    pub(super) fn from_fn(at_level: impl FnMut(f64) -> f64) -> Self {
        Self(LEVELS.map(at_level))
    }

    /// Those of some draws, as whole counts.
    pub fn of_draws(draws: impl IntoIterator<Item = f64>) -> Self {
        let draws = sorted(draws);
        Self::from_fn(|level| quantile(&draws, level).round())
    }

    /// The quantiles of a rising function of the quantity.
    pub(super) fn map(self, rising: impl FnMut(f64) -> f64) -> Self {
        Self(self.0.map(rising))
    }

    /// All of them, from the lowest level.
    pub fn each(self) -> impl Iterator<Item = Quantile> {
        let pairs = LEVELS.into_iter().zip(self.0);
        pairs.map(|(level, count)| Quantile { level, count })
    }

    /// The count that the truth is as likely to pass as not.
    pub fn median(self) -> f64 {
        self.at(0.5)
    }

    /// The range that should hold half of the counts.
    pub fn central_50(self) -> Bounds {
        Bounds::new(self.at(0.25), self.at(0.75))
    }

    /// The range that should hold nine counts in ten.
    pub fn central_90(self) -> Bounds {
        Bounds::new(self.at(0.05), self.at(0.95))
    }

    /// The count at one of the levels.
    pub(super) fn at(self, level: f64) -> f64 {
        let found = self.each().find(|quantile| quantile.level == level);
        found.expect("the level is one of LEVELS").count
    }

    /// The weighted interval score against the count that came (Bracher and others, 2021). Lower is
    /// better, and a forecast without any spread scores its absolute error.
    ///
    /// It is twice the mean pinball loss of the quantiles. That of `q` at the level τ is
    ///
    /// ```text
    /// max(τ (observed - q), (τ - 1) (observed - q))
    /// ```
    pub(super) fn weighted_interval_score(self, observed: f64) -> f64 {
        let losses = self.each().map(|Quantile { level, count }| {
            let error = observed - count;
            (level * error).max((level - 1.0) * error)
        });
        let mean_loss = losses.sum::<f64>() / LEVELS.len() as f64;
        2.0 * mean_loss
    }
}
