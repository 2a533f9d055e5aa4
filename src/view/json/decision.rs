//! The JSON of `compare` on a district's own counts. Its keys mean what those of any `compare` do,
//! for reported cases in the twelve months after the data.

use serde::Serialize;

use super::{
    OriginJson,
    fit::{EstimateJson, FitJson},
};
use crate::{
    base::{
        bounds::{Bounds, Estimate},
        text::Locale,
    },
    scenario::Scenario,
    study::decision::{
        Agreement, Choice, Course, Decision, Dependence, MONTHS, Record, SecondOpinion,
    },
    view::decision::{caveats, finding, flaw},
};

#[derive(Debug, Serialize)]
pub struct DecisionJson {
    #[serde(flatten)]
    origin: OriginJson,
    /// The day after the data.
    now: String,
    /// Whether the data can bear the figures for cases averted, and if not, why.
    trusted: bool,
    reason: Option<String>,
    finding: String,
    baseline: BaselineJson,
    /// The most cases averted first.
    strategies: Vec<ChoiceJson>,
    draws: usize,
    /// Pairs of strategies of which the second can overtake the first within the assumed ranges.
    may_swap: Vec<[String; 2]>,
    rests_on: Vec<DependenceJson>,
    backtest: Option<RecordJson>,
    forecast: Option<OpinionJson>,
    fit: FitJson,
    warnings: Vec<String>,
}

impl DecisionJson {
    pub fn new(scenario: &Scenario, decision: &Decision, locale: Locale) -> Self {
        let prompt = decision.prompt();
        let names = |pair: &[usize; 2]| pair.map(|at| prompt[at].strategy.name.clone());

        let mut warnings = Vec::from_iter(decision.flaw.map(|_| finding(decision, locale)));
        warnings.extend(caveats(scenario, decision, locale));

        Self {
            origin: OriginJson::new(scenario, locale),
            now: decision.now.to_string(),
            trusted: decision.flaw.is_none(),
            reason: flaw(decision, locale),
            finding: finding(decision, locale),
            baseline: BaselineJson::new(decision),
            strategies: decision
                .ranked
                .iter()
                .map(|own| ChoiceJson::new(own, locale))
                .collect(),
            draws: decision.draws,
            may_swap: decision.steadiness.swaps.iter().map(names).collect(),
            rests_on: decision
                .dependences
                .iter()
                .map(|own| DependenceJson::new(scenario, own))
                .collect(),
            backtest: decision.record.map(RecordJson::new),
            forecast: decision.opinion.as_ref().map(OpinionJson::new),
            fit: FitJson::new(scenario, &decision.fitting, locale),
            warnings,
        }
    }
}

/// A figure for the first so many months.
#[derive(Debug, Serialize)]
struct HorizonJson {
    months: usize,
    #[serde(flatten)]
    estimate: EstimateJson,
}

fn horizons(estimates: [Estimate; 3]) -> Vec<HorizonJson> {
    let horizon = |(months, own): (usize, Estimate)| HorizonJson {
        months,
        estimate: EstimateJson::new(own),
    };
    MONTHS.into_iter().zip(estimates).map(horizon).collect()
}

/// Doing nothing.
#[derive(Debug, Serialize)]
struct BaselineJson {
    name: &'static str,
    cases: f64,
    cases_within: Vec<HorizonJson>,
    /// Each period's median, with the middle 90%.
    periods: Vec<PeriodJson>,
}

#[derive(Debug, Serialize)]
struct PeriodJson {
    period: String,
    #[serde(flatten)]
    cases: EstimateJson,
}

impl BaselineJson {
    fn new(decision: &Decision) -> Self {
        let Course { periods, totals } = &decision.baseline;
        let period = |(at, own): (usize, &Estimate)| PeriodJson {
            period: decision.fitting.data.timeline.code(at),
            cases: EstimateJson::new(*own),
        };
        Self {
            name: "none",
            cases: totals[2].value,
            cases_within: horizons(*totals),
            periods: decision
                .year
                .periods
                .clone()
                .zip(periods)
                .map(period)
                .collect(),
        }
    }
}

#[derive(Debug, Serialize)]
struct ChoiceJson {
    name: String,
    label: String,
    cases: f64,
    averted: f64,
    averted_share: f64,
    averted_within: Vec<HorizonJson>,
    cost: Option<f64>,
    cost_per_case_averted: Option<f64>,
    only_postpones: bool,
    best_in_draws: f64,
    lost_by_waiting: Option<EstimateJson>,
    late_version_of: Option<String>,
    intervals: IntervalsJson,
}

/// The middle 95% of the draws.
#[derive(Debug, Serialize)]
struct IntervalsJson {
    cases: Bounds,
    averted: Bounds,
    averted_share: Bounds,
    cost_per_case_averted: Option<Bounds>,
}

impl ChoiceJson {
    fn new(choice: &Choice, locale: Locale) -> Self {
        Self {
            name: choice.strategy.name.clone(),
            label: choice.strategy.label.get(locale.lang).to_owned(),
            cases: choice.course.totals[2].value,
            averted: choice.averted_in_year().value,
            averted_share: choice.share.value,
            averted_within: horizons(choice.averted),
            cost: choice.cost.map(|own| own.value),
            cost_per_case_averted: choice.cost_per_case.map(|own| own.value),
            only_postpones: choice.only_postpones(),
            best_in_draws: choice.chance_best,
            lost_by_waiting: choice.lost_by_waiting.map(EstimateJson::new),
            late_version_of: choice.late_version_of.clone(),
            intervals: IntervalsJson {
                cases: choice.course.totals[2].bounds(),
                averted: choice.averted_in_year().bounds(),
                averted_share: choice.share.bounds(),
                cost_per_case_averted: choice.cost_per_case.map(Estimate::bounds),
            },
        }
    }
}

/// What the first prompt strategy averts with a parameter at each end of its range.
#[derive(Debug, Serialize)]
struct DependenceJson {
    parameter: String,
    range: Bounds,
    averted: Bounds,
}

impl DependenceJson {
    fn new(scenario: &Scenario, dependence: &Dependence) -> Self {
        Self {
            parameter: scenario.parameters[dependence.parameter].name().to_string(),
            range: dependence.values,
            averted: dependence.averted,
        }
    }
}

#[derive(Debug, Serialize)]
struct RecordJson {
    quarters: usize,
    typical_miss: f64,
    against_persistence: f64,
    against_seasons: Option<f64>,
}

impl RecordJson {
    fn new(record: Record) -> Self {
        Self {
            quarters: record.quarters,
            typical_miss: record.typical_miss,
            against_persistence: record.against_persistence,
            against_seasons: record.against_seasons,
        }
    }
}

/// The statistical forecast's total for so many months, beside the model's.
#[derive(Debug, Serialize)]
struct OpinionJson {
    months: usize,
    statistical: EstimateJson,
    model: f64,
    agrees: bool,
}

impl OpinionJson {
    fn new(opinion: &SecondOpinion) -> Self {
        Self {
            months: opinion.months,
            statistical: EstimateJson::new(opinion.forecast),
            model: opinion.projected,
            agrees: opinion.agreement() == Agreement::Agrees,
        }
    }
}
