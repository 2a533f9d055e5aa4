//! The JSON of `compare`.

use serde::Serialize;

use super::{OriginJson, OutcomeJson};
use crate::{
    base::{bounds::Bounds, text::Locale},
    scenario::Scenario,
    study::strategies::{Contender, Contest, Spread},
    view::scenario::strategies,
};

/// A scenario's strategies, ranked against doing nothing.
#[derive(Debug, Serialize)]
pub struct CompareJson {
    #[serde(flatten)]
    origin: OriginJson,
    baseline: ContenderJson,
    /// The fewest cases first.
    strategies: Vec<ContenderJson>,
    draws: u64,
    /// The time to which `averted_later` counts.
    later_horizon: f64,
    warnings: Vec<String>,
}

impl CompareJson {
    pub fn new(scenario: &Scenario, contest: &Contest, locale: Locale) -> Self {
        let ranked = contest.ranked.iter();
        Self {
            origin: OriginJson::new(scenario, locale),
            baseline: ContenderJson::new(&contest.baseline, locale),
            strategies: ranked.map(|own| ContenderJson::new(own, locale)).collect(),
            draws: contest.draws,
            later_horizon: contest.later_horizon,
            warnings: strategies::remarks(scenario, contest, locale),
        }
    }
}

/// One strategy, or doing nothing, which is named `none`.
#[derive(Debug, Serialize)]
struct ContenderJson {
    name: String,
    label: String,
    #[serde(flatten)]
    outcome: OutcomeJson,
    averted: Option<f64>,
    averted_share: Option<f64>,
    peak_delay: Option<f64>,
    deaths: Option<f64>,
    cost: Option<f64>,
    cost_per_case_averted: Option<f64>,
    only_postpones: bool,
    averted_later: Option<f64>,
    /// The share of the draws in which no strategy has fewer cases.
    best_in_draws: Option<f64>,
    intervals: Option<IntervalsJson>,
}

impl ContenderJson {
    fn new(contender: &Contender, locale: Locale) -> Self {
        let strategy = contender.strategy.as_ref();
        let spread = contender.spread.as_ref();

        Self {
            name: strategy.map_or("none", |own| &own.name).to_owned(),
            label: strategies::label(contender, locale),
            outcome: OutcomeJson::new(&contender.curve.outcome),
            averted: contender.averted,
            averted_share: contender.averted_share,
            peak_delay: contender.peak_delay,
            deaths: contender.deaths,
            cost: contender.cost,
            cost_per_case_averted: contender.cost_per_case(),
            only_postpones: contender.only_postpones(),
            averted_later: contender.averted_later,
            best_in_draws: contender.averted.and(spread).map(|spread| spread.best),
            intervals: spread.map(|spread| IntervalsJson::new(contender, spread)),
        }
    }
}

/// The middle 95% of the draws. It is null for a measure that the scenario lacks.
#[derive(Debug, Serialize)]
struct IntervalsJson {
    cases: Option<Bounds>,
    averted: Option<Bounds>,
    averted_share: Option<Bounds>,
    peak: Bounds,
    peak_delay: Bounds,
    deaths: Option<Bounds>,
    cost_per_case_averted: Option<Bounds>,
}

impl IntervalsJson {
    fn new(contender: &Contender, spread: &Spread) -> Self {
        let has_cases = contender.averted.is_some();
        Self {
            cases: has_cases.then_some(spread.cases),
            averted: has_cases.then_some(spread.averted),
            averted_share: has_cases.then_some(spread.averted_share),
            peak: spread.peak,
            peak_delay: spread.peak_delay,
            deaths: contender.deaths.map(|_| spread.deaths),
            cost_per_case_averted: contender.cost.map(|_| spread.cost_per_case),
        }
    }
}
