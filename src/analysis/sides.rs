//! On which side of its conditions on compartments a state lies.
//!
//! The rates may jump where a side changes, and their slopes then say nothing of the other side.

use crate::model::Evaluator;

/// A state is on a threshold if moving its compartments by this share changes a side.
const NUDGE: f64 = 1e-7;

/// The value of each condition and floor that reads a compartment.
pub fn sides(rates: &mut Evaluator<'_>, state: &[f64]) -> Vec<u64> {
    let switches = &rates.system.state_switches;
    if !switches.is_empty() {
        rates.load(state.iter().copied());
    }

    // As bits, an undefined value equals itself. Adding zero takes the sign from a zero.
    let values = switches
        .iter()
        .map(|switch| rates.register(switch.out) + 0.0);
    values.map(f64::to_bits).collect()
}

/// Whether a state has both sides of a condition next to it. Empty compartments stay empty, so a
/// guard such as `I > 0` is no threshold.
pub fn is_on_threshold(rates: &Evaluator<'_>, state: &[f64]) -> bool {
    if rates.system.state_switches.is_empty() {
        return false;
    }

    // Each moves by another share, so that a ratio of compartments moves too.
    let mut rates = rates.clone();
    let [below, above] = [-NUDGE, NUDGE].map(|nudge| {
        let factor = |at: usize| 1.0 + nudge * (2.0 + (at as f64).sin());
        let nudged: Vec<f64> = (0..state.len()).map(|at| state[at] * factor(at)).collect();
        sides(&mut rates, &nudged)
    });

    below != above
}
