//! The counts that a fit expects, given its uncertain parameters and the counts' own scatter.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Gamma, Poisson};

use super::problem::Problem;
use crate::base::{
    bounds::Bounds,
    diagnostic::Result,
    stats::{quantile, sorted},
};

/// The counts that are simulated in each period for each draw of the parameters.
const COUNTS_PER_DRAW: usize = 10;

/// The quantiles between which 90% of counts lie.
pub const LEVELS: Bounds = Bounds::new(0.05, 0.95);

/// For each of the `periods`, the range that should hold 90% of counts.
pub fn band(
    problem: &Problem<'_>,
    draws: &[Vec<f64>],
    periods: usize,
    dispersion: f64,
    random: &mut ChaCha8Rng,
) -> Result<Vec<Bounds>> {
    // A draw that cannot be run is left out.
    let runs: Vec<Vec<f64>> = problem.all_means(draws)?.into_iter().flatten().collect();

    let mut band = Vec::new();
    for period in 0..periods {
        let means = runs.iter().flat_map(|run| [run[period]; COUNTS_PER_DRAW]);
        let counts = sorted(means.map(|mean| negative_binomial(mean, dispersion, random)));
        band.push(LEVELS.map(|level| quantile(&counts, level).round()));
    }
    Ok(band)
}

/// A random count: Poisson around a mean that is itself gamma-distributed.
pub fn negative_binomial(mean: f64, dispersion: f64, random: &mut ChaCha8Rng) -> f64 {
    let Ok(gamma) = Gamma::new(dispersion, mean / dispersion) else {
        return 0.0;
    };

    match Poisson::new(random.sample(gamma)) {
        Ok(poisson) => random.sample(poisson),
        Err(_) => 0.0,
    }
}
