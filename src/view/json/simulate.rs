//! The JSON of `simulate` and `sweep`.
//!
//! Their rows are streamed, so these structs hold only the keys that follow the rows.

use serde::Serialize;

use super::shared::{ByName, OriginJson, OutcomeJson, named};
use crate::{
    base::text::Locale,
    scenario::Scenario,
    simulate::stochastic::Sampler,
    study::{
        levels::Breakdown,
        stochastic::{Ensemble, FirstStep},
    },
    view::scenario::chance::flow_name,
};

/// A deterministic run.
#[derive(Debug, Serialize)]
pub struct SimulationJson {
    #[serde(flatten)]
    pub outcome: OutcomeJson,
    /// For each stratum that divides the cases, those of each level.
    #[serde(skip_serializing_if = "ByName::is_empty")]
    pub cases_by_level: ByName<ByName<f64>>,
    #[serde(flatten)]
    pub origin: OriginJson,
    pub warnings: Vec<String>,
}

/// The cases by the name of the stratum, and then by that of the level.
pub fn cases_by_level(scenario: &Scenario, breakdowns: &[Breakdown]) -> ByName<ByName<f64>> {
    let of_stratum = |breakdown: &Breakdown| {
        let stratum = &scenario.model().strata.list[breakdown.stratum];
        let levels = stratum.levels.iter().zip(&breakdown.levels);
        let cases = levels.filter_map(|(name, level)| Some((name, level.cases?)));
        (&stratum.name, named(cases))
    };

    let strata = breakdowns.iter().map(of_stratum);
    named(strata.filter(|(_, cases)| !cases.is_empty()))
}

/// Deterministic runs under draws of the parameters.
#[derive(Debug, Serialize)]
pub struct DrawnRunsJson {
    #[serde(flatten)]
    pub origin: OriginJson,
    pub draws: u64,
    pub seed: u64,
}

/// The solution of the forward equation. Its first key is `"method": "forward"`.
#[derive(Debug, Serialize)]
#[serde(tag = "method", rename = "forward")]
pub struct ForwardJson {
    #[serde(flatten)]
    pub origin: OriginJson,
    pub warnings: Vec<String>,
}

/// One random run.
#[derive(Debug, Serialize)]
pub struct RandomRunJson<'a> {
    #[serde(flatten)]
    pub ensemble: &'a EnsembleJson,
    /// The run's number, from 1.
    pub run: u64,
}

/// Many random runs, summed up.
#[derive(Debug, Serialize)]
pub struct SummedRunsJson<'a> {
    #[serde(flatten)]
    pub ensemble: &'a EnsembleJson,
    pub runs: u64,
}

/// How random runs were made.
#[derive(Debug, Serialize)]
pub struct EnsembleJson {
    #[serde(flatten)]
    sampler: Sampler,
    seed: u64,
    #[serde(flatten)]
    origin: OriginJson,
    warnings: Vec<String>,
    /// Only for the Markov chain.
    #[serde(skip_serializing_if = "Option::is_none")]
    step_probabilities: Option<Vec<StepChanceJson>>,
}

impl EnsembleJson {
    pub fn new(
        scenario: &Scenario,
        ensemble: &Ensemble<'_>,
        warnings: Vec<String>,
        locale: Locale,
    ) -> Self {
        let first_step = ensemble.first_step.as_ref();
        Self {
            sampler: ensemble.sampler,
            seed: ensemble.seed,
            origin: OriginJson::new(scenario, locale),
            warnings,
            step_probabilities: first_step.map(|step| step_chances(scenario, step)),
        }
    }
}

/// The chance of one flow's event in the first step of the Markov chain.
#[derive(Debug, Serialize)]
struct StepChanceJson {
    flow: String,
    probability: f64,
}

fn step_chances(scenario: &Scenario, step: &FirstStep) -> Vec<StepChanceJson> {
    let chances = step.chances.iter().enumerate();
    chances
        .map(|(flow, &probability)| StepChanceJson {
            flow: flow_name(scenario, flow),
            probability,
        })
        .collect()
}

/// A sweep.
#[derive(Debug, Serialize)]
pub struct SweepJson {
    #[serde(flatten)]
    pub origin: OriginJson,
    pub seed: u64,
    /// How many runs failed.
    pub failed: u64,
    pub warnings: Vec<String>,
}
