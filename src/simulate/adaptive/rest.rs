//! Lets a system run until it comes to rest.
//!
//! The implicit method's steps grow as the system slows down, so a very long time costs few of
//! them. Lengths of time here are counted in *time scales*: the inverse of the system's fastest
//! rate at the start.

use super::{
    field::Field,
    stretch::{Next, Scheme, Stretch},
};
use crate::{
    model::{Compartment, Evaluator},
    simulate::run::smallest_scale,
};

/// A system that has not come to rest in this many steps is left where it is.
const STEP_LIMIT: usize = 5000;

/// The fastest rate counts as at least this, so that even a still system has a time scale.
const SLOWEST_RATE: f64 = 1e-6;

/// The first step, in time scales.
const FIRST_STEP: f64 = 1e-3;

/// A step of more time scales than this is long enough to show any change.
const LONG_STEP: f64 = 10.0;

/// The longest run, in time scales. Longer steps would lose conserved totals to rounding.
const HORIZON: f64 = 1e13;

/// The longest run in the model's own unit of time, for the same reason.
const LATEST_TIME: f64 = 1e11;

/// The relative tolerance. The result is only a first guess for the caller to refine.
const RELATIVE_TOLERANCE: f64 = 1e-7;

/// A state's absolute tolerance, as a share of its start. What is dying out need not be followed
/// far below the share at which it counts as gone.
const ABSOLUTE_TOLERANCE: f64 = 1e-10;

/// The same for a state that starts empty, as a share of the smallest amount that matters.
const EMPTY_TOLERANCE: f64 = 1e-14;

/// A state that a step changes by no more than this share has stood still.
const STILL: f64 = 1e-11;

/// Where a system came to rest, as far as the solver got.
pub struct Settled {
    /// The compartments at the end.
    pub state: Vec<f64>,
    /// The largest value that each had on the way.
    pub largest: Vec<f64>,
}

/// Runs the system with time frozen and the `held` compartments fixed, until nothing changes.
///
/// Some systems never rest, so the caller must check the state that it gets.
pub fn come_to_rest(rates: &Evaluator<'_>, held: &[Compartment], start: &[f64]) -> Settled {
    let field = Field::frozen(rates, held);
    let mut state = [start, &[0.0]].concat();
    let fastest = field.fastest_rate(0.0, &state).max(SLOWEST_RATE);

    let absolute = absolute_tolerances(&state);
    let stretch = Stretch {
        scheme: Scheme::Implicit,
        relative: RELATIVE_TOLERANCE,
        absolute: &absolute,
        first_step: FIRST_STEP / fastest,
        stops: &[(HORIZON / fastest).min(LATEST_TIME)],
    };

    // However the stretch ends, the state that it reached is the answer.
    let mut largest = start.to_vec();
    let mut previous = state.clone();
    let mut steps = 0;
    let _ = stretch.solve(&field, &mut 0.0, &mut state, &mut |step| {
        steps += 1;
        for (largest, value) in largest.iter_mut().zip(step.state) {
            *largest = largest.max(*value);
        }

        // Once a long step changes nothing, the solver would only chase its own rounding.
        let is_at_rest = step.length() * fastest > LONG_STEP
            && (0..start.len()).all(|at| is_still(previous[at], step.state[at], absolute[at]));
        previous.copy_from_slice(step.state);

        let is_done = is_at_rest || steps >= STEP_LIMIT;
        Ok(if is_done { Next::Pause } else { Next::Continue })
    });

    // Drop the cumulative cases, and undo any rounding in what was held.
    state.pop();
    for &compartment in held {
        state[compartment] = start[compartment];
    }
    Settled { state, largest }
}

/// Each state's absolute tolerance in a run from `start`.
fn absolute_tolerances(start: &[f64]) -> Vec<f64> {
    let least = EMPTY_TOLERANCE * smallest_scale(start);
    start
        .iter()
        .map(|value| least.max(ABSOLUTE_TOLERANCE * value))
        .collect()
}

/// Whether a value has all but stayed the same, or is within its absolute tolerance of zero.
fn is_still(before: f64, after: f64, absolute: f64) -> bool {
    (after - before).abs() <= STILL * before.abs() || after.abs() <= absolute
}
