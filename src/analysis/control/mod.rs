//! Optimal control: the schedule of bounded parameters that makes the running cost least.
//!
//! The schedule is constant on each of [`INTERVALS`] equal stretches. Its exact gradient comes from the adjoint
//! equations, and a spectral projected gradient method (Birgin, Martínez and Raydan, 2000) descends along it.

mod adjoint;
mod conditions;

use adjoint::Problem;
pub use conditions::Conditions;
use rayon::prelude::*;

use crate::{
    base::{diagnostic::Result, progress::Progress, text::msg},
    model::Setting,
    scenario::{ControlPlan, Scenario},
    simulate::{Method, Phase, Run, Trajectory, even_times},
};

pub const INTERVALS: usize = 100;
/// The objective could fall by at most this share of itself, to first order, at a schedule that has converged.
const CONVERGED: f64 = 1e-3;
/// Tape operations after which one descent stops where it is: some seconds.
const WORK_LIMIT: usize = 1_000_000_000;
const STEP_LIMIT: usize = 1024;

#[derive(Clone, Debug)]
pub struct Control {
    pub plan: ControlPlan,
    /// For each stretch, the value of each controlled parameter.
    pub schedule: Vec<Vec<f64>>,
    pub objective: f64,
    pub objective_without: f64,
    pub iterations: usize,
    /// The share by which the objective could still fall, to first order.
    pub gap: f64,
    /// Descents from other schedules ended higher, so there are several local optima.
    pub has_rivals: bool,
    /// To the end of the control or of the scenario, whichever is later. After the control, parameters are as before.
    pub with: Trajectory,
    pub without: Trajectory,
}

struct Descent {
    /// Each control as a share of its range.
    shares: Vec<f64>,
    objective: f64,
    gap: f64,
    iterations: usize,
}

fn descend(
    problem: &Problem,
    steps: usize,
    mut shares: Vec<f64>,
    progress: &Progress,
) -> Result<Descent> {
    const MEMORY: usize = 8;
    let (mut objective, mut gradient) = problem.objective_and_gradient(&shares, steps);
    let gap_at = |shares: &[f64], gradient: &[f64], objective: f64| {
        shares
            .iter()
            .zip(gradient)
            .map(|(share, slope)| (slope * share).max(slope * (share - 1.0)))
            .sum::<f64>()
            / objective.abs().max(1e-300)
    };
    let (mut recent, mut work) = (vec![objective], 0);
    let mut length = 0.1
        / gradient
            .iter()
            .fold(1e-300, |largest: f64, slope| largest.max(slope.abs()));
    let mut best = Descent {
        shares: shares.clone(),
        objective,
        gap: gap_at(&shares, &gradient, objective),
        iterations: 0,
    };
    for iteration in 1..=3000 {
        progress.check()?;
        if best.gap < CONVERGED / 2.0 || work > WORK_LIMIT || !objective.is_finite() {
            break;
        }
        let direction: Vec<f64> = shares
            .iter()
            .zip(&gradient)
            .map(|(share, slope)| (share - length * slope).clamp(0.0, 1.0) - share)
            .collect();
        let slope: f64 = direction
            .iter()
            .zip(&gradient)
            .map(|(step, slope)| step * slope)
            .sum();
        let ceiling = recent
            .iter()
            .rev()
            .take(MEMORY)
            .copied()
            .fold(f64::MIN, f64::max);
        let attempt = |part: f64| {
            let trial: Vec<f64> = shares
                .iter()
                .zip(&direction)
                .map(|(share, step)| share + part * step)
                .collect();
            let (value, slopes) = problem.objective_and_gradient(&trial, steps);
            work += problem.work(steps);
            (value <= ceiling + 1e-4 * part * slope).then_some((trial, value, slopes))
        };
        let Some((trial, value, slopes)) = (0..20)
            .map(|halving| 0.3_f64.powi(halving))
            .find_map(attempt)
        else {
            break;
        };
        let moved = || trial.iter().zip(&shares).map(|(new, old)| new - old);
        let bend: f64 = moved()
            .zip(slopes.iter().zip(&gradient))
            .map(|(step, (new, old))| step * (new - old))
            .sum();
        length = if bend > 0.0 {
            moved().map(|step| step * step).sum::<f64>() / bend
        } else {
            (10.0 * length).min(1e300)
        };
        (shares, objective, gradient) = (trial, value, slopes);
        recent.push(objective);
        if objective <= best.objective {
            best = Descent {
                shares: shares.clone(),
                objective,
                gap: gap_at(&shares, &gradient, objective),
                iterations: iteration,
            };
        }
    }
    Ok(best)
}

