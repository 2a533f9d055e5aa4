//! The JSON of `outbreak`.

use serde::Serialize;

use super::shared::{ByName, OriginJson, named};
use crate::{
    base::text::Locale,
    scenario::Scenario,
    simulate::stochastic::{Sampler, Summary},
    study::chance::{Chance, Simulated},
    view::scenario::chance::warnings,
};

/// The levels of the quantiles that are given. Each is also its own key.
const LEVELS: [f64; 5] = [0.05, 0.25, 0.5, 0.75, 0.95];

/// The chance of a major outbreak.
#[derive(Debug, Serialize)]
pub struct OutbreakJson {
    #[serde(flatten)]
    origin: OriginJson,
    /// By the branching process, at the disease-free state.
    probability: Option<f64>,
    probability_at_start: Option<f64>,
    /// By infected compartment.
    from_one: ByName<f64>,
    initial_infected: ByName<i64>,
    /// Where rates repeat, the chance from one person who arrives at each time of the period.
    by_arrival: Option<ArrivalsJson>,
    warnings: Vec<String>,
    /// Without runs, these keys are left out.
    #[serde(flatten)]
    simulated: Option<SimulatedJson>,
}

impl OutbreakJson {
    pub fn new(scenario: &Scenario, chance: &Chance, locale: Locale) -> Self {
        let model = scenario.model();
        let names = model.infected.iter().map(|at| &model.names[*at]);
        let branching = &chance.branching;
        let simulated = chance.simulated.as_ref();

        Self {
            origin: OriginJson::new(scenario, locale),
            probability: branching.probability,
            probability_at_start: branching.at_start,
            from_one: named(names.clone().zip(branching.from_one.iter().copied())),
            initial_infected: named(names.zip(branching.seeds.iter().copied())),
            by_arrival: branching.arrivals.as_ref().map(|own| ArrivalsJson {
                t: own.times.clone(),
                probability: own.chances.clone(),
            }),
            warnings: warnings(chance, locale),
            simulated: simulated.map(|runs| SimulatedJson::new(runs, scenario.clock.end)),
        }
    }
}

/// Two lists of the same length.
#[derive(Debug, Serialize)]
struct ArrivalsJson {
    t: Vec<f64>,
    probability: Vec<f64>,
}

/// What the simulated runs came to.
#[derive(Debug, Serialize)]
struct SimulatedJson {
    #[serde(flatten)]
    sampler: Sampler,
    /// The share of the runs with a major outbreak, and then its 95% interval.
    simulated: f64,
    simulated_lower: f64,
    simulated_upper: f64,
    runs: u64,
    seed: u64,
    major_from: u64,
    undecided: u64,
    final_size: FinalSizeJson,
    extinction_time: ExtinctionJson,
}

impl SimulatedJson {
    fn new(simulated: &Simulated, end: f64) -> Self {
        let summary = &simulated.summary;
        let interval = simulated.interval();

        Self {
            sampler: simulated.sampler,
            simulated: simulated.share(),
            simulated_lower: interval.lower,
            simulated_upper: interval.upper,
            runs: summary.runs(),
            seed: simulated.seed,
            major_from: summary.major_from,
            undecided: summary.undecided,
            final_size: FinalSizeJson::new(summary),
            extinction_time: ExtinctionJson::new(simulated, end),
        }
    }
}

/// How the cases at the end are spread over the runs.
#[derive(Debug, Serialize)]
struct FinalSizeJson {
    mean: f64,
    quantiles: ByName<f64>,
    distribution: Vec<SizeBinJson>,
}

/// How many runs end with this many cases.
#[derive(Debug, Serialize)]
struct SizeBinJson {
    cases: f64,
    runs: u64,
}

impl FinalSizeJson {
    fn new(summary: &Summary) -> Self {
        let sizes = &summary.cases;
        let bins = sizes.histogram().map(|bin| SizeBinJson {
            cases: bin.value,
            runs: bin.count,
        });

        Self {
            mean: sizes.mean(),
            quantiles: quantiles(|level| sizes.quantile(level)),
            distribution: bins.collect(),
        }
    }
}

/// When infection ends, among the runs in which it does.
#[derive(Debug, Serialize)]
struct ExtinctionJson {
    /// The share of such runs.
    share: f64,
    quantiles: ByName<f64>,
    distribution: Vec<TimeBinJson>,
}

/// In how many runs infection ends at this time.
#[derive(Debug, Serialize)]
struct TimeBinJson {
    t: f64,
    runs: u64,
}

impl ExtinctionJson {
    fn new(simulated: &Simulated, end: f64) -> Self {
        let summary = &simulated.summary;
        let bins = summary.clearing_histogram(end).map(|bin| TimeBinJson {
            t: bin.value,
            runs: bin.count,
        });

        Self {
            share: simulated.cleared_share(),
            quantiles: quantiles(|level| summary.clearing_quantile(level, end)),
            distribution: bins.collect(),
        }
    }
}

fn quantiles(at_level: impl Fn(f64) -> f64) -> ByName<f64> {
    named(LEVELS.map(|level| (level.to_string(), at_level(level))))
}
