//! The integral over all earlier steps, at a cost that does not grow with their number.
//!
//! The kernel is a mixture of exponentials:
//!
//! ```text
//! t^(α−1) / Γ(α) = sin(πα)/π · ∫ exp(−eᵘ·t) · e^((1−α)·u) du
//! ```
//!
//! The trapezoidal rule in `u` turns that into some dozens of *modes*. The past's integral against
//! each of them only decays from step to step, so it is all that need be kept.

use std::f64::consts::PI;

/// The spacing of the modes in `u`. The rule's relative error is about `exp(−π² / spacing)`.
const SPACING: f64 = 0.55;

/// The fastest mode decays by this many powers of e within the shortest step.
const FASTEST: f64 = 20.0;

/// Modes that decay by less than this share in a whole run are gathered into one.
const SLOWEST: f64 = 1e-4;

/// Below this `rate · length`, a step's weights come from their series, to avoid cancellation.
const SHORT: f64 = 1e-4;

/// Above this nothing of the past is left in a mode, and its exponential need not be computed.
const FORGOTTEN: f64 = 40.0;

/// The rates of change of all earlier steps, as the kernel remembers them.
pub struct Kernel {
    /// From the slowest to the fastest.
    modes: Vec<Mode>,
}

/// One term `weight · exp(−rate · t)` of the kernel.
struct Mode {
    rate: f64,
    weight: f64,
    /// The share that the step that was tried last takes from `integrals`.
    lost: f64,
    /// For each state, `∫ exp(−rate · (t − s)) · f(s) ds` up to the end of the last step.
    integrals: Vec<f64>,
}

impl Kernel {
    /// The kernel of this order for so many states, right from `shortest` to `longest` ago.
    pub fn new(order: f64, states: usize, shortest: f64, longest: f64) -> Self {
        let mode = |rate: f64, weight: f64| Mode {
            rate,
            weight,
            lost: 0.0,
            integrals: vec![0.0; states],
        };
        let factor = SPACING * libm::sin(PI * (1.0 - order)) / PI;
        let weight_at = |rate: f64| factor * libm::pow(rate, 1.0 - order);

        // The modes below the slowest form geometric series. One mode gets their weight and mean rate.
        let slowest = SLOWEST / longest;
        let weights = 1.0 / libm::expm1((1.0 - order) * SPACING);
        let moments = 1.0 / libm::expm1((2.0 - order) * SPACING);
        let gathered = mode(slowest * moments / weights, weight_at(slowest) * weights);

        let count = (libm::log(FASTEST / shortest / slowest) / SPACING).ceil() as usize;
        let rates = (0..=count).map(|index| slowest * libm::exp(SPACING * index as f64));
        let spaced = rates.map(|rate| mode(rate, weight_at(rate)));
        Self {
            modes: [gathered].into_iter().chain(spaced).collect(),
        }
    }

    /// The number of modes.
    pub fn size(&self) -> usize {
        self.modes.len()
    }

    /// Adds to `sums` the integral over all earlier steps, as seen after one more of this length.
    pub fn add_past(&mut self, length: f64, sums: &mut [f64]) {
        for mode in &mut self.modes {
            let decay = mode.rate * length;
            if decay > FORGOTTEN {
                mode.lost = 1.0;
                continue;
            }

            mode.lost = -libm::expm1(-decay);
            let weight = mode.weight * (1.0 - mode.lost);
            for (sum, integral) in sums.iter_mut().zip(&mode.integrals) {
                *sum += weight * integral;
            }
        }
    }

    /// Takes in the step that was tried last, in which the rates went straight from `first` to `last`.
    pub fn record(&mut self, length: f64, first: &[f64], last: &[f64]) {
        for mode in &mut self.modes {
            let decay = mode.rate * length;
            let kept = 1.0 - mode.lost;

            // The means over the step of the exponential, and of its product with the first rate's share.
            let mean = mode.lost / decay;
            let first_mean = if decay < SHORT {
                0.5 - decay / 3.0 + decay * decay / 8.0
            } else {
                (mean - kept) / decay
            };
            let of_first = length * first_mean;
            let of_last = length * (mean - first_mean);

            for ((integral, first), last) in mode.integrals.iter_mut().zip(first).zip(last) {
                *integral = kept * *integral + of_first * first + of_last * last;
            }
        }
    }
}
