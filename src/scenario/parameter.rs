//! A scenario's parameters.

use std::sync::Arc;

use crate::{
    base::{bounds::Bounds, text::Label},
    expr::{Expr, Indexed, Name},
    model::Definition,
};

/// Units that only a number from 0 to 1 has.
const UNITS_OF_PROBABILITY: [&str; 11] = [
    "probability",
    "chance",
    "share",
    "fraction",
    "proportion",
    "per bite",
    "peluang",
    "probabilitas",
    "proporsi",
    "fraksi",
    "per gigitan",
];

/// The first words of the label of such a number.
const WORDS_FOR_PROBABILITY: [&str; 4] = ["probability", "chance", "peluang", "probabilitas"];

/// Units that count people.
const UNITS_OF_PEOPLE: [&str; 7] = [
    "people",
    "persons",
    "inhabitants",
    "individuals",
    "jiwa",
    "orang",
    "penduduk",
];

/// A parameter, with what the scenario says about it.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its name and its value, which may be a formula of other parameters and of time.
    pub definition: Definition,
    /// Its uncertainty: uniform in sweeps and bands, and the bounds of a fit.
    pub range: Option<Bounds>,
    /// What it means, in the scenario's words or else in the model's.
    pub label: Option<Label>,
    /// Its unit. No value is converted by it, but `check` holds the value against it.
    pub unit: Option<Label>,
    /// Where the value comes from.
    pub source: Option<Label>,
    /// Chosen to show how the model behaves, not measured.
    pub illustrative: bool,
    /// Set by the user in place of the file's value.
    pub overridden: bool,
    /// The entry that gives it, if it is one level of a family. All of an entry's share this.
    pub as_written: Option<Arc<AsWritten>>,
}

/// An entry of `parameters` with indices, for showing it once.
#[derive(Debug)]
pub struct AsWritten {
    pub name: Indexed,
    /// Without any level added.
    pub label: Option<Label>,
    /// Its value, unless that is a list or a file's column.
    pub formula: Option<Expr>,
    pub file: Option<String>,
}

impl Parameter {
    /// The name by which formulas know it.
    pub fn name(&self) -> &Name {
        &self.definition.name
    }

    /// Its unit in both languages, in lower case.
    pub(super) fn units(&self) -> impl Iterator<Item = String> {
        let texts = self.unit.iter().flat_map(|unit| [&unit.en, &unit.id]);
        texts.map(|text| text.trim().to_lowercase())
    }

    /// Whether its unit, or else its label, says that it lies from 0 to 1.
    pub fn is_probability(&self) -> bool {
        if self.unit.is_some() {
            return self
                .units()
                .any(|unit| UNITS_OF_PROBABILITY.contains(&unit.as_str()));
        }

        let mut labels = self.label.iter().flat_map(|label| [&label.en, &label.id]);
        labels.any(|label| {
            let label = label.to_lowercase();
            !label.contains('%')
                && WORDS_FOR_PROBABILITY
                    .iter()
                    .any(|word| label.starts_with(word))
        })
    }

    /// Whether its unit says that it counts people.
    pub(super) fn counts_people(&self) -> bool {
        self.units()
            .any(|unit| UNITS_OF_PEOPLE.contains(&unit.as_str()))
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
