//! What strategies are measured by, alike at the scenario's own values and in the draws.

use crate::scenario::Scenario;

/// Two numbers of cases that differ by less than this share are within the solver's own error.
const SOLVER_ERROR: f64 = 1e-5;

/// The cases without a strategy less those with it. A difference within the solver's error is none.
pub fn averted(without: f64, with: f64) -> f64 {
    if (without - with).abs() < SOLVER_ERROR * without {
        0.0
    } else {
        without - with
    }
}

/// How much the compartments of the dead have grown from a run's first state to its last.
pub fn deaths(scenario: &Scenario, first: &[f64], last: &[f64]) -> f64 {
    let compartments = scenario.model().deaths();
    compartments.iter().map(|&at| last[at] - first[at]).sum()
}
