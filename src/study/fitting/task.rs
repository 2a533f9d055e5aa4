//! What a scenario asks to have fitted, and the counts to fit it to.

use jiff::civil::Date;

use crate::{
    analysis::fit::Observations,
    base::{diagnostic::Result, progress::Progress, text::msg},
    cases::Dataset,
    scenario::{DataSource, FitPlan, Scenario},
    study::{ending::Ending, observed},
};

/// Whether a scenario has both case data and parameters to fit.
pub fn is_planned(scenario: &Scenario) -> bool {
    scenario.data.is_some() && plan_of(scenario).is_some()
}

/// The scenario's plan, unless it names no parameters.
fn plan_of(scenario: &Scenario) -> Option<&FitPlan> {
    let plan = scenario.fit.as_ref();
    plan.filter(|plan| !plan.parameters.is_empty())
}

/// All that a fit starts from.
pub struct Task {
    /// The scenario's plan, without the parameters that the user has set.
    pub plan: FitPlan,
    pub data: Dataset,
    /// Which of its last periods are unfinished, and so not fitted.
    pub ending: Ending,
    /// The position in the data of the first period that the run covers.
    pub first: usize,
    /// The periods that the run covers.
    pub observations: Observations,
    /// For a scenario without a calendar, the start of the data.
    pub assumed_start: Option<Date>,
}

impl Task {
    /// Reads the scenario's case file, and puts its periods on the model's clock.
    pub fn read(scenario: &Scenario, progress: &Progress) -> Result<Self> {
        let source = source_of(scenario)?;
        let plan = open_plan(scenario)?;
        Ok(Self::new(
            scenario,
            plan,
            counts(scenario, source.read(progress)?),
            scenario.clock.end,
        ))
    }

    /// The task of fitting some counts, as far as they lie before a time.
    pub fn new(scenario: &Scenario, plan: FitPlan, data: Dataset, end: f64) -> Self {
        // A scenario without a calendar starts when its data do.
        let mut clock = scenario.clock.clone();
        let mut assumed_start = None;
        if clock.start.is_none() {
            assumed_start = Some(data.timeline.periods[0].start);
            clock.start = assumed_start;
        }

        // Only finished periods with both edges inside the run can be fitted.
        let ending = Ending::of(&data);
        let mut edges = observed::edges(&clock, &data).unwrap_or_default();
        edges.truncate(ending.finished() + 1);
        let inside = observed::within(&edges, end);
        let first = inside.first().copied().unwrap_or(0);
        let periods = first..first + inside.len().saturating_sub(1);
        let observations = Observations {
            edges: inside.iter().map(|&at| edges[at].max(0.0)).collect(),
            counts: data.sum.cases[periods].to_vec(),
        };

        Self {
            plan,
            data,
            ending,
            first,
            observations,
            assumed_start,
        }
    }
}

pub fn source_of(scenario: &Scenario) -> Result<&DataSource> {
    let missing = || scenario.refusal(msg!("error.missing_key", key = "data"), msg!("hint.no_fit"));
    scenario.data.as_ref().ok_or_else(missing)
}

/// A scenario that was made for any file takes daily counts by the week, as forecasts do.
pub fn counts(scenario: &Scenario, data: Dataset) -> Dataset {
    match scenario.clock.now {
        Some(_) => data.in_weeks_if_daily(),
        None => data,
    }
}

/// The plan without the parameters that the user has set, which keep their values.
fn open_plan(scenario: &Scenario) -> Result<FitPlan> {
    let Some(mut plan) = plan_of(scenario).cloned() else {
        let missing = msg!("error.missing_key", key = "fit: parameters");
        return Err(scenario.refusal(missing, msg!("hint.no_fit")));
    };

    plan.parameters
        .retain(|&parameter| !scenario.parameters[parameter].overridden);
    if plan.parameters.is_empty() {
        let message = msg!("error.fit_all_set");
        return Err(plan.place.error(message, msg!("hint.flag_unused")));
    }
    Ok(plan)
}
