//! The rising phases of a series: the stretches from a trough to the next peak.
//!
//! Troughs and peaks are looked for in a moving mean of the counts' square roots. On that scale the
//! noise is the same at every level, so one threshold serves the whole series.

use super::growth::{self, FEWEST_POINTS, Growth, Trend};
use crate::cases::Interval;

/// The standard deviation of the square root of a Poisson count.
const POISSON_NOISE: f64 = 0.5;
/// A shorter series is taken to be this long, since the threshold would fall to zero with its
/// length.
const SHORTEST_LENGTH: usize = 8;

/// The growth in each rise that is larger than noise would make anywhere in a series this long, and
/// whose rate is clearly above zero. The earliest comes first.
pub fn rising_phases(cases: &[Option<f64>], interval: Interval) -> Vec<Growth> {
    let reach = smoothing_reach(interval);
    let dispersion = growth::dispersion(cases);
    let swing = smallest_swing(dispersion, reach, cases.len());
    let smoothed = (0..cases.len()).filter_map(|at| smoothed(cases, at, reach));

    let mut phases = Vec::new();
    for Rise { trough, peak } in rises(smoothed, swing) {
        // A sudden rise begins earlier, so that there are enough points to fit.
        let first = trough.min(peak.saturating_sub(FEWEST_POINTS - 1));
        if let Some(growth) = growth::regression(cases, first, peak, dispersion)
            && growth.trend() == Trend::Growing
        {
            phases.push(growth);
        }
    }
    phases
}

/// How many periods the moving mean reaches to each side. Days are smoothed over a whole week, and
/// weeks over three.
fn smoothing_reach(interval: Interval) -> usize {
    match interval {
        Interval::Day => 3,
        Interval::Week => 1,
        Interval::Month | Interval::Quarter | Interval::Year => 0,
    }
}

/// The change of the moving mean that noise does not explain.
///
/// The largest of n normal values is about `√(2 ln n)` deviations above their mean, and the
/// smallest as far below it.
fn smallest_swing(dispersion: f64, reach: usize, length: usize) -> f64 {
    let averaged = (2 * reach + 1) as f64;
    let noise = POISSON_NOISE * (dispersion / averaged).sqrt();

    let n = length.max(SHORTEST_LENGTH) as f64;
    2.0 * noise * (2.0 * n.ln()).sqrt()
}

/// The moving mean in one period.
#[derive(Clone, Copy)]
struct Smoothed {
    at: usize,
    height: f64,
}

/// The mean of the square roots of the known counts around a period. `None` if its own count is
/// missing.
fn smoothed(cases: &[Option<f64>], at: usize, reach: usize) -> Option<Smoothed> {
    cases[at]?;
    let around = &cases[at.saturating_sub(reach)..cases.len().min(at + reach + 1)];

    let mut sum = 0.0;
    let mut known = 0.0;
    for count in around.iter().flatten() {
        sum += count.sqrt();
        known += 1.0;
    }
    Some(Smoothed {
        at,
        height: sum / known,
    })
}

/// The periods between which the moving mean rises.
struct Rise {
    trough: usize,
    peak: usize,
}

/// Walks along the moving mean. A rise begins once it has climbed more than `swing` from its lowest
/// point, and ends once it has dropped as much from its highest.
fn rises(mut points: impl Iterator<Item = Smoothed>, swing: f64) -> Vec<Rise> {
    let mut rises = Vec::new();
    let Some(mut trough) = points.next() else {
        return rises;
    };
    let mut peak: Option<Smoothed> = None;

    for point in points {
        match peak {
            // On the way down: a lower trough, or the start of a rise.
            None if point.height <= trough.height => trough = point,
            None if point.height - trough.height > swing => peak = Some(point),

            // On the way up: a higher peak, or the end of the rise.
            Some(high) if point.height > high.height => peak = Some(point),
            Some(high) if high.height - point.height > swing => {
                rises.push(Rise {
                    trough: trough.at,
                    peak: high.at,
                });
                trough = point;
                peak = None;
            }

            // Anything else may be noise.
            _ => {}
        }
    }

    // The series may end before its last rise does.
    if let Some(high) = peak {
        rises.push(Rise {
            trough: trough.at,
            peak: high.at,
        });
    }
    rises
}
