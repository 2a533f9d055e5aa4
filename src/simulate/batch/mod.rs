//! Many deterministic runs of one scenario under different parameter values.
//!
//! The runs are cut into [`group`]s, which are spread over threads. The runs of a group sit side by
//! side in vector [`lanes`], so that one instruction of the processor works for several of them. A
//! run that is stiff or faulty leaves its lane, and is then solved alone. So is every run with a
//! delayed compartment, a fractional order or a condition on a compartment.

mod control;
mod course;
mod group;
mod lanes;
mod pack;
mod peaks;
mod relay;
mod rider;
mod span;
mod stages;
mod stops;
mod tableau;
mod vectors;

pub use course::Course;
use group::Group;
use lanes::Lanes;
use pack::LANES;
use rayon::prelude::*;
pub use relay::Relay;
use stops::Stops;
use vectors::Vectors;

use super::{method::Method, run::Run};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    scenario::{Scenario, Strategy},
};

/// The effort for a run that has left its lane. It is low, so that one hopeless run does not hold
/// up all others.
const USUAL_EFFORT: f64 = 0.2;

/// A run that is solved alone has been difficult, and gets a tolerance this many times tighter. One of
/// fractional order is not, since that would triple its steps.
const TIGHTER_ALONE: f64 = 10.0;

/// Lanes would need too much memory for a tape with more registers than this.
const MOST_REGISTERS: usize = 200_000;

/// What the runs of a batch have in common. Each run then has a *point*: its own values for the
/// batch's parameters.
#[derive(Clone, Copy, Debug)]
pub struct Batch<'a> {
    pub scenario: &'a Scenario,
    /// The parameters that each point gives values for.
    pub parameters: &'a [usize],
    pub strategy: Option<&'a Strategy>,
    /// The time at which every run ends.
    pub end: f64,
    /// The rising times at which each run's state is kept.
    pub times: &'a [f64],
    /// The error that a step may make, as a share of each value.
    pub relative: f64,
    /// The share of the usual work after which a run that has left its lane is given up.
    pub effort: f64,
    /// The widest instructions to use. They change the speed, and never the result.
    pub vectors: Vectors,
}

impl<'a> Batch<'a> {
    /// The usual relative tolerance. Its error is far below the spread between the runs.
    pub const TOLERANCE: f64 = 1e-6;

    /// A batch with the scenario's own horizon and chosen strategy, and no rows.
    pub fn new(scenario: &'a Scenario, parameters: &'a [usize]) -> Self {
        Self {
            scenario,
            parameters,
            strategy: scenario.strategy(),
            end: scenario.clock.end,
            times: &[],
            relative: Self::TOLERANCE,
            effort: USUAL_EFFORT,
            vectors: Vectors::widest(),
        }
    }

    /// The course at each point. Fails if any run does, and then names the first such point.
    pub fn solve(&self, points: &[Vec<f64>], progress: &Progress) -> Result<Vec<Course>> {
        let courses = self.map(points, progress, |point, course| {
            course.map_err(|error| self.scenario.blame(self.parameters, point, error))
        })?;
        courses.into_iter().collect()
    }

    /// Solves the run at each point, and gives what `keep` makes of the point and its course.
    ///
    /// `keep` is called on the thread that solved the run. Only cancelling fails the whole batch.
    pub fn map<T: Send>(
        &self,
        points: &[Vec<f64>],
        progress: &Progress,
        keep: impl Fn(&[f64], Result<Course>) -> T + Sync,
    ) -> Result<Vec<T>> {
        let shared = self.shared_stops();

        // Groups differ in cost, so threads take them one at a time.
        let groups = points.par_chunks(LANES).with_max_len(1).map(|points| {
            progress.check()?;
            let courses = self.solve_group(points, shared.as_deref(), progress);
            progress.advance(points.len() as u64);

            let solved = points.iter().zip(courses);
            Ok(solved.map(|(point, course)| keep(point, course)).collect())
        });
        let groups: Vec<Vec<T>> = groups.collect::<Result<_>>()?;

        // A cancelled run must not pass for one that failed.
        progress.check()?;
        Ok(groups.into_iter().flatten().collect())
    }

    /// Each phase's stops under the scenario's own values, if it can be run with those.
    fn shared_stops(&self) -> Option<Vec<Stops>> {
        let rates = self.scenario.system.evaluator();
        let run = Run::new(self.scenario, rates, self.strategy, self.end).ok()?;
        Stops::of_each_phase(run).ok()
    }

    /// The courses of as many points as there are lanes, or fewer.
    fn solve_group(
        &self,
        points: &[Vec<f64>],
        shared: Option<&[Stops]>,
        progress: &Progress,
    ) -> Vec<Result<Course>> {
        let system = &self.scenario.system;
        if !system.state_switches.is_empty() || system.tape.size() > MOST_REGISTERS {
            let alone = |point: &Vec<f64>| self.solve_alone(point, progress);
            return points.iter().map(alone).collect();
        }

        let has_no_past = |run: &Run<'_>| !run.has_memory() && !run.is_fractional();
        let lanes = Lanes::new(system, self.relative, self.vectors);
        let runs = points
            .iter()
            .map(|point| self.run_at(point).ok().filter(has_no_past));
        let group = Group::new(lanes, runs, self.times, self.end);

        // Lanes explain no failure. The single solver either succeeds after all, or says why not.
        let mut courses = Vec::with_capacity(points.len());
        for (point, course) in points.iter().zip(group.solve(shared, progress)) {
            courses.push(match course {
                Some(course) => Ok(course),
                None => self.solve_alone(point, progress),
            });
        }
        courses
    }

    /// The course at one point, by the solver for single runs.
    fn solve_alone(&self, point: &[f64], progress: &Progress) -> Result<Course> {
        let run = self.run_at(point)?;
        let tighter = if run.is_fractional() {
            1.0
        } else {
            TIGHTER_ALONE
        };
        let method = Method::Adaptive {
            relative: self.relative / tighter,
            effort: self.effort,
        };

        let mut rows = Vec::new();
        let times = self.times.iter().copied();
        let outcome = run.stream(method, times, progress, &mut |_, state| {
            rows.extend(state);
            Ok(())
        })?;

        let mut last = outcome.last;
        last.push(outcome.cases.unwrap_or(0.0));
        Ok(Course {
            rows,
            last,
            peak: outcome.peak.unwrap_or_default(),
        })
    }

    /// The run with a point's values.
    fn run_at(&self, point: &[f64]) -> Result<Run<'a>> {
        let rates = self.scenario.rates_at(self.parameters, point);
        Run::new(self.scenario, rates, self.strategy, self.end)
    }
}

#[cfg(test)]
mod tests;
