//! Interventions: periods that change parameters, and pulses that move or add individuals.
//!
//! Their amounts are formulas of parameters, so an effect can be uncertain like any parameter.

use std::ops::Range;

use crate::{
    base::text::Label,
    expr::{Indexed, print::rounded},
    model::{Compartment, Formula},
};

/// The most times that one pulse may be repeated in a run.
pub const REPEAT_LIMIT: usize = 100_000;

/// The significant digits of a repeated pulse's time, which are those of a row's.
const TIME_DIGITS: usize = 14;

/// A named set of actions, such as a campaign of fogging.
#[derive(Clone, Debug)]
pub struct Strategy {
    /// Its key in the file, by which a user chooses it.
    pub name: String,
    /// Its description, or else its name.
    pub label: Label,
    /// What it costs in all.
    pub cost: Option<Formula>,
    /// One for each parameter and level.
    pub changes: Vec<Change>,
    pub pulses: Vec<Pulse>,
    /// The same as they were written, for telling people.
    pub actions: Vec<Action>,
}

/// One thing that a strategy does, at all the levels for which it was written.
///
/// A name has indices where it stands for several levels. An amount may use them.
#[derive(Clone, Debug)]
pub enum Action {
    Change {
        name: Indexed,
        amount: Formula,
        /// Its place among the strategy's changes. It is never empty.
        changes: Range<usize>,
    },
    Pulse {
        from: Option<Indexed>,
        to: Option<Indexed>,
        /// The share that moves, or the number that is added.
        amount: Formula,
        /// Its place among the strategy's pulses.
        pulse: usize,
    },
}

/// A parameter changed for a period.
#[derive(Clone, Debug)]
pub struct Change {
    /// The period's first moment.
    pub from: f64,
    /// The first moment after the period. It is infinite for a change that lasts.
    pub until: f64,
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    pub effect: Effect,
    pub amount: Formula,
}

/// What a change's amount does to its parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It replaces the value.
    Set,
    /// It multiplies the value.
    Scale,
}

/// Something that is done at once, as a round of vaccination or a release of mosquitoes is.
#[derive(Clone, Debug)]
pub struct Pulse {
    pub times: Times,
    /// What is done at each level, in this order. There is at least one.
    pub acts: Vec<Act>,
}

/// What a pulse does to one compartment.
#[derive(Clone, Debug)]
pub enum Act {
    /// A share of it, from 0 to 1, moves. Without `to` it is removed.
    Move {
        from: Compartment,
        to: Option<Compartment>,
        fraction: Formula,
    },
    /// So many come from outside. They are not counted as cases.
    Add { to: Compartment, amount: Formula },
}

/// When a pulse happens.
#[derive(Clone, Debug)]
pub enum Times {
    /// In the order in which the file lists them.
    Listed(Vec<f64>),
    /// At `from`, and then after each `every`, while before `until`, which may be infinite.
    Repeated { from: f64, until: f64, every: f64 },
}

impl Times {
    /// Those up to `end`, with `end` itself.
    pub fn up_to(&self, end: f64) -> Vec<f64> {
        match *self {
            Self::Listed(ref times) => times.iter().copied().filter(|time| *time <= end).collect(),
            Self::Repeated { from, until, every } => {
                let until = if until.is_finite() {
                    rounded(until, TIME_DIGITS)
                } else {
                    until
                };
                let times =
                    (0..).map(|count| rounded(from + f64::from(count) * every, TIME_DIGITS));
                times
                    .take_while(|time| *time < until && *time <= end)
                    .collect()
            }
        }
    }
}
