//! Values that a study printed, to be shown beside those computed from its model.

use crate::{
    base::text::Label,
    model::{Compartment, Formula},
};

/// One result as a source printed it.
#[derive(Clone, Debug)]
pub struct Published {
    pub value: PublishedValue,
    /// The source's own formula for it, in terms of the parameters.
    pub formula: Option<Formula>,
    /// A remark on it, such as why it differs from the computed value.
    pub note: Option<Label>,
}

/// The numbers that a source printed, by the quantity that they are of.
#[derive(Clone, Debug)]
pub enum PublishedValue {
    /// The basic reproduction number.
    R0(f64),
    /// A steady state, of which some compartments may be left out.
    Equilibrium(Vec<CompartmentValue>),
    /// The chances of flows' events in the Markov chain's first step, whose length is `dt`.
    StepChances { dt: f64, chances: Vec<FlowChance> },
}

/// One compartment's size in a published state.
#[derive(Clone, Copy, Debug)]
pub struct CompartmentValue {
    pub compartment: Compartment,
    pub value: f64,
}

/// The published chance that one flow's event happens in a step.
#[derive(Clone, Copy, Debug)]
pub struct FlowChance {
    /// The flow's place in the model's list.
    pub flow: usize,
    pub chance: f64,
}
