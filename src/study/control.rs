//! The schedule of least cost for a scenario, and what it does to the cases.

use crate::{
    analysis::control::{Conditions, INTERVALS, Optimum, Problem},
    base::{diagnostic::Result, progress::Progress, stats::sorted, text::msg},
    model::{Adjustment, Evaluator},
    scenario::{ControlPlan, Scenario},
    simulate::{Method, Phase, Run, Trajectory, even_times},
};

/// Enough points for a smooth curve.
const CURVE_INTERVALS: usize = 400;

/// A scenario under its optimal control, beside the same without control.
#[derive(Clone, Debug)]
pub struct Control {
    pub plan: ControlPlan,
    pub optimum: Optimum,
    /// The time at which each stretch of the schedule begins, and at which the last one ends.
    pub edges: Vec<f64>,
    /// To the end of the control or of the scenario, whichever is later. After the control,
    /// parameters are as before.
    pub with: Trajectory,
    pub without: Trajectory,
    /// The cases up to the end of the control, if the model counts any.
    pub cases_during: Option<Cases>,
    /// `None` when the formulas would be too long to read.
    pub conditions: Option<Conditions>,
}

/// The cumulative cases at one time, in the two runs.
#[derive(Clone, Copy, Debug)]
pub struct Cases {
    pub with: f64,
    pub without: f64,
}

/// What becomes of the averted cases once the control has ended.
#[derive(Clone, Copy, Debug)]
pub enum Aftermath {
    /// The scenario ends no later than the control.
    Unseen,
    /// More than half of them come after all. These are the cases at the scenario's end.
    Returns(Cases),
    /// At least half of them stay averted. These are the cases at the scenario's end.
    Lasts(Cases),
}

impl Cases {
    fn averted(self) -> f64 {
        self.without - self.with
    }
}

impl Control {
    /// Solves the problem that the scenario states under `control`.
    pub fn new(scenario: &Scenario, progress: &Progress) -> Result<Self> {
        let Some(plan) = scenario.control.clone() else {
            let missing = msg!("error.missing_key", key = "control");
            return Err(scenario.refusal(missing, msg!("hint.no_control")));
        };
        let problem = Problem::new(scenario, &plan)?;

        // Both runs get a row at the very end of the control.
        let end = plan.until.max(scenario.clock.end);
        let grid = even_times(end, CURVE_INTERVALS);
        let times = sorted(grid.into_iter().chain([plan.until]));

        let mut run = Run::new(scenario, scenario.system.evaluator(), None, end)?;
        let without = run.trajectory(Method::ACCURATE, times.clone(), progress)?;

        let optimum = Optimum::new(&problem, &plan, &run.rates, progress)?;
        let edges = even_times(plan.until, INTERVALS);
        run.phases = scheduled_phases(&plan, &optimum.schedule, &edges);
        run.phases.push(phase_after(&plan, &run.rates, end));
        let with = run.trajectory(Method::ACCURATE, times, progress)?;

        Ok(Self {
            cases_during: cases_at(plan.until, &with, &without),
            conditions: Conditions::new(scenario, &plan),
            plan,
            optimum,
            edges,
            with,
            without,
        })
    }

    /// Whether the gain lasts, given the cases `during` the control.
    pub fn aftermath(&self, scenario: &Scenario, during: Cases) -> Aftermath {
        if scenario.clock.end <= self.plan.until {
            return Aftermath::Unseen;
        }

        let at_end = Cases {
            with: self.with.outcome.cases.unwrap_or(0.0),
            without: self.without.outcome.cases.unwrap_or(0.0),
        };
        if at_end.averted() < during.averted() / 2.0 {
            Aftermath::Returns(at_end)
        } else {
            Aftermath::Lasts(at_end)
        }
    }
}

/// One phase of a run for each stretch of the schedule.
fn scheduled_phases(plan: &ControlPlan, schedule: &[Vec<f64>], edges: &[f64]) -> Vec<Phase> {
    let mut phases = Vec::new();
    for (values, edge) in schedule.iter().zip(edges.windows(2)) {
        let adjustments = plan
            .controls
            .iter()
            .zip(values)
            .map(|(control, value)| Adjustment::fixed(control.parameter, *value));
        phases.push(Phase::new(edge[0], edge[1], adjustments.collect()));
    }
    phases
}

/// The phase from the control's end to `end`, in which the parameters are back as in `rates`.
fn phase_after(plan: &ControlPlan, rates: &Evaluator<'_>, end: f64) -> Phase {
    let adjustments = plan.controls.iter().map(|control| Adjustment {
        parameter: control.parameter,
        setting: rates.setting(control.parameter),
    });
    Phase::new(plan.until, end, adjustments.collect())
}

/// The cases at one of the runs' times. `None` if the model counts none.
fn cases_at(time: f64, with: &Trajectory, without: &Trajectory) -> Option<Cases> {
    let row = with.times.iter().position(|own| *own == time)?;
    with.outcome.cases.map(|_| Cases {
        with: with.cumulative_cases()[row],
        without: without.cumulative_cases()[row],
    })
}
