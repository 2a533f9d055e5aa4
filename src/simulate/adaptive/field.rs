//! A model as the vector field `f(t, y)` that a solver asks for.

use std::cell::RefCell;

use super::borders::Motion;
use crate::{
    expr::scalar::Dual,
    model::{Compartment, Evaluator},
    simulate::leg::{Leg, not_negative},
};

/// Rounds of power iteration that only turn the direction towards the leading eigenvector.
const WARM_UP_ROUNDS: usize = 6;

/// Rounds after those, over which the growth is averaged.
const MEASURED_ROUNDS: usize = 6;

/// A model's rates of change, with the cumulative cases as one more state.
///
/// diffsol calls it through shared references, so the evaluators sit in cells.
pub struct Field<'a> {
    /// Computes `f`.
    values: RefCell<Evaluator<'a>>,
    /// Computes the slope of `f` in one direction.
    slopes: RefCell<Evaluator<'a, Dual<1>>>,
    time: Time<'a>,
    /// Computes `f` instead, in a model that has conditions on its compartments.
    pub motion: Option<RefCell<Motion<'a>>>,
}

/// How time passes in a field.
#[derive(Clone, Copy)]
enum Time<'a> {
    /// As in this leg of a run.
    Passes(&'a Leg<'a>),
    /// It stands still, and these compartments and the cases stay as they are.
    Frozen(&'a [Compartment]),
}

impl<'a> Field<'a> {
    /// The field in one leg of a run.
    pub fn new(leg: &'a Leg<'a>, motion: Option<Motion<'a>>) -> Self {
        Self {
            values: RefCell::new(leg.rates.clone()),
            slopes: RefCell::new(leg.rates.lift()),
            time: Time::Passes(leg),
            motion: motion.map(RefCell::new),
        }
    }

    /// The field at the time that `rates` have, with the `held` compartments fixed.
    pub fn frozen(rates: &Evaluator<'a>, held: &'a [Compartment]) -> Self {
        Self {
            values: RefCell::new(rates.clone()),
            slopes: RefCell::new(rates.lift()),
            time: Time::Frozen(held),
            motion: None,
        }
    }

    /// Writes `f(time, state)`.
    pub fn rates(&self, time: f64, state: &[f64], out: &mut [f64]) {
        // Beyond its border, a branch such as `sqrt(x)` may be undefined. The other then stands in.
        if let Some(motion) = &self.motion {
            motion.borrow_mut().changes(time, state, out);
            if out.iter().all(|change| change.is_finite()) {
                return;
            }
        }

        let mut values = self.values.borrow_mut();
        match self.time {
            Time::Passes(leg) => leg.load(&mut values, time, state),
            Time::Frozen(_) => values.load(state.iter().copied().map(not_negative)),
        }

        for (slot, change) in out.iter_mut().zip(values.changes()) {
            *slot = change;
        }
        self.hold(out);
    }

    /// Writes `J·direction`, where `J = ∂f/∂y` is the Jacobian at this time and state.
    pub fn jacobian_times(&self, time: f64, state: &[f64], direction: &[f64], out: &mut [f64]) {
        let mut slopes = self.slopes.borrow_mut();
        let present = |at: Compartment| Dual {
            value: not_negative(state[at]),
            slopes: [direction[at]],
        };
        if let Time::Passes(leg) = self.time {
            let time = Dual {
                value: time,
                slopes: [0.0],
            };
            leg.set_time(&mut slopes, time, present);
        }
        slopes.load((0..state.len()).map(present));

        // A slope that is not finite, such as a root's at zero, is left out.
        for (slot, change) in out.iter_mut().zip(slopes.changes()) {
            let [slope] = change.slopes;
            *slot = if slope.is_finite() { slope } else { 0.0 };
        }
        self.hold(out);
    }

    /// The size of the Jacobian's largest eigenvalue, roughly, by power iteration.
    ///
    /// Each round replaces `v` by `J·v / ‖J·v‖`, in the maximum norm. The estimate is the geometric
    /// mean of `‖J·v‖` over the later rounds.
    pub fn fastest_rate(&self, time: f64, state: &[f64]) -> f64 {
        // Any start will do that has no pattern in common with the model.
        let mut direction: Vec<f64> = (1..=state.len()).map(|at| (at as f64).sin()).collect();
        let mut image = direction.clone();
        let mut log_growth = 0.0;

        for round in 0..WARM_UP_ROUNDS + MEASURED_ROUNDS {
            self.jacobian_times(time, state, &direction, &mut image);
            let norm = image
                .iter()
                .fold(f64::MIN_POSITIVE, |norm, value| value.abs().max(norm));

            for (slot, value) in direction.iter_mut().zip(&image) {
                *slot = value / norm;
            }
            if round >= WARM_UP_ROUNDS {
                log_growth += norm.ln();
            }
        }
        (log_growth / MEASURED_ROUNDS as f64).exp()
    }

    /// The number of borders along which the state slides.
    pub fn sliding_borders(&self) -> usize {
        let motion = self.motion.as_ref();
        motion.map_or(0, |motion| motion.borrow().regime.sliding().len())
    }

    /// In a frozen field, zeroes the changes of what must stay as it is.
    fn hold(&self, changes: &mut [f64]) {
        let Time::Frozen(held) = self.time else {
            return;
        };

        for &compartment in held {
            changes[compartment] = 0.0;
        }
        let cases = changes.len() - 1;
        changes[cases] = 0.0;
    }
}
