//! The result of running a scenario.

use crate::{
    base::{diagnostic::Result, progress::Progress, text::Locale},
    scenario::Scenario,
    simulate::{self, Method},
    study::simulation,
    view::scenario::summary,
};

/// One deterministic run, at the scenario's output times.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// From 0 to the end, in the scenario's unit.
    pub times: Vec<f64>,
    /// The compartments in the model's order, and then `cumulative_cases` if the model counts them.
    pub series: Vec<Series>,
    /// What the run comes to.
    pub outcome: Outcome,
    /// What the result rests on, and reasons to doubt it.
    pub warnings: Vec<String>,
}

/// One quantity along a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Series {
    /// As in the model's file.
    pub name: String,
    /// One for each of the run's times.
    pub values: Vec<f64>,
}

/// What a run comes to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The cases up to the end, reported or not, if the model says what a case is.
    pub cases: Option<f64>,
    /// The most people infected at one time, if the model has infected people.
    pub peak: Option<f64>,
    /// When that was. It may lie between two output times.
    pub peak_time: Option<f64>,
}

impl Simulation {
    /// The values of the series with this name, if there is one.
    pub fn values(&self, name: &str) -> Option<&[f64]> {
        let series = self.series.iter().find(|series| series.name == name)?;
        Some(&series.values)
    }

    pub(super) fn new(scenario: &Scenario, locale: Locale) -> Result<Self> {
        let progress = Progress::default();
        let run = simulation::Simulation::new(scenario, Method::ACCURATE, &progress)?;

        let mut times = Vec::new();
        let mut series: Vec<Series> = run
            .columns
            .iter()
            .map(|name| Series {
                name: name.clone(),
                values: Vec::new(),
            })
            .collect();
        run.stream(&progress, |time, row| {
            times.push(time);
            for (series, value) in series.iter_mut().zip(row) {
                series.values.push(*value);
            }
            Ok(())
        })?;

        let mut warnings = provisos(scenario, locale);
        warnings.extend(run.warnings.iter().map(|warning| locale.say(warning)));

        Ok(Self {
            times,
            series,
            outcome: Outcome::new(&run.outcome),
            warnings,
        })
    }
}

impl Outcome {
    pub(super) fn new(outcome: &simulate::Outcome) -> Self {
        Self {
            cases: outcome.cases,
            peak: outcome.peak.map(|peak| peak.value),
            peak_time: outcome.peak.map(|peak| peak.time),
        }
    }
}

/// What a reader must know before trusting any run of this scenario.
pub(super) fn provisos(scenario: &Scenario, locale: Locale) -> Vec<String> {
    let mut sentences = summary::provisos(scenario, locale);
    for warning in &scenario.warnings {
        sentences.push(locale.say(&warning.message));
    }
    sentences
}
