//! What a checked scenario consists of.

use std::{
    collections::HashMap,
    sync::{Arc, OnceLock},
};

use sha2::{Digest, Sha256};

use super::{Clock, ControlPlan, DataSource, FitPlan, Override, Parameter, Published, Strategy};
use crate::{
    base::{
        diagnostic::{Diagnostic, Error, Location, Result, suggest},
        files::{Origin, hex},
        text::{Label, Message, excerpt, msg},
        yaml::{Place, Source},
    },
    expr::{Name, stem_of},
    model::{
        Definition, Model, Rhythm, System, Usual,
        strata::{Binding, Key, Pattern},
    },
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
    /// The parameters and compartments that they set, level by level, in the order of their names.
    pub(super) changed: Vec<Name>,
    /// The files from which it takes levels, values and series.
    pub tables: Vec<TableFile>,
    /// As written, or else the file's name.
    pub title: Label,
    /// Remarks for the report.
    pub notes: Vec<Label>,
    pub clock: Clock,
    /// In the file's order. Elsewhere, a parameter is known by its place in this list.
    pub parameters: Vec<Parameter>,
    /// Each parameter's place in that list.
    pub(super) positions: HashMap<Name, usize>,
    /// Each compartment's initial value, in the model's order.
    pub initial: Vec<Definition>,
    /// The model, compiled with the parameters and the initial values.
    pub system: System,
    /// The same with its people held at their number, compiled when it is first needed.
    pub(super) held: OnceLock<Option<System>>,
    /// The interventions to choose from.
    pub strategies: Vec<Strategy>,
    /// What their costs are counted in.
    pub currency: Option<Label>,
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

/// A table that a scenario has read.
#[derive(Clone, Debug)]
pub struct TableFile {
    pub origin: Origin,
    /// SHA-256 of its bytes.
    pub(super) hash: Vec<u8>,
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
        self.system.evaluator().in_usual_year().rhythm() == Rhythm::Irregular
    }

    /// What R0 has in place of the measured series. `None` if it depends on none, or is frozen.
    pub fn span_of_r0(&self) -> Option<Usual> {
        let usual = self.system.usual()?;
        let rhythm = self.system.evaluator().in_usual_year().rhythm();

        matches!(rhythm, Rhythm::Periodic(_)).then_some(usual)
    }

    /// Whether an override has set the parameter or the initial value of this flat name.
    pub fn is_changed(&self, name: &str) -> bool {
        self.changed
            .binary_search_by(|own| (**own).cmp(name))
            .is_ok()
    }

    /// The order of the derivatives, if it is below 1.
    pub fn fractional_order(&self) -> Option<f64> {
        self.model().order.as_ref()?;
        Some(self.system.evaluator().order()).filter(|order| *order < 1.0)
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
        if let Some(parameter) = self.position(name) {
            return Ok(parameter);
        }

        // It may be spelled in another way, as `C[child, adult]` is.
        let key = self.key_of_parameter(name, place)?;
        let strata = &self.model().strata;
        let flat = strata.name_of(&strata.pattern(&key.name, place)?, &Binding::default());
        let Some(flat) = flat else {
            let message = msg!("error.one_level", name = excerpt(name, 40));
            let example = self
                .parameter_names()
                .find(|own| stem_of(own) == &*key.name.stem);
            return Err(place.error(
                message,
                msg!("hint.write_as", example = example.unwrap_or(name)),
            ));
        };
        self.position(&flat)
            .ok_or_else(|| self.missing_member(&flat, place))
    }

    /// The place of the parameter with exactly this flat name.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// The parameters that a name stands for, each with the levels of the name's indices. A
    /// family's bare name means all its levels, but for those that its file leaves out.
    pub fn find_parameters(&self, name: &str, place: &Place) -> Result<Vec<(usize, Binding)>> {
        let key = self.key_of_parameter(name, place)?;
        let strata = &self.model().strata;
        let pattern: Pattern = strata.pattern_or_all(&key.name, place)?;
        if pattern.indices().is_empty() {
            return Ok(vec![(
                self.find_parameter(name, place)?,
                Binding::default(),
            )]);
        }

        let names = self.parameter_names().enumerate();
        let own = names.filter(|(_, name)| stem_of(name) == &*pattern.stem);
        let matching = own.filter_map(|(at, name)| Some((at, strata.binding_for(&pattern, name)?)));
        Ok(matching.collect())
    }

    /// Parses the name of a parameter, or of some of a family of them.
    fn key_of_parameter(&self, name: &str, place: &Place) -> Result<Key> {
        let key = Key::parse(name, place)?;
        let stems = || self.parameter_names().map(stem_of);
        if self.position(&key.name.stem).is_some() || stems().any(|own| own == &*key.name.stem) {
            return Ok(key);
        }

        let mut known: Vec<&str> = stems().collect();
        known.dedup();
        let message = msg!("error.unknown_parameter", name = excerpt(name, 40));
        Err(place.error(message, suggest(&key.name.stem, known)))
    }

    /// The error for a level of a family that has no parameter.
    pub(super) fn missing_member(&self, name: &str, place: &Place) -> Error {
        let name = excerpt(name, 40);
        if self.model().strata.has_gaps(stem_of(&name)) {
            return place.error(
                msg!("error.left_out_pair", name = name),
                msg!("hint.left_out_pair"),
            );
        }
        place.error(
            msg!("error.unknown_parameter", name = &name),
            msg!("hint.add_parameter", name = name),
        )
    }

    /// An error about the scenario as a whole, which no one line is to blame for.
    pub fn refusal(&self, message: Message, hint: Message) -> Error {
        Error::input(Location::file(&self.source.origin), message, hint)
    }

    /// SHA-256 of the scenario's text followed by its model's, and by the hashes of its tables.
    pub fn hash(&self) -> String {
        let mut hasher = Sha256::new();
        hasher.update(&self.source.text);
        if let Some(model) = &self.model_source {
            hasher.update(&model.text);
        }
        for table in &self.tables {
            hasher.update(&table.hash);
        }
        hex(&hasher.finalize())
    }
}
