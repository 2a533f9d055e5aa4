//! What a checked scenario consists of.

use std::sync::{Arc, OnceLock};

use sha2::{Digest, Sha256};

use super::{Clock, ControlPlan, DataSource, FitPlan, Override, Parameter, Published, Strategy};
use crate::{
    base::{
        diagnostic::{Diagnostic, Error, Location, Result, suggest},
        files::hex,
        text::{Label, Message, excerpt, msg},
        yaml::{Place, Source},
    },
    model::{Definition, Model, Rhythm, System},
};

/// A model with all that a run needs. Every name in it is known, and its rates make sense at the
/// start.
#[derive(Debug)]
pub struct Scenario {
    /// The scenario's file.
    pub source: Arc<Source>,
    /// The model's own file, unless the scenario holds the model.
    pub model_source: Option<Arc<Source>>,
    /// What the user changed without editing the file. The fields below have the changes in them.
    pub overrides: Vec<Override>,
    /// As written, or else the file's name.
    pub title: Label,
    /// Remarks for the report.
    pub notes: Vec<Label>,
    pub clock: Clock,
    /// In the file's order. Elsewhere, a parameter is known by its place in this list.
    pub parameters: Vec<Parameter>,
    /// Each compartment's initial value, in the model's order.
    pub initial: Vec<Definition>,
    /// The model, compiled with the parameters and the initial values.
    pub system: System,
    /// The same with its people held at their number, compiled when it is first needed.
    pub(super) held: OnceLock<Option<System>>,
    /// The interventions to choose from.
    pub strategies: Vec<Strategy>,
    /// The strategy that runs follow.
    pub(super) chosen: Option<usize>,
    pub control: Option<ControlPlan>,
    pub data: Option<DataSource>,
    pub fit: Option<FitPlan>,
    /// What a source printed, to hold against what is computed.
    pub published: Vec<Published>,
    /// What is allowed, but may be a slip.
    pub warnings: Vec<Diagnostic>,
}

impl Scenario {
    /// The file's name, without its folder and extension.
    pub fn name(&self) -> String {
        self.source.origin.stem()
    }

    /// The model, with its names and formulas.
    pub fn model(&self) -> &Model {
        &self.system.model
    }

    /// The system in which people keep their number. `None` if nobody is born or dies.
    pub fn held_system(&self) -> Option<&System> {
        let compile = || {
            let parameters = self.parameters.iter().map(|own| &own.definition);
            let parameters: Vec<&Definition> = parameters.collect();
            System::compile(self.system.with_people_held()?, &parameters, &self.initial).ok()
        };
        self.held.get_or_init(compile).as_ref()
    }

    /// Whether rates change without repeating, so that R0 can only be given frozen at time 0.
    pub fn has_frozen_r0(&self) -> bool {
        self.system.evaluator().rhythm() == Rhythm::Irregular
    }

    /// The strategy that runs follow, if one was chosen.
    pub fn strategy(&self) -> Option<&Strategy> {
        self.chosen.map(|index| &self.strategies[index])
    }

    /// The scenario under the strategy of this name, or under none.
    pub fn under(mut self, strategy: Option<&str>) -> Result<Self> {
        self.chosen = match strategy {
            Some(name) => Some(self.find_strategy(name)?),
            None => None,
        };
        Ok(self)
    }

    fn find_strategy(&self, name: &str) -> Result<usize> {
        let names = || {
            self.strategies
                .iter()
                .map(|strategy| strategy.name.as_str())
        };
        names().position(|own| own == name).ok_or_else(|| {
            let flag = Place::Flag("--strategy".to_owned());
            let message = msg!("error.unknown_strategy", name = excerpt(name, 40));
            flag.error(message, suggest(name, names()))
        })
    }

    /// The parameters' names, in their order.
    pub(super) fn parameter_names(&self) -> impl Iterator<Item = &str> {
        self.parameters.iter().map(|parameter| &**parameter.name())
    }

    /// The parameter of this name, or an error at `place` that suggests another.
    pub fn find_parameter(&self, name: &str, place: &Place) -> Result<usize> {
        self.parameter_names()
            .position(|own| own == name)
            .ok_or_else(|| {
                let message = msg!("error.unknown_parameter", name = excerpt(name, 40));
                place.error(message, suggest(name, self.parameter_names()))
            })
    }

    /// An error about the scenario as a whole, which no one line is to blame for.
    pub fn refusal(&self, message: Message, hint: Message) -> Error {
        Error::input(Location::file(&self.source.origin), message, hint)
    }

    /// SHA-256 of the scenario's text followed by its model's.
    pub fn hash(&self) -> String {
        let mut hasher = Sha256::new();
        hasher.update(&self.source.text);
        if let Some(model) = &self.model_source {
            hasher.update(&model.text);
        }
        hex(&hasher.finalize())
    }
}
