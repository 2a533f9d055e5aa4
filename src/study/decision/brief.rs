//! All that a decision brief shows.

use jiff::civil::Date;

use super::{
    choice::{Choice, Course},
    futures::Futures,
    record::Record,
    roles::Roles,
    sway::{Dependence, Steadiness},
    trust::{self, Flaw, SecondOpinion},
    year::{MONTHS, Year, month},
};
use crate::{
    analysis::fit::{Fit, Obstacle, Setup, Shocked},
    base::{
        diagnostic::{Error, Result},
        progress::Progress,
        text::msg,
    },
    cases::Interval,
    scenario::{ParameterRange, Scenario},
    study::fitting::{self, Fitting, STARTS, Task},
};

/// Fewer draws than this give no interval worth the name.
const FEWEST_DRAWS: usize = 64;

/// More fitted parameters than this would take minutes.
const MOST_PARAMETERS: usize = 24;

/// The runs of the future and the checks, as units of progress beside those of the fit.
const FUTURE_UNITS: u64 = 10;

/// By a rule of thumb, a strategy must avert this share of the cases to be of any use.
const USEFUL_SHARE: f64 = 0.01;

/// A scenario's strategies, ranked on what its counts say of the present.
#[derive(Clone, Debug)]
pub struct Decision {
    pub fitting: Fitting,
    /// The day after the data.
    pub now: Date,
    pub year: Year,
    /// The reported cases without action.
    pub baseline: Course,
    /// The most cases averted in the year first. There is at least one.
    pub ranked: Vec<Choice>,
    pub draws: usize,
    /// The effects and costs that have a range.
    pub assumed: Vec<ParameterRange>,
    /// For the strategies of [`Self::prompt`].
    pub steadiness: Steadiness,
    /// For the first of those.
    pub dependences: Vec<Dependence>,
    pub record: Option<Record>,
    pub opinion: Option<SecondOpinion>,
    /// Why no figure for cases averted may be shown. `None` if they may.
    pub flaw: Option<Flaw>,
}

impl Decision {
    /// The draws, unless the user gives a number.
    pub const DRAWS: u64 = 1000;

    /// Whether any of a scenario's strategies begins in the year after its data.
    pub fn is_called_for(scenario: &Scenario) -> bool {
        let Some(now) = scenario.clock.now else {
            return false;
        };
        let end = now + MONTHS[2] as f64 * month(&scenario.clock);
        let mut beginnings = scenario
            .strategies
            .iter()
            .filter_map(|own| own.beginning(end));
        beginnings.any(|time| time >= now)
    }

