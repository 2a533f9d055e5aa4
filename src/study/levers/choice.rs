//! The few parameters that are worth pulling to bring R0 to 1.

use rayon::prelude::*;

use crate::{
    analysis::{Output, Response, Tipping, sensitivity::Sensitivity},
    base::{diagnostic::Result, progress::Progress},
    scenario::Scenario,
};

/// Each lever costs a search, and a sentence in the report.
const MOST_LEVERS: usize = 5;

/// Page one of a report has room for this many.
const MOST_IN_HEADLINE: usize = 2;

/// The weight of an elasticity of 0.01. By a rule of thumb, a parameter with less is no lever.
const LEAST_WEIGHT: i64 = 10;

/// What R0 depends on, and how far each lever must go.
#[derive(Clone, Debug)]
pub struct Levers {
    /// The sensitivity of R0.
    pub sensitivity: Sensitivity,
    /// One for each lever, the most useful first.
    pub tippings: Vec<Tipping>,
}

impl Levers {
    /// Finds the sensitivity of R0, and then the thresholds of the levers that it points to.
    pub(super) fn find(
        response: &Response<'_>,
        samples: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let sensitivity = Sensitivity::new(response, Output::R0, samples, seed, progress)?;
        let tippings = tippings(response, &sensitivity, progress);
        progress.check()?;

        Ok(Self {
            sensitivity,
            tippings,
        })
    }

    /// The levers that can bring R0 to 1.
    pub fn crossing(&self) -> impl Iterator<Item = &Tipping> {
        self.tippings
            .iter()
            .filter(|tipping| tipping.value.is_some())
    }

    /// The first changes that would end the spread, among those that the scenario itself acts on
    /// or doubts.
    pub fn headline(&self, scenario: &Scenario) -> Vec<&Tipping> {
        let is_spreading = self.sensitivity.value > 1.0;
        if !is_spreading {
            return Vec::new();
        }

        let acted_on = acted_on(scenario);
        self.crossing()
            .filter(|tipping| {
                let is_doubted = scenario.parameters[tipping.parameter].range.is_some();
                acted_on.contains(&tipping.parameter) || is_doubted
            })
            .take(MOST_IN_HEADLINE)
            .collect()
    }
}

/// Where each lever brings R0 to 1.
pub fn tippings(response: &Response<'_>, of_r0: &Sensitivity, progress: &Progress) -> Vec<Tipping> {
    // No single R0 decides a model whose rates change without repeating.
    if response.scenario.has_frozen_r0() {
        return Vec::new();
    }

    // A large model has time for fewer, and `--threshold` asks for any other.
    let affordable = response.affordable_in_passing(Output::R0) / Tipping::POINTS;
    let mut levers = levers(response.scenario, of_r0);
    levers.truncate(affordable.min(MOST_LEVERS as u64) as usize);

    levers
        .par_iter()
        .map(|&parameter| Tipping::new(response, parameter, progress))
        .collect()
}

/// The parameters that R0 depends on: those acted on first, then those with a range, and within
/// each group the weightiest first.
fn levers(scenario: &Scenario, of_r0: &Sensitivity) -> Vec<usize> {
    let mut levers: Vec<usize> = (0..scenario.parameters.len())
        .filter(|&parameter| weight(of_r0, parameter) >= LEAST_WEIGHT)
        .filter(|&parameter| !scenario.parameters[parameter].is_derived())
        .collect();

    let acted_on = acted_on(scenario);
    levers.sort_by_key(|&parameter| {
        let is_left_alone = !acted_on.contains(&parameter);
        let is_certain = scenario.parameters[parameter].range.is_none();
        (is_left_alone, is_certain, -weight(of_r0, parameter))
    });

    levers
}

/// The size of an elasticity in whole thousandths, so that equal ones keep the scenario's order.
fn weight(of_r0: &Sensitivity, parameter: usize) -> i64 {
    let elasticity = of_r0.elasticities[parameter].unwrap_or(0.0);
    (1e3 * elasticity.abs()).round() as i64
}

/// The parameters that the scenario's own control or strategies change.
fn acted_on(scenario: &Scenario) -> Vec<usize> {
    let mut parameters = Vec::new();
    if let Some(plan) = &scenario.control {
        parameters.extend(plan.controls.iter().map(|control| control.parameter));
    }
    for strategy in &scenario.strategies {
        parameters.extend(strategy.changes.iter().map(|change| change.parameter));
    }
    parameters
}
