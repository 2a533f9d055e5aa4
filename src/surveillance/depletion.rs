//! The growth at the start of a rising phase, before susceptible people began to run out.
//!
//! In an epidemic the rate of growth falls in step with the cases so far. The logarithm of the
//! counts is then linear in time and in the twice cumulated cases, and the coefficient of time is
//! the first rate. A straight line from trough to peak would understate it.

use nalgebra::Vector3;

use super::{
    growth::Growth,
    regression::{Fit, Observation},
    scatter::{Scatter, Spread, margin_95},
};
use crate::base::bounds::Estimate;

/// Fewer counts than this cannot show a slowing.
const FEWEST_COUNTS: usize = 5;

/// More steps than the regression needs to settle.
const STEPS: usize = 15;

/// The series' scatter counts as this many further counts of the phase.
const BORROWED_COUNTS: f64 = 4.0;

/// The first rate of a phase, with its 95% interval. It is the phase's mean rate where the counts
/// show no slowing, or are too few to.
pub fn first_rate(cases: &[Option<f64>], phase: &Growth, scatter: Scatter) -> Estimate {
    let counts: Option<Vec<f64>> = cases[phase.first..=phase.last].iter().copied().collect();
    let slowing = counts
        .filter(|counts| counts.len() >= FEWEST_COUNTS)
        .and_then(|counts| slowing_rate(&counts, scatter.value));
    slowing.unwrap_or(phase.rate)
}

fn slowing_rate(counts: &[f64], scatter: f64) -> Option<Estimate> {
    let mut observations = observations(counts);
    let fit = Fit::new(&mut observations, scatter, &Vector3::zeros(), STEPS)?;
    let (rate, slowing) = (fit.coefficients[1], fit.coefficients[2]);

    // The phase may scatter more than the series does.
    let misfit = |period: &Observation<3>| {
        let mean = period.mean;
        (period.count - mean).powi(2) / Spread { mean, scatter }.variance()
    };
    let freedom = counts.len() as f64 - 3.0 + BORROWED_COUNTS;
    let pearson = observations.iter().map(misfit).sum::<f64>() + BORROWED_COUNTS;
    let margin =
        margin_95(freedom) * (fit.covariance[(1, 1)] * (pearson / freedom).max(1.0)).sqrt();

    (slowing < 0.0 && margin.is_finite()).then_some(Estimate {
        value: rate,
        lower: rate - margin,
        upper: rate + margin,
    })
}

/// Each count with its time, and with the cases cumulated twice up to the middle of its period.
fn observations(counts: &[f64]) -> Vec<Observation<3>> {
    // This keeps the last term near 1, whatever the size of the epidemic.
    let scale = counts.iter().sum::<f64>() * counts.len() as f64;

    let mut observations = Vec::new();
    let (mut once, mut twice) = (0.0, 0.0);
    for (time, &count) in counts.iter().enumerate() {
        let so_far = once + count / 2.0;
        observations.push(Observation {
            terms: Vector3::new(1.0, time as f64, (twice + so_far / 2.0) / scale),
            count,
            weight: 1.0,
            mean: count + 0.5,
        });
        once += count;
        twice += so_far;
    }
    observations
}