    /// Fits a scenario, and ranks its strategies on so many draws.
    pub fn new(scenario: &Scenario, draws: u64, seed: u64, progress: &Progress) -> Result<Self> {
        let Some(now) = scenario.clock.now.filter(|_| Self::is_called_for(scenario)) else {
            return Err(scenario.refusal(
                msg!("error.nothing_from_now"),
                msg!("hint.nothing_from_now"),
            ));
        };
        let data = fitting::counts(scenario, fitting::source_of(scenario)?.read(progress)?);
        let roles = Roles::new(scenario);
        if roles.plan.parameters.len() > MOST_PARAMETERS {
            return Err(refusal(scenario, Obstacle::TooLarge));
        }
        if data.timeline.interval == Interval::Day {
            let message = msg!("error.decision_too_short");
            return Err(scenario.refusal(message, msg!("hint.fit_too_short")));
        }

        let task = Task::new(scenario, roles.plan.clone(), data, now);
        let observations = task.observations.clone();
        let shocked = Shocked::new(scenario, &roles.plan, &observations, progress)?;
        let shocked = shocked.map_err(|obstacle| refusal(scenario, obstacle))?;

        // The fit and the backtest owe each other nothing.
        progress.expect(Setup::UNITS + FUTURE_UNITS);
        let per_year = task.data.timeline.interval.per_year();
        let (fit, record) = rayon::join(
            || recall_or_search(scenario, &task, &shocked, seed, progress),
            || Record::new(&shocked.setup, &observations, per_year, seed),
        );
        let (fitting, record) = (Fitting::new(task, fit?, None), record?);
        let wandering = fitting.fit.wandering.as_ref();
        let wandering = wandering.ok_or_else(|| refusal(scenario, Obstacle::Unsolved))?;

        let year = Year::new(
            &scenario.clock,
            &fitting.data.timeline,
            fitting.periods().end,
            now,
        );
        let futures = Futures {
            scenario,
            setup: &shocked.setup,
            year: &year,
            now,
            fitted: &roles.plan.parameters,
            assumed: &roles.assumed,
            seed,
        };
        let departures = futures.draws(&wandering.outsets, (draws as usize).max(FEWEST_DRAWS));
        let ranking = futures.rank(&departures)?;

        let prompt = prompt(&ranking.choices);
        let steadiness = futures.steadiness(&wandering.outsets, &prompt)?;
        let mut dependences = Vec::new();
        for &coordinate in &roles.unsettled {
            dependences.extend(futures.dependence(&wandering.likeliest, coordinate, prompt[0])?);
        }

        let opinion =
            SecondOpinion::new(&fitting.data, &year, &ranking.baseline, &progress.silent())?;
        progress.advance(FUTURE_UNITS);

        Ok(Self {
            flaw: trust::flaw(&observations, per_year, record, opinion.as_ref()),
            now: scenario.clock.date_at(now).unwrap_or_default(),
            year,
            baseline: ranking.baseline,
            ranked: ranking.choices,
            draws: ranking.draws,
            assumed: roles.assumed,
            steadiness,
            dependences,
            record,
            opinion,
            fitting,
        })
    }

    /// The ranked strategies that are no other's late version. There is at least one.
    pub fn prompt(&self) -> Vec<&Choice> {
        prompt(&self.ranked)
    }

    /// The first of them, unless not even that is of use.
    pub fn advised(&self) -> Option<&Choice> {
        Some(self.prompt()[0]).filter(|own| own.share.value >= USEFUL_SHARE)
    }

    /// The one of them with the lowest cost for each case averted, if at least two have a cost.
    pub fn best_value(&self) -> Option<&Choice> {
        let priced = self.prompt().into_iter();
        let priced: Vec<(f64, &Choice)> = priced
            .filter_map(|own| Some((own.cost_per_case?.value, own)))
            .collect();
        let cheapest = priced.iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        (priced.len() > 1).then_some(cheapest.1)
    }

    /// The chance that a strategy averts most, whether it is begun on time or late.
    pub fn chance_best(&self, choice: &Choice) -> f64 {
        let name = &choice.strategy.name;
        let late = self
            .ranked
            .iter()
            .filter(|own| own.late_version_of.as_ref() == Some(name));
        choice.chance_best + late.map(|own| own.chance_best).sum::<f64>()
    }
}

fn prompt(ranked: &[Choice]) -> Vec<&Choice> {
    let mut prompt: Vec<&Choice> = ranked
        .iter()
        .filter(|own| own.late_version_of.is_none())
        .collect();

    // Strategies that do nothing are each other's late versions.
    if prompt.is_empty() {
        prompt.extend(ranked);
    }
    prompt
}

fn recall_or_search(
    scenario: &Scenario,
    task: &Task,
    shocked: &Shocked<'_>,
    seed: u64,
    progress: &Progress,
) -> Result<Fit> {
    let saved = Fit::recalled(scenario, &task.plan, &task.observations, seed, progress);
    match saved.filter(|own| own.wandering.is_some()) {
        Some(fit) => Ok(fit),
        None => shocked
            .search(STARTS, seed)?
            .map_err(|obstacle| refusal(scenario, obstacle)),
    }
}

fn refusal(scenario: &Scenario, obstacle: Obstacle) -> Error {
    let hint = match obstacle {
        Obstacle::LongPeriods => msg!("hint.decision_periods"),
        _ => msg!("hint.decision_model"),
    };
    scenario.refusal(msg!("error.no_decision", reason = obstacle.reason()), hint)
}
