//! Where a large model comes to rest, by pseudo-transient continuation (Kelley and Keyes, 1998).
//!
//! Each step is an implicit Euler step, `(I / h - J) change = f`. It is kept short while anything
//! changes much, so that the steps follow the run to the state that it leads to, and grows without
//! end as they slow down. Such steps keep every conserved total.

use super::{
    pattern::rate_of_change,
    space::Space,
    sparse::{Elimination, Sparse},
};
use crate::{
    model::{Compartment, Evaluator},
    simulate::Settled,
};

/// A model that has not come to rest in this many trials is left where it is.
const MOST_TRIALS: usize = 2000;

/// No compartment changes by more than this share in one step.
const LARGEST_CHANGE: f64 = 0.2;

/// A change is measured against at least this much of the compartment's even share.
const SMALLEST_SIZE: f64 = 1e-3;

/// A compartment with this many times all that there was at the start is growing without end.
const ESCAPED: f64 = 1e6;

/// The next step is sized to come to this share of the largest change.
const SAFETY: f64 = 0.7;

/// A step is at most this many times as long as the one before, and at least its inverse.
const GROWTH: f64 = 4.0;

/// The first step and the longest, in units of the inverse of the fastest rate at the start. Longer
/// steps would lose conserved totals to rounding.
const FIRST_STEP: f64 = 0.1;
const LONGEST_STEP: f64 = 1e10;

/// The fastest rate counts as at least this, so that even a still model has a unit of time.
const SLOWEST_RATE: f64 = 1e-6;

/// The model is at rest once one of the longest steps changes nothing by more than this share.
const STILL: f64 = 1e-6;

/// Lets the `moving` compartments run from `start`, with all others fixed. `None` if they grow
/// without end.
///
/// Some models never rest in other ways, so the caller must check the state that it gets.
pub fn settle(
    rates: &Evaluator<'_>,
    space: &Space,
    moving: &[Compartment],
    start: &[f64],
) -> Option<Settled> {
    let plan = space.pattern.plan(moving, moving);
    let elimination = Elimination::new(&plan.blank);
    let identity = Sparse::identity(moving.len());

    // The negated Jacobian and the rates of change. A slope that is not finite is left out.
    let mut duals = rates.lift();
    let mut linearise = |state: &[f64]| {
        let [jacobian] = plan.slopes(&mut duals, state, moving, [rate_of_change]);
        let changes = moving.iter().map(|&at| duals.derivative(at).value);
        let negated = jacobian.map(|_, _, slope| if slope.is_finite() { -slope } else { 0.0 });
        (negated, changes.collect::<Vec<f64>>())
    };

    let everyone: f64 = space.even_shares.iter().sum();
    let mut state = start.to_vec();
    let mut largest = start.to_vec();
    let (mut negated, mut changes) = linearise(&state);
    let unit = 1.0 / negated.largest().max(SLOWEST_RATE);
    let mut length = FIRST_STEP;

    for _ in 0..MOST_TRIALS {
        // A pivot fails where the step is longer than something takes to multiply.
        let matrix = negated.plus(1.0 / (length * unit), &identity);
        let Some(factors) = elimination.factors(&matrix) else {
            length /= GROWTH;
            continue;
        };
        let step = factors.solve(&changes);

        let shares = moving.iter().zip(&step).map(|(&at, change)| {
            change.abs() / state[at].max(SMALLEST_SIZE * space.even_shares[at])
        });
        let share = shares.max_by(f64::total_cmp).unwrap_or(0.0);
        if !share.is_finite() {
            break;
        }

        if share <= LARGEST_CHANGE {
            for (&at, change) in moving.iter().zip(&step) {
                state[at] = (state[at] + change).max(0.0);
                largest[at] = largest[at].max(state[at]);
            }

            if state.iter().any(|&value| value > ESCAPED * everyone) {
                return None;
            }
            if length == LONGEST_STEP && share < STILL {
                break;
            }
            (negated, changes) = linearise(&state);
        }

        let factor = (SAFETY * LARGEST_CHANGE / share).clamp(1.0 / GROWTH, GROWTH);
        length = (length * factor).min(LONGEST_STEP);
    }
    Some(Settled { state, largest })
}
