//! Whole courses drawn from a forecast, so that sums over periods have the right spread.
//!
//! The errors at the horizons are correlated as those of a random walk are, and each has its own
//! forecast's distribution.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_distr::{ChiSquared, StandardNormal};

use super::{prediction::Prediction, replay::Replay};

/// So many courses from an origin, each with a count for every horizon. `None` if too few counts
/// came before it.
pub fn paths(replay: &Replay, origin: usize, count: usize, seed: u64) -> Option<Vec<Vec<f64>>> {
    let by_horizon = replay.predictions.iter().map(|own| own[origin]);
    let predictions: Vec<Prediction> = by_horizon.collect::<Option<_>>()?;

    let freedom = predictions.iter().map(|own| own.freedom).min()? as f64;
    let chi_squared = ChiSquared::new(freedom).ok()?;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);

    let draw = |_| {
        // One divisor for the whole course makes each standard normal a Student's t.
        let divisor = (random.sample(chi_squared) / freedom).sqrt();
        let mut walk = 0.0;
        let mut course = Vec::with_capacity(predictions.len());
        for (horizon, prediction) in (1_u32..).zip(&predictions) {
            walk += random.sample::<f64, _>(StandardNormal);
            let t = walk / f64::from(horizon).sqrt() / divisor;
            course.push(prediction.count_at(t.min(LARGEST_T)).round());
        }
        course
    };
    Some((0..count).map(draw).collect())
}

/// With few degrees of freedom, a rare draw beyond this would be no count that could happen.
const LARGEST_T: f64 = 8.0;
