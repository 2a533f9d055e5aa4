//! A scenario: a model with its parameters, initial state and horizon, checked and ready to run.

mod clock;
mod library;
mod plans;
mod points;
mod read;
mod save;
mod strategy;

use std::{str::FromStr, sync::Arc};

pub use clock::Clock;
pub use library::{default_folder, find, in_folder, with_extension};
pub use plans::{
    CompartmentValue, ControlPlan, DataSource, FitPlan, FlowChance, Published, PublishedValue,
    Quantity, SavedDraws, SavedEstimate,
};
use sha2::{Digest, Sha256};
pub use strategy::{Change, Effect, Pulse, Strategy};

use crate::base::bounds::Bounds;
use crate::{
    base::{
        diagnostic::{Diagnostic, Error, Location, Result, suggest},
        files::Origin,
        text::{Label, Message, excerpt, msg},
        yaml::{Place, Source},
    },
    expr::Name,
    model::{Definition, Evaluator, Model, System},
};

/// `NAME=VALUE`: a parameter, a compartment's initial value, `time.end` or `time.step`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Override {
    pub name: String,
    pub value: String,
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, value) = text
            .split_once('=')
            .ok_or("write NAME=VALUE, such as gamma=0.2")?;
        Ok(Self {
            name: name.trim().to_owned(),
            value: value.trim().to_owned(),
        })
    }
}

impl std::fmt::Display for Override {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}={}", self.name, self.value)
    }
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub definition: Definition,
    pub range: Option<Bounds>,
    pub label: Option<Label>,
    pub unit: Option<Label>,
    pub source: Option<Label>,
    /// Chosen to show how the model behaves, not measured.
    pub illustrative: bool,
    pub overridden: bool,
}

/// The values that one parameter may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ParameterRange {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    pub range: Bounds,
}

impl Parameter {
    pub fn name(&self) -> &Name {
        &self.definition.name
    }

    /// Written in terms of other parameters.
    pub fn is_derived(&self) -> bool {
        !self.definition.formula.expr.names().is_empty()
    }
}

#[derive(Debug)]
pub struct Scenario {
    pub source: Arc<Source>,
    /// The model's own file, unless the scenario holds the model.
    pub model_source: Option<Arc<Source>>,
    pub overrides: Vec<Override>,
    pub title: Label,
    pub notes: Vec<Label>,
    pub clock: Clock,
    pub parameters: Vec<Parameter>,
    pub initial: Vec<Definition>,
    pub system: System,
    pub strategies: Vec<Strategy>,
    /// The strategy that runs follow.
    chosen: Option<usize>,
    pub control: Option<ControlPlan>,
    pub data: Option<DataSource>,
    pub fit: Option<FitPlan>,
    pub published: Vec<Published>,
    pub warnings: Vec<Diagnostic>,
}

impl Scenario {
    /// An error about the scenario as a whole, which no one line is to blame for.
    pub fn refusal(&self, message: Message, hint: Message) -> Error {
        Error::input(Location::file(&self.source.origin), message, hint)
    }

    pub fn load(origin: &Origin, overrides: &[Override]) -> Result<Self> {
        read::scenario(Source::read(origin)?, overrides)
    }

    pub fn strategy(&self) -> Option<&Strategy> {
        self.chosen.map(|index| &self.strategies[index])
    }

    pub fn under(mut self, strategy: Option<&str>) -> Result<Self> {
        let names = || {
            self.strategies
                .iter()
                .map(|strategy| strategy.name.as_str())
        };
        let find = |name: &str| {
            let unknown = || {
                Place::Flag("--strategy".to_owned()).error(
                    msg!("error.unknown_strategy", name = excerpt(name, 40)),
                    suggest(name, names()),
                )
            };
            names().position(|own| own == name).ok_or_else(unknown)
        };
        self.chosen = strategy.map(find).transpose()?;
        Ok(self)
    }

    pub fn name(&self) -> String {
        self.source.origin.stem()
    }

    pub fn model(&self) -> &Model {
        &self.system.model
    }

    /// A parameter's value in `rates`, by name; NaN for any other name.
    pub fn parameter_value(&self, rates: &Evaluator<'_>, name: &str) -> f64 {
        self.parameters
            .iter()
            .position(|parameter| **parameter.name() == *name)
            .map_or(f64::NAN, |index| rates.parameter(index))
    }

    /// The state at time 0 under the parameters in `rates`, with the rates there checked too.
    pub fn initial_state(&self, rates: &mut Evaluator<'_>) -> Result<Vec<f64>> {
        /// `N - S - I` may miss zero by rounding.
        const ROUNDING: f64 = 1e-13;
        rates.set_time(0.0);
        let values = rates.initial_values();
        let scale = values
            .iter()
            .copied()
            .filter(|value| value.is_finite())
            .fold(0.0, f64::max);
        let state: Vec<f64> = values.iter().map(|value| value.max(0.0) + 0.0).collect();
        let when = || msg!("when.at_start");
        rates.check_parameters(when)?;
        for (compartment, (value, Definition { name, formula })) in
            values.iter().zip(&self.initial).enumerate()
        {
            if !value.is_finite() {
                let message = msg!(
                    "error.undefined",
                    what = msg!("what.initial", name = name),
                    cause = rates.cause_of_undefined_start(compartment),
                    when = when()
                );
                return Err(formula.place.error(message, msg!("hint.undefined")));
            }
            if *value < -ROUNDING * scale {
                return Err(formula.place.error(
                    msg!("error.negative_initial", name = name, value = *value),
                    msg!("hint.negative_initial"),
                ));
            }
        }
        rates.load(state.iter().copied());
        rates.check(0.0, when)?;
        Ok(state)
    }

    /// Whether the people add up to 1, as in papers that write their models in proportions.
    pub fn is_in_shares(&self) -> bool {
        let start = self.system.evaluator().initial_values();
        let people: f64 = start
            .iter()
            .zip(&self.model().hosts)
            .filter(|(_, host)| **host == crate::model::Host::Human)
            .map(|(value, _)| value)
            .sum();
        people > 0.0 && people < 1.05 && start.iter().any(|value| value.fract() != 0.0)
    }

    /// The share of the model's cases that is reported.
    pub fn reporting(&self, rates: &Evaluator<'_>) -> Result<f64> {
        self.fit
            .as_ref()
            .and_then(|fit| fit.reporting.as_ref())
            .map_or(Ok(1.0), |formula| self.share(formula, rates))
    }

    /// SHA-256 of the scenario's text followed by its model's.
    pub fn hash(&self) -> String {
        let texts = std::iter::once(&self.source).chain(&self.model_source);
        crate::base::files::hex(
            &texts
                .fold(Sha256::new(), |hasher, source| {
                    hasher.chain_update(&source.text)
                })
                .finalize(),
        )
    }
}

#[cfg(test)]
pub use read::scenario as from_source;
#[cfg(test)]
mod tests;
