//! The parts that the JSON of several commands has in common.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value;

use crate::{
    base::{diagnostic::Diagnostic, text::Locale},
    expr::TimeUnit,
    scenario::Scenario,
    simulate::Outcome,
};

/// An object whose keys are names from the user's files, in the order of the files.
pub type ByName<T> = IndexMap<String, T>;

/// Gathers pairs of a name and a value in an object.
pub fn named<T>(pairs: impl IntoIterator<Item = (impl AsRef<str>, T)>) -> ByName<T> {
    pairs
        .into_iter()
        .map(|(name, value)| (name.as_ref().to_owned(), value))
        .collect()
}

/// A result as a tree of JSON. A number that is not finite becomes `null`.
pub fn to_value(result: &impl Serialize) -> Value {
    serde_json::to_value(result).expect("every key of a result is text")
}

/// What is needed to repeat a result.
#[derive(Debug, Serialize)]
pub struct OriginJson {
    scenario: String,
    title: String,
    version: &'static str,
    hash: String,
    overrides: ByName<String>,
    strategy: Option<String>,
    time_unit: TimeUnit,
}

impl OriginJson {
    pub fn new(scenario: &Scenario, locale: Locale) -> Self {
        let overrides = scenario
            .overrides
            .iter()
            .map(|change| (&change.name, change.value.clone()));

        Self {
            scenario: scenario.name().to_string(),
            title: scenario.title.get(locale.lang).to_owned(),
            version: env!("CARGO_PKG_VERSION"),
            hash: scenario.hash(),
            overrides: named(overrides),
            strategy: scenario.strategy().map(|strategy| strategy.name.clone()),
            time_unit: scenario.clock.unit,
        }
    }
}

/// What a run came to.
#[derive(Debug, Serialize)]
pub struct OutcomeJson {
    cases: Option<f64>,
    peak: Option<f64>,
    peak_time: Option<f64>,
}

impl OutcomeJson {
    pub fn new(outcome: &Outcome) -> Self {
        Self {
            cases: outcome.cases,
            peak: outcome.peak.map(|peak| peak.value),
            peak_time: outcome.peak.map(|peak| peak.time),
        }
    }
}

/// An error or a warning, with its place.
#[derive(Debug, Serialize)]
pub struct DiagnosticJson {
    file: String,
    line: Option<usize>,
    column: Option<usize>,
    message: String,
    hint: Option<String>,
}

impl DiagnosticJson {
    pub fn new(diagnostic: &Diagnostic, locale: Locale) -> Self {
        let location = &diagnostic.location;
        Self {
            file: location.file.clone(),
            line: location.line,
            column: location.column,
            message: locale.say(&diagnostic.message),
            hint: diagnostic.hint.as_ref().map(|hint| locale.say(hint)),
        }
    }
}
