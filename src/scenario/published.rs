//! Values that a study printed, to be shown beside those computed from its model.

use crate::{
    base::text::Label,
    model::{Compartment, Formula},
};

/// One result as a source printed it.
#[derive(Clone, Debug)]
pub struct Published {
    pub value: PublishedValue,
    #[deprecated = "scaffolding: use value, a PublishedValue"]
    pub quantity: Quantity,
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

// scaffolding: goes with Published::quantity
#[derive(Clone, Debug)]
pub enum Quantity {
    R0(f64),
    Equilibrium(Vec<(Compartment, f64)>),
    StepChances { dt: f64, values: Vec<(usize, f64)> },
}

impl From<&PublishedValue> for Quantity {
    fn from(value: &PublishedValue) -> Self {
        match value {
            PublishedValue::R0(value) => Self::R0(*value),
            PublishedValue::Equilibrium(values) => Self::Equilibrium(
                values
                    .iter()
                    .map(|one| (one.compartment, one.value))
                    .collect(),
            ),
            PublishedValue::StepChances { dt, chances } => Self::StepChances {
                dt: *dt,
                values: chances.iter().map(|one| (one.flow, one.chance)).collect(),
            },
        }
    }
}
