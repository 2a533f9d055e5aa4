//! The result of comparing a scenario's strategies.

use super::{Outcome, simulation::provisos};
use crate::{
    base::{bounds::Bounds, text::Locale},
    scenario::Scenario,
    study::strategies::{Contender, Contest},
    view::scenario::strategies,
};

/// A scenario's strategies, ranked against doing nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The verdict in words.
    pub finding: String,
    /// The run with no strategy.
    pub baseline: Outcome,
    /// The fewest cases first, or the lowest peak if the model counts no cases.
    pub strategies: Vec<StrategyResult>,
    /// What the result rests on, and reasons to doubt it.
    pub warnings: Vec<String>,
}

/// What one strategy achieves.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StrategyResult {
    /// Its key in the file.
    pub name: String,
    /// Its name for readers.
    pub label: String,
    /// The run under it.
    pub outcome: Outcome,
    /// The cases that it prevents by the end of the run. Negative if it does harm.
    pub averted: Option<f64>,
    /// The middle 95% of those, if parameters are uncertain.
    pub averted_interval: Option<Bounds>,
    /// Whether most of the prevented cases come after all, once the run goes on.
    pub only_postpones: bool,
    /// Its cost, if the file gives one.
    pub cost: Option<f64>,
}

impl Comparison {
    pub(super) fn new(scenario: &Scenario, contest: &Contest, locale: Locale) -> Self {
        let ranked = contest
            .ranked
            .iter()
            .filter_map(|contender| StrategyResult::new(contender, locale));

        let mut warnings = strategies::remarks(scenario, contest, locale);
        warnings.extend(provisos(scenario, locale));

        Self {
            finding: strategies::finding(scenario, contest, locale),
            baseline: Outcome::new(&contest.baseline.curve.outcome),
            strategies: ranked.collect(),
            warnings,
        }
    }
}

impl StrategyResult {
    /// Nothing for the contender that takes no action.
    fn new(contender: &Contender, locale: Locale) -> Option<Self> {
        let strategy = contender.strategy.as_ref()?;
        let spread = contender.averted.and(contender.spread.as_ref());

        Some(Self {
            name: strategy.name.clone(),
            label: strategies::label(contender, locale),
            outcome: Outcome::new(&contender.curve.outcome),
            averted: contender.averted,
            averted_interval: spread.map(|spread| spread.averted),
            only_postpones: contender.only_postpones(),
            cost: contender.cost,
        })
    }
}
