//! One piece of a run, with all that a solver needs to cross it.

use std::cell::RefCell;

use super::{memory::History, piece::Piece};
use crate::{
    expr::scalar::Scalar,
    model::{Compartment, Evaluator},
};

/// A piece of a run, ready to be solved.
pub struct Leg<'a> {
    pub piece: Piece,
    /// Whether it is the first of its phase.
    pub begins_phase: bool,
    /// The model under the parameters of the piece.
    pub rates: &'a Evaluator<'a>,
    /// The past, if the run has delays. Each step joins it while the solver is at work.
    pub history: Option<&'a RefCell<History>>,
}

impl Leg<'_> {
    /// Brings a copy of its rates to a time, so that only the `present` state is left to load.
    #[inline]
    pub fn set_time<T: Scalar>(
        &self,
        rates: &mut Evaluator<'_, T>,
        mut time: T,
        present: impl Fn(Compartment) -> T,
    ) {
        let inward = self.piece.inside(time.value()) - time.value();
        if inward != 0.0 {
            time = time.add(T::constant(inward));
        }

        rates.set_time(time);
        if let Some(history) = self.history {
            history.borrow().recall(rates, time, present);
        }
    }

    /// Computes all rates in a copy of its rates.
    ///
    /// A trial state may dip below zero, where a root or a logarithm would fail.
    #[inline]
    pub fn load(&self, rates: &mut Evaluator<'_>, time: f64, state: &[f64]) {
        self.set_time(rates, time, |at| not_negative(state[at]));
        rates.load(state.iter().copied().map(not_negative));
    }
}

/// Zero in place of a negative number. NaN stays NaN.
#[inline]
pub fn not_negative(value: f64) -> f64 {
    if value < 0.0 { 0.0 } else { value }
}
