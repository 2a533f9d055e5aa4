//! The spectral projected gradient method (Birgin, Martínez and Raydan, 2000), in the unit cube of
//! a schedule's shares.
//!
//! Each iteration steps against the gradient, projects that step on the cube, and shortens it until
//! the objective lies enough below the highest of its recent values.

use super::adjoint::{Evaluation, Problem};
use crate::base::{diagnostic::Result, progress::Progress};

/// At a schedule that has converged, the objective could fall by at most this share of itself, to
/// first order.
pub const CONVERGED: f64 = 1e-3;

/// A descent stops where it is after this many operations of the tape: some seconds.
const WORK_LIMIT: usize = 1_000_000_000;

/// It also stops after this many iterations.
const ITERATION_LIMIT: usize = 3000;

/// How many recent objectives a step is held against. The objective may rise on the way.
const MEMORY: usize = 8;

/// Armijo's condition: a step must gain this share of what the slope promises.
const SUFFICIENT_DECREASE: f64 = 1e-4;

/// A step that fails is shortened by this factor.
const SHORTENING: f64 = 0.3;

/// The descent ends when this many ever shorter steps have failed.
const ATTEMPTS: i32 = 20;

/// The first step moves no control by more than this share of its range.
const FIRST_MOVE: f64 = 0.1;

/// Where the objective does not bend upwards, the step's length grows by this factor.
const LENGTHENING: f64 = 10.0;

/// Keeps a divisor from being zero.
pub const TINY: f64 = 1e-300;

/// Keeps the step's length finite.
const HUGE: f64 = 1e300;

/// The best schedule that one descent met.
pub struct Descent {
    /// Each control as a share of its range, stretch after stretch.
    pub shares: Vec<f64>,
    pub objective: f64,
    /// The share by which the objective could still fall, to first order.
    pub gap: f64,
    /// The iterations that led here.
    pub iterations: usize,
}

/// Descends from a schedule, with `steps` Runge-Kutta steps in each stretch.
pub fn descend(
    problem: &Problem,
    steps: usize,
    shares: Vec<f64>,
    progress: &Progress,
) -> Result<Descent> {
    let mut current = Iterate::at(problem, steps, shares);
    let mut best = current.to_descent(0);
    let mut length = FIRST_MOVE / current.steepest_slope();
    let mut search = LineSearch {
        problem,
        steps,
        objectives: vec![current.objective],
        work: 0,
    };

    for iteration in 1..=ITERATION_LIMIT {
        progress.check()?;
        let is_well_converged = best.gap < CONVERGED / 2.0;
        if is_well_converged || search.work > WORK_LIMIT || !current.objective.is_finite() {
            break;
        }

        let Some(next) = search.step(&current, length) else {
            break;
        };
        length = spectral_length(&current, &next, length);
        current = next;

        if current.objective <= best.objective {
            best = current.to_descent(iteration);
        }
    }
    Ok(best)
}

/// A schedule on the way down.
struct Iterate {
    shares: Vec<f64>,
    objective: f64,
    gradient: Vec<f64>,
}

impl Iterate {
    fn at(problem: &Problem, steps: usize, shares: Vec<f64>) -> Self {
        let Evaluation {
            objective,
            gradient,
        } = problem.evaluate(&shares, steps);

        Self {
            shares,
            objective,
            gradient,
        }
    }

    /// The largest entry of the gradient, whatever its sign.
    fn steepest_slope(&self) -> f64 {
        let sizes = self.gradient.iter().map(|slope| slope.abs());
        sizes.fold(TINY, f64::max)
    }

    /// The step of this length against the gradient, cut off at the cube's faces.
    fn projected_step(&self, length: f64) -> Vec<f64> {
        self.shares
            .iter()
            .zip(&self.gradient)
            .map(|(share, slope)| (share - length * slope).clamp(0.0, 1.0) - share)
            .collect()
    }

    /// The share by which the objective would fall, were it linear, if every control went to the
    /// bound that its slope favours.
    fn gap(&self) -> f64 {
        let fall: f64 = self
            .shares
            .iter()
            .zip(&self.gradient)
            .map(|(share, slope)| (slope * share).max(slope * (share - 1.0)))
            .sum();
        fall / self.objective.abs().max(TINY)
    }

    fn to_descent(&self, iterations: usize) -> Descent {
        Descent {
            shares: self.shares.clone(),
            objective: self.objective,
            gap: self.gap(),
            iterations,
        }
    }
}

/// The line search, which need not go down at every step.
struct LineSearch<'a> {
    problem: &'a Problem,
    steps: usize,
    /// The objective at every iterate so far.
    objectives: Vec<f64>,
    /// The operations of the tape that have been spent.
    work: usize,
}

impl LineSearch<'_> {
    /// The next iterate, or `None` if not even a very short step is good enough.
    fn step(&mut self, from: &Iterate, length: f64) -> Option<Iterate> {
        let direction = from.projected_step(length);
        let slope = dot(&direction, &from.gradient);

        let recent = self.objectives.iter().rev().take(MEMORY);
        let ceiling = recent.copied().fold(f64::MIN, f64::max);

        for attempt in 0..ATTEMPTS {
            let part = SHORTENING.powi(attempt);
            let shares = from
                .shares
                .iter()
                .zip(&direction)
                .map(|(share, step)| share + part * step)
                .collect();

            let trial = Iterate::at(self.problem, self.steps, shares);
            self.work += self.problem.work(self.steps);

            if trial.objective <= ceiling + SUFFICIENT_DECREASE * part * slope {
                self.objectives.push(trial.objective);
                return Some(trial);
            }
        }
        None
    }
}

/// The next step's length, `s·s / s·y`, where s is the change of the shares and y that of the
/// gradient (Barzilai and Borwein, 1988). It is the inverse of the curvature along the last step.
fn spectral_length(old: &Iterate, new: &Iterate, length: f64) -> f64 {
    let moved = || difference(&new.shares, &old.shares);
    let turned = difference(&new.gradient, &old.gradient);
    let bend: f64 = moved().zip(turned).map(|(s, y)| s * y).sum();

    if bend > 0.0 {
        moved().map(|s| s * s).sum::<f64>() / bend
    } else {
        (LENGTHENING * length).min(HUGE)
    }
}

fn difference(new: &[f64], old: &[f64]) -> impl Iterator<Item = f64> {
    new.iter().zip(old).map(|(new, old)| new - old)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
