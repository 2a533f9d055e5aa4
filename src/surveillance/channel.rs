//! The endemic channel: what the same week or month looked like in the five years before.

use serde::Serialize;

use crate::{
    base::stats::{mean, quantile, sorted, standard_deviation},
    cases::Timeline,
};

const YEARS: i16 = 5;
pub const FEWEST_YEARS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Channel {
    pub mean: f64,
    pub sd: f64,
    /// The mean plus two standard deviations.
    pub limit: f64,
    pub lower_quartile: f64,
    pub median: f64,
    pub upper_quartile: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Baseline {
    pub years: usize,
    /// `None` with too few years.
    pub channel: Option<Channel>,
}

/// The year judged is never part of its own baseline. `at` may lie past the end of the series.
pub fn baseline(
    timeline: &Timeline,
    cases: &[Option<f64>],
    at: usize,
    excluded_years: &[i16],
) -> Baseline {
    let period = timeline.period(at);
    let years = (period.year - YEARS..period.year).filter(|year| !excluded_years.contains(year));
    let counts = sorted(years.filter_map(|year| cases[timeline.same_in(period, year)?]));
    let channel = (counts.len() >= FEWEST_YEARS).then(|| {
        let (mean, sd) = (mean(&counts), standard_deviation(&counts));
        let [lower_quartile, median, upper_quartile] =
            [0.25, 0.5, 0.75].map(|level| quantile(&counts, level));
        Channel {
            mean,
            sd,
            limit: mean + 2.0 * sd,
            lower_quartile,
            median,
            upper_quartile,
        }
    });
    Baseline {
        years: counts.len(),
        channel,
    }
}
