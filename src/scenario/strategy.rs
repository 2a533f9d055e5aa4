//! Interventions: periods that change parameters, and pulses that move a share of a compartment.
//!
//! Their amounts are formulas of parameters, so an effect can be uncertain like any parameter.

use crate::{
    base::text::Label,
    model::{Compartment, Formula},
};

/// A named set of actions, such as a campaign of fogging.
#[derive(Clone, Debug)]
pub struct Strategy {
    /// Its key in the file, by which a user chooses it.
    pub name: String,
    /// Its description, or else its name.
    pub label: Label,
    /// What it costs in all.
    pub cost: Option<Formula>,
    pub changes: Vec<Change>,
    pub pulses: Vec<Pulse>,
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

/// A share of a compartment that is moved at once, as in a round of vaccination.
#[derive(Clone, Debug)]
pub struct Pulse {
    /// When it happens, in the order in which the file lists them.
    pub times: Vec<f64>,
    pub from: Compartment,
    /// `None` removes the individuals.
    pub to: Option<Compartment>,
    /// The share that moves, from 0 to 1.
    pub fraction: Formula,
}
