//! One strategy at the scenario's own values, held against doing nothing.

use super::{measures, spread::Spread};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    scenario::{Scenario, Strategy},
    simulate::{Method, Run, Trajectory, even_times},
};

/// Runs go on to this multiple of the horizon, to see whether averted cases come back.
pub const AFTERMATH: f64 = 3.0;

/// By a rule of thumb, a strategy must avert this share of the cases to be of any use.
pub const USEFUL_SHARE: f64 = 0.01;

/// By a rule of thumb, a strategy must add this share of the cases to be called harmful.
const HARMFUL_SHARE: f64 = 0.001;

/// Enough points for a smooth curve.
const CURVE_INTERVALS: usize = 400;

/// The longer run gives only one rough number, so this relative tolerance will do.
const LATER_TOLERANCE: f64 = 1e-6;

/// For the same reason, it is given up after this share of the usual work.
const LATER_EFFORT: f64 = 0.2;

/// What a strategy achieves. Each measure is `None` where the scenario does not allow for it.
#[derive(Clone, Debug)]
pub struct Contender {
    /// `None` is doing nothing.
    pub strategy: Option<Strategy>,
    /// The run up to the horizon.
    pub curve: Trajectory,
    /// The cases without action less its own.
    pub averted: Option<f64>,
    /// The same as a share of the cases without action.
    pub averted_share: Option<f64>,
    /// The cases averted over the longer run.
    pub averted_later: Option<f64>,
    /// How much later its peak comes than without action.
    pub peak_delay: Option<f64>,
    pub deaths: Option<f64>,
    pub cost: Option<f64>,
    /// The measures over draws of the uncertain parameters.
    pub spread: Option<Spread>,
}

/// What a strategy's place in the ranking does not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// Most of the cases that it averts within the horizon come afterwards instead.
    OnlyPostpones,
    /// There are more cases with it than without.
    AddsCases,
}

impl Contender {
    /// The cost of each averted case, if it averts any.
    pub fn cost_per_case(&self) -> Option<f64> {
        let averted = self.averted.filter(|averted| *averted > 0.0)?;
        Some(self.cost? / averted)
    }

    /// What a reader should be warned of, if anything.
    pub fn caveat(&self) -> Option<Caveat> {
        let share = self.averted_share?;
        if share < -HARMFUL_SHARE {
            return Some(Caveat::AddsCases);
        }

        let mostly_returns = self.averted_later? < self.averted? / 2.0;
        (share > USEFUL_SHARE && mostly_returns).then_some(Caveat::OnlyPostpones)
    }

    /// Whether most of the cases that it averts come after the horizon instead.
    pub fn only_postpones(&self) -> bool {
        self.caveat() == Some(Caveat::OnlyPostpones)
    }

    /// The share of the draws in which no strategy has fewer cases. Zero without draws.
    pub fn wins(&self) -> f64 {
        self.spread.as_ref().map_or(0.0, |spread| spread.best)
    }

    /// What strategies are ranked by: the cases, or else the peak.
    pub(super) fn burden(&self) -> f64 {
        let outcome = &self.curve.outcome;
        let peak = outcome.peak.map(|peak| peak.value);
        outcome.cases.or(peak).unwrap_or(0.0)
    }
}

/// The runs of one strategy, not yet compared with anything.
#[derive(Clone)]
pub struct Trial<'a> {
    strategy: Option<&'a Strategy>,
    curve: Trajectory,
    /// The cases at the end of the longer run.
    cases_later: Option<f64>,
    deaths: Option<f64>,
    cost: Option<f64>,
}

impl<'a> Trial<'a> {
    /// Runs the scenario under a strategy, or under none, to the horizon and beyond.
    pub fn run(
        scenario: &Scenario,
        strategy: Option<&'a Strategy>,
        progress: &Progress,
    ) -> Result<Self> {
        let end = scenario.clock.end;
        let run = Run::new(scenario, scenario.system.evaluator(), strategy, end)?;
        let curve = run.trajectory(Method::ACCURATE, even_times(end, CURVE_INTERVALS), progress)?;

        // A model may be written for its own horizon only, so the longer run may fail.
        let later = AFTERMATH * end;
        let longer = Run::new(scenario, scenario.system.evaluator(), strategy, later)?;
        let rough = Method::Adaptive {
            relative: LATER_TOLERANCE,
            effort: LATER_EFFORT,
        };
        let outcome_later = longer.outcome(rough, progress).ok();

        let counts_deaths = !scenario.model().deaths().is_empty();
        let deaths = measures::deaths(scenario, &run.start, &curve.outcome.last);
        let cost = match strategy.and_then(|strategy| strategy.cost.as_ref()) {
            Some(formula) => Some(scenario.amount(formula, &run.rates)?),
            None => None,
        };

        Ok(Self {
            strategy,
            curve,
            cases_later: outcome_later.and_then(|outcome| outcome.cases),
            deaths: counts_deaths.then_some(deaths),
            cost,
        })
    }

    /// Holds these runs against those without action.
    pub fn against(self, baseline: &Trial<'_>) -> Contender {
        let without = &baseline.curve.outcome;
        let with = &self.curve.outcome;

        let averted = difference(without.cases, with.cases);
        let averted_share = match (averted, without.cases) {
            (Some(averted), Some(cases)) if cases > 0.0 => Some(averted / cases),
            _ => None,
        };
        let peaks = with.peak.zip(without.peak);

        Contender {
            strategy: self.strategy.cloned(),
            averted,
            averted_share,
            averted_later: difference(baseline.cases_later, self.cases_later),
            peak_delay: peaks.map(|(with, without)| with.time - without.time),
            deaths: self.deaths,
            cost: self.cost,
            curve: self.curve,
            spread: None,
        }
    }
}

/// The averted cases, if both numbers are known.
fn difference(without: Option<f64>, with: Option<f64>) -> Option<f64> {
    Some(measures::averted(without?, with?))
}
