//! The `published` list in the JSON of `analyze`.

use serde::Serialize;

use super::shared::{ByName, named};
use crate::{
    base::text::Locale,
    scenario::Scenario,
    study::{Comparison, Subject},
    view::scenario::chance::flow_name,
};

/// What a source printed, beside what the model gives.
#[derive(Debug, Serialize)]
pub struct ComparisonJson {
    quantity: &'static str,
    /// As the source printed it.
    value: ValuesJson,
    /// `null` when the model has no such quantity.
    computed: Option<ValuesJson>,
    agrees: bool,
    /// The printed formula at this scenario's parameters.
    formula_value: Option<f64>,
    note: Option<String>,
}

impl ComparisonJson {
    pub fn new(scenario: &Scenario, comparison: &Comparison, locale: Locale) -> Self {
        let subject = &comparison.subject;
        let quantity = match subject {
            Subject::R0 => "r0",
            Subject::Equilibrium(_) => "equilibrium",
            Subject::StepChances { .. } => "step_probabilities",
        };

        let computed = comparison.computed.as_ref();
        let note = comparison.note.as_ref();
        Self {
            quantity,
            value: ValuesJson::new(scenario, subject, &comparison.printed),
            computed: computed.map(|values| ValuesJson::new(scenario, subject, values)),
            agrees: comparison.agrees,
            formula_value: comparison.formula.as_ref().map(|formula| formula.value),
            note: note.map(|note| note.get(locale.lang).to_owned()),
        }
    }
}

/// A bare number for R0, and an object for compartments or flows.
#[derive(Debug, Serialize)]
#[serde(untagged)]
enum ValuesJson {
    One(f64),
    Named(ByName<f64>),
}

impl ValuesJson {
    /// The `values` are in the order of the subject.
    fn new(scenario: &Scenario, subject: &Subject, values: &[f64]) -> Self {
        match subject {
            Subject::R0 => Self::One(values[0]),
            Subject::Equilibrium(compartments) => {
                let names = compartments.iter().map(|&at| &scenario.model().names[at]);
                Self::Named(named(names.zip(values.iter().copied())))
            }
            Subject::StepChances { flows, .. } => {
                let names = flows.iter().map(|&flow| flow_name(scenario, flow));
                Self::Named(named(names.zip(values.iter().copied())))
            }
        }
    }
}