impl Control {
    pub fn new(scenario: &Scenario, progress: &Progress) -> Result<Self> {
        let missing = || {
            scenario.refusal(
                msg!("error.missing_key", key = "control"),
                msg!("hint.no_control"),
            )
        };
        let plan = scenario.control.clone().ok_or_else(missing)?;
        let (problem, size, end) = (
            Problem::new(scenario, &plan)?,
            plan.vary.len(),
            plan.until.max(scenario.clock.end),
        );
        let times =
            crate::base::stats::sorted(even_times(end, 400).into_iter().chain([plan.until]));
        let mut run = Run::new(scenario, scenario.system.evaluator(), None, end)?;
        let without = run.trajectory(Method::ACCURATE, times.clone(), progress)?;
        // The Runge-Kutta steps in each stretch are doubled until that changes nothing.
        let enough_steps = |shares: Option<&[f64]>, from: usize| {
            let agrees = |steps: &usize| {
                let [coarse, fine] =
                    [*steps, 2 * steps].map(|steps| problem.objective(shares, steps));
                (coarse - fine).abs() <= 1e-5 * fine.abs()
            };
            let unresolved = || {
                plan.cost.place.error(
                    msg!("error.control_unresolved"),
                    msg!("hint.control_unresolved"),
                )
            };
            std::iter::successors(Some(from), |steps| Some(2 * steps))
                .take_while(|steps| *steps <= STEP_LIMIT)
                .find(agrees)
                .ok_or_else(unresolved)
        };
        let objective_without = problem.objective(None, 2 * enough_steps(None, 1)?);
        let own = plan.vary.iter().map(|(parameter, [low, high])| {
            ((run.rates.parameter(*parameter) - low) / (high - low).max(1e-300)).clamp(0.0, 1.0)
        });
        let starts = [
            own.cycle().take(INTERVALS * size).collect(),
            vec![0.5; INTERVALS * size],
        ];
        progress.expect(3);
        let from_start = |mut shares: Vec<f64>| {
            let mut steps = enough_steps(Some(&shares), 1)?;
            loop {
                let descent = descend(&problem, steps, shares, progress)?;
                let needed = enough_steps(Some(&descent.shares), steps)?;
                if needed == steps {
                    progress.advance(1);
                    return Ok(descent);
                }
                (shares, steps) = (descent.shares, needed);
            }
        };
        let mut descents: Vec<Descent> = starts
            .into_par_iter()
            .map(from_start)
            .collect::<Result<_>>()?;
        descents.sort_by(|a, b| a.objective.total_cmp(&b.objective));
        let Descent {
            shares,
            objective,
            gap,
            iterations,
        } = descents.remove(0);
        let has_rivals = descents.iter().any(|other| {
            other.gap < CONVERGED && other.objective - objective > 0.01 * objective.abs()
        });
        let schedule: Vec<Vec<f64>> = shares
            .chunks(size)
            .map(|shares| problem.values(shares).collect())
            .collect();
        let edges = even_times(plan.until, INTERVALS);
        let phase = |(values, edge): (&Vec<f64>, &[f64])| {
            let settings = plan
                .vary
                .iter()
                .zip(values)
                .map(|((parameter, _), value)| (*parameter, Setting::fixed(*value)))
                .collect();
            Phase {
                from: edge[0],
                until: edge[1],
                settings,
                moves: Vec::new(),
            }
        };
        let settings = plan
            .vary
            .iter()
            .map(|(parameter, _)| (*parameter, run.rates.setting(*parameter)))
            .collect();
        run.phases = schedule
            .iter()
            .zip(edges.windows(2))
            .map(phase)
            .chain([Phase {
                from: plan.until,
                until: end,
                settings,
                moves: Vec::new(),
            }])
            .collect();
        let with = run.trajectory(Method::ACCURATE, times, progress)?;
        Ok(Self {
            plan,
            schedule,
            objective,
            objective_without,
            iterations,
            gap,
            has_rivals,
            with,
            without,
        })
    }

    pub fn has_converged(&self) -> bool {
        self.gap < CONVERGED
    }

    /// The cases up to the end of the control, without it and with it.
    pub fn cases_during(&self) -> Option<[f64; 2]> {
        let row = self
            .with
            .times
            .iter()
            .position(|time| *time == self.plan.until)?;
        self.with
            .outcome
            .cases
            .map(|_| [&self.without, &self.with].map(|course| course.cumulative_cases()[row]))
    }
}
