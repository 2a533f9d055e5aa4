//! A scenario's parameters.

use crate::{
    base::{bounds::Bounds, text::Label},
    expr::Name,
    model::Definition,
};

/// A parameter, with what the scenario says about it.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name and its value, which may be a formula of other parameters and of time.
    pub definition: Definition,
    /// Its uncertainty: uniform in sweeps and bands, and the bounds of a fit.
    pub range: Option<Bounds>,
    /// What it means, in the scenario's words or else in the model's.
    pub label: Option<Label>,
    /// Its unit, only for people to read.
    pub unit: Option<Label>,
    /// Where the value comes from.
    pub source: Option<Label>,
    /// Chosen to show how the model behaves, not measured.
    pub illustrative: bool,
    /// Set by the user in place of the file's value.
    pub overridden: bool,
}

impl Parameter {
    /// The name by which formulas know it.
    pub fn name(&self) -> &Name {
        &self.definition.name
    }

    /// Whether it is written in terms of other parameters.
    pub fn is_derived(&self) -> bool {
        !self.definition.formula.expr.names().is_empty()
    }
}

/// The values that one parameter may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ParameterRange {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    pub range: Bounds,
}
