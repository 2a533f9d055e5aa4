//! The best schedule from several starts, with steps that are fine enough to trust.

use rayon::prelude::*;

use super::{
    adjoint::Problem,
    descent::{CONVERGED, Descent, TINY, descend},
    grid::INTERVALS,
};
use crate::{
    base::{diagnostic::Result, progress::Progress, text::msg},
    model::Evaluator,
    scenario::{ControlPlan, ParameterRange},
};

/// There are enough Runge-Kutta steps once doubling them changes the objective by at most this
/// share. That is a hundredth of the gap at which a schedule has converged.
const RESOLVED: f64 = 1e-5;

/// A cost that needs more steps than this in each stretch is refused.
const STEP_LIMIT: usize = 1024;

/// A descent that converges this much above the best objective, as a share of it, has found
/// another optimum. That is ten times the gap that convergence leaves.
const ANOTHER_OPTIMUM: f64 = 0.01;

/// The schedule of least cost that was found.
#[derive(Clone, Debug)]
pub struct Optimum {
    /// For each stretch, the value of each controlled parameter.
    pub schedule: Vec<Vec<f64>>,
    /// The total cost under the schedule.
    pub objective: f64,
    /// The total cost with the parameters as the scenario has them.
    pub objective_without: f64,
    pub iterations: usize,
    /// The share by which the objective could still fall, to first order.
    pub gap: f64,
    /// Descents from other schedules ended higher, so there are several local optima.
    pub has_rivals: bool,
}

impl Optimum {
    /// Descends from the values in `rates`, and from the middle of the controls' ranges.
    pub fn new(
        problem: &Problem,
        plan: &ControlPlan,
        rates: &Evaluator<'_>,
        progress: &Progress,
    ) -> Result<Self> {
        let steps = enough_steps(problem, plan, None, 1)?;
        let objective_without = problem.objective(None, 2 * steps);

        // The two descents, and the run that follows them.
        progress.expect(3);
        let mut descents: Vec<Descent> = starts(plan, rates)
            .into_par_iter()
            .map(|shares| resolved_descent(problem, plan, shares, progress))
            .collect::<Result<_>>()?;

        descents.sort_by(|a, b| a.objective.total_cmp(&b.objective));
        let best = descents.remove(0);
        let margin = ANOTHER_OPTIMUM * best.objective.abs();
        let has_rivals = descents
            .iter()
            .any(|other| other.gap < CONVERGED && other.objective - best.objective > margin);

        let stretches = best.shares.chunks(plan.controls.len());
        Ok(Self {
            schedule: stretches
                .map(|shares| problem.values(shares).collect())
                .collect(),
            objective: best.objective,
            objective_without,
            iterations: best.iterations,
            gap: best.gap,
            has_rivals,
        })
    }

    /// Whether the objective could fall by only a little more.
    pub fn has_converged(&self) -> bool {
        self.gap < CONVERGED
    }
}

/// Two constant schedules: the parameters as they are, and the middle of their ranges.
fn starts(plan: &ControlPlan, rates: &Evaluator<'_>) -> Vec<Vec<f64>> {
    let mut own = Vec::new();
    for &ParameterRange { parameter, range } in &plan.controls {
        let share = (rates.parameter(parameter) - range.lower) / range.width().max(TINY);
        own.push(share.clamp(0.0, 1.0));
    }

    let middle = vec![0.5; own.len()];
    vec![own.repeat(INTERVALS), middle.repeat(INTERVALS)]
}

/// Descends, and goes on with finer steps for as long as the schedule that it reaches needs them.
fn resolved_descent(
    problem: &Problem,
    plan: &ControlPlan,
    mut shares: Vec<f64>,
    progress: &Progress,
) -> Result<Descent> {
    let mut steps = enough_steps(problem, plan, Some(&shares), 1)?;
    loop {
        let descent = descend(problem, steps, shares, progress)?;
        let needed = enough_steps(problem, plan, Some(&descent.shares), steps)?;
        if needed == steps {
            progress.advance(1);
            return Ok(descent);
        }

        shares = descent.shares;
        steps = needed;
    }
}

/// Doubles the Runge-Kutta steps in each stretch until that changes nothing.
fn enough_steps(
    problem: &Problem,
    plan: &ControlPlan,
    shares: Option<&[f64]>,
    mut steps: usize,
) -> Result<usize> {
    while steps <= STEP_LIMIT {
        let coarse = problem.objective(shares, steps);
        let fine = problem.objective(shares, 2 * steps);
        if (coarse - fine).abs() <= RESOLVED * fine.abs() {
            return Ok(steps);
        }
        steps *= 2;
    }

    Err(plan.cost.place.error(
        msg!("error.control_unresolved"),
        msg!("hint.control_unresolved"),
    ))
}
