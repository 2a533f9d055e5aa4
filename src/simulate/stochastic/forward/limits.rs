//! How large a distribution is worth computing.

use crate::{
    base::{diagnostic::Error, text::msg},
    scenario::Scenario,
};

/// The size past which the forward equation is refused.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// States that are listed.
    pub states: usize,
    /// Transitions followed in all.
    pub work: f64,
}

impl Limits {
    /// Some tens of seconds.
    pub const ASKED_FOR: Self = Self {
        states: 600_000,
        work: 2e10,
    };

    /// A moment, for a report that has much else to do.
    pub const IN_PASSING: Self = Self {
        states: 25_000,
        work: 1e8,
    };

    /// The error for a scenario that passes either limit.
    pub(super) fn refusal(self, scenario: &Scenario) -> Error {
        let message = msg!("error.too_many_states", limit = self.states);
        scenario.refusal(message, msg!("hint.too_many_states"))
    }
}
