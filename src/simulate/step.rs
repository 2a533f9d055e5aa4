//! What a solver shows of each step that it takes.

use crate::base::diagnostic::Result;

/// One step of a solver. A state is the compartments followed by the cumulative cases.
pub struct Step<'a> {
    /// The time at which the step began.
    pub from: f64,
    /// The time that it reached.
    pub to: f64,
    /// The state at `to`.
    pub state: &'a [f64],
    /// Writes the state at a time within the step. This is the solver's *dense output*.
    pub between: &'a dyn Fn(f64, &mut [f64]),
}

impl Step<'_> {
    /// The time that the step covers.
    pub fn length(&self) -> f64 {
        self.to - self.from
    }
}

/// Sees every step of a run, in order. An error from it ends the run.
pub type Watch<'a> = dyn FnMut(&Step<'_>) -> Result<()> + 'a;
