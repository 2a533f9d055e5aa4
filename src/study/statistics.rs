//! The few numbers that sum up many runs.

use crate::{
    base::stats::{mean, quantile, standard_deviation},
    simulate::stochastic::Tally,
};

/// How one quantity at one time is spread over the runs of an ensemble, or over draws of the
/// parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Statistics {
    pub mean: f64,
    /// The standard deviation, with n - 1 below the line.
    pub deviation: f64,
    /// The value that 5% of the runs stay below.
    pub q05: f64,
    pub median: f64,
    /// The value that 95% of the runs stay below.
    pub q95: f64,
}

impl Statistics {
    /// Of values in rising order.
    pub(super) fn of_sorted(values: &[f64]) -> Self {
        Self {
            mean: mean(values),
            deviation: standard_deviation(values),
            q05: quantile(values, 0.05),
            median: quantile(values, 0.5),
            q95: quantile(values, 0.95),
        }
    }

    /// Of the counts that an ensemble has tallied.
    pub(super) fn of_tally(tally: &Tally) -> Self {
        Self {
            mean: tally.mean(),
            deviation: tally.standard_deviation(),
            q05: tally.quantile(0.05),
            median: tally.quantile(0.5),
            q95: tally.quantile(0.95),
        }
    }
}

/// One row of a table of statistics.
#[derive(Clone, Debug, PartialEq)]
pub struct StatisticsRow {
    pub time: f64,
    /// One for each column of the runs.
    pub columns: Vec<Statistics>,
}
