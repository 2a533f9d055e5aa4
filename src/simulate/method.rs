//! The ways to solve one deterministic run.

use crate::base::{diagnostic::Result, text::msg, yaml::Place};

/// A fixed step that needs more steps than this is refused before the run begins.
const FIXED_STEP_LIMIT: usize = 100_000_000;

/// How the equations are integrated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// The solver chooses its own steps, and changes to an implicit method if the system is stiff.
    Adaptive {
        /// The error that a step may make, as a share of each value.
        relative: f64,
        /// The share of the usual work after which the run is given up.
        effort: f64,
    },
    /// The classical Runge-Kutta method, with no control of the error.
    Rk4 {
        /// The length of a step.
        dt: f64,
    },
}

impl Method {
    /// Leaves several digits to spare beyond any that a report prints.
    pub const RELATIVE_TOLERANCE: f64 = 1e-8;

    /// The method for results that are shown.
    pub const ACCURATE: Self = Self::Adaptive {
        relative: Self::RELATIVE_TOLERANCE,
        effort: 1.0,
    };
}

/// Where the user gives a fixed step, and so where its errors point.
pub fn step_flag() -> Place {
    Place::Flag("--dt".to_owned())
}

/// Fails unless steps of length `dt` reach `end` in a bearable number.
pub fn check_fixed_step(dt: f64, end: f64) -> Result<()> {
    if !(dt > 0.0 && dt.is_finite()) {
        let message = msg!("error.not_positive", name = "dt", value = dt);
        return Err(step_flag().error(message, msg!("hint.not_positive")));
    }

    let steps = end / dt;
    if steps > FIXED_STEP_LIMIT as f64 {
        let message = msg!(
            "error.too_many_steps",
            steps = steps,
            limit = FIXED_STEP_LIMIT
        );
        return Err(step_flag().error(message, msg!("hint.larger_step")));
    }
    Ok(())
}
