//! Tolerances that follow infection down into the troughs between waves.
//!
//! Below a state's *floor*, only its absolute error is controlled. But infection can fall very low
//! and still decide when the next wave comes. So the floors of the infected compartments are set
//! from their present values, and set again whenever one of them sinks through.

use crate::{
    model::Compartment,
    simulate::run::{Run, smallest_scale},
};

/// A state is followed to relative accuracy down to this share of its size at the last restart.
const DEPTH: f64 = 1e-6;

/// Between waves infection can fall this low and still decide when the next wave comes.
const DEEPEST: f64 = 1e-270;

/// A floor below this was set in a deep trough.
const DEEP: f64 = 1e-20;

/// As a rule of thumb, a state at this many times a deep floor has outgrown the unit in which the
/// solver measures it.
const SOARED: f64 = 1e18;

/// Whether the floors of the infected compartments sink with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Troughs {
    Followed,
    /// All states have the same floor, which is easier for the solver.
    Ignored,
}

/// The floors of one stretch.
pub struct Floors {
    /// The floor of each state.
    levels: Vec<f64>,
    /// The infected compartments whose floors can still be lowered.
    followed: Vec<Compartment>,
}

impl Floors {
    /// The floors for a stretch that begins at `state`.
    pub fn new(run: &Run<'_>, state: &[f64], troughs: Troughs) -> Self {
        let ordinary = DEPTH * smallest_scale(&run.start);
        let mut levels = vec![ordinary; state.len()];
        let mut followed = Vec::new();
        if troughs == Troughs::Ignored {
            return Self { levels, followed };
        }

        // An empty compartment fills from the others, so it takes the size of the smallest.
        let infected = &run.model().infected;
        let seed = infected
            .iter()
            .map(|&compartment| state[compartment])
            .filter(|&value| value > DEEPEST)
            .reduce(f64::min)
            .unwrap_or(1.0);

        for &compartment in infected {
            let value = state[compartment];
            let size = if value > 0.0 { value } else { seed };
            levels[compartment] = (DEPTH * size).clamp(DEEPEST, ordinary);

            if levels[compartment] > DEEPEST && value >= 0.0 {
                followed.push(compartment);
            }
        }
        Self { levels, followed }
    }

    /// Each state's absolute tolerance: the error that `relative` allows at its floor.
    pub fn absolute_tolerances(&self, relative: f64) -> Vec<f64> {
        self.levels.iter().map(|floor| floor * relative).collect()
    }

    /// Whether an infected compartment is under its floor and still falling, but not yet empty.
    pub fn has_sunk(&self, before: &[f64], after: &[f64]) -> bool {
        self.followed.iter().any(|&compartment| {
            let ceiling = self.levels[compartment].min(before[compartment]);
            (f64::MIN_POSITIVE..ceiling).contains(&after[compartment])
        })
    }

    /// Whether an infected compartment has climbed far out of a deep trough.
    pub fn has_soared(&self, state: &[f64]) -> bool {
        self.followed.iter().any(|&compartment| {
            let floor = self.levels[compartment];
            floor < DEEP && state[compartment] > SOARED * floor
        })
    }
}
