//! A fit together with its data, and the R0 that follows from it.

use std::ops::Range;

use jiff::civil::Date;

use super::task::Task;
use crate::{
    analysis::{
        Analysis, Output, Response,
        fit::{Fit, Observations, Obstacle, Setup, Shocked},
    },
    base::{bounds::Estimate, diagnostic::Result, progress::Progress, stats::central_95},
    cases::Dataset,
    scenario::Scenario,
    study::ending::Ending,
};

/// The starts of a search, unless the user gives a number.
pub const STARTS: usize = 24;

/// Where a fit takes the counts' scatter to come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Noise {
    /// From transmission too, where the scenario allows it.
    #[default]
    Process,
    /// Only from reporting.
    Observation,
}

/// A scenario fitted to its case data.
#[derive(Clone, Debug)]
pub struct Fitting {
    /// The whole case file.
    pub data: Dataset,
    /// Which of its last periods are unfinished, and so not fitted.
    pub ending: Ending,
    /// The position in the data of the first period that was fitted.
    pub first: usize,
    /// The periods that were fitted.
    pub observations: Observations,
    pub fit: Fit,
    /// Why it has no shocks, though they were wanted.
    pub obstacle: Option<Obstacle>,
    /// The scenario holds this fit already.
    pub is_recalled: bool,
    /// R0 at the estimates, with its 95% interval.
    pub r0: Option<Estimate>,
    /// For a scenario without a calendar, the start of the data.
    pub assumed_start: Option<Date>,
}

impl Fitting {
    /// Searches from this many starts, whatever fit the scenario has saved.
    pub fn search(
        scenario: &Scenario,
        noise: Noise,
        starts: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let task = Task::read(scenario, progress)?;
        let (fit, obstacle) = search(scenario, &task, noise, starts, seed, progress)?;
        Self::new(task, fit, obstacle).with_r0(&Response::new(scenario)?, progress)
    }

    /// The fit that the scenario has saved, if it still holds, or else the usual search.
    pub fn recall_or_search(
        scenario: &Scenario,
        analysis: &Analysis,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let task = Task::read(scenario, progress)?;
        let counts = &task.observations;
        let (fit, obstacle) = match Fit::recalled(scenario, &task.plan, counts, seed, progress) {
            Some(saved) => (saved, None),
            None => search(scenario, &task, Noise::default(), STARTS, seed, progress)?,
        };

        Self::new(task, fit, obstacle).with_r0(&Response::after(scenario, analysis), progress)
    }

    /// Puts a fit together with its data.
    pub(in crate::study) fn new(task: Task, fit: Fit, obstacle: Option<Obstacle>) -> Self {
        Self {
            data: task.data,
            ending: task.ending,
            first: task.first,
            observations: task.observations,
            is_recalled: fit.starts.is_none(),
            fit,
            obstacle,
            r0: None,
            assumed_start: task.assumed_start,
        }
    }

    fn with_r0(mut self, response: &Response<'_>, progress: &Progress) -> Result<Self> {
        let parameters: Vec<usize> = self
            .fit
            .parameters
            .iter()
            .map(|own| own.parameter)
            .collect();
        self.r0 = fitted_r0(response, &parameters, &self.fit, progress);
        progress.check()?;
        Ok(self)
    }

    /// The positions in the data of the periods that were fitted.
    pub fn periods(&self) -> Range<usize> {
        self.first..self.first + self.fit.means.len()
    }

    /// The number of counts that lie before the run's start or after its end.
    pub fn left_out(&self) -> usize {
        let all = self.ending.counts(&self.data.sum).iter().flatten().count();
        all - self.observations.size()
    }
}

/// A fit with shocks if they are wanted and possible, and else one without, with the reason.
fn search(
    scenario: &Scenario,
    task: &Task,
    noise: Noise,
    starts: usize,
    seed: u64,
    progress: &Progress,
) -> Result<(Fit, Option<Obstacle>)> {
    let Task {
        plan, observations, ..
    } = task;

    let mut obstacle = None;
    if noise == Noise::Process {
        let attempt = match Shocked::new(scenario, plan, observations, progress)? {
            Ok(shocked) => {
                shocked.require_enough_counts(plan)?;
                progress.expect(Setup::UNITS);
                shocked.search(starts, seed)?
            }
            Err(found) => Err(found),
        };
        match attempt {
            Ok(fit) => return Ok((fit, None)),
            Err(found) => obstacle = Some(found),
        }
    }

    let fit = Fit::smooth(scenario, plan, observations, starts, seed, progress)?;
    Ok((fit, obstacle))
}

/// R0 at the estimates, with the middle 95% of the draws. `None` if any of these has no R0.
fn fitted_r0(
    response: &Response<'_>,
    parameters: &[usize],
    fit: &Fit,
    progress: &Progress,
) -> Option<Estimate> {
    let best = fit.parameters.iter().map(|fitted| fitted.estimate.value);
    let mut points = vec![best.collect()];
    points.extend_from_slice(&fit.draws);

    // A large model has no time for the interval, and an R0 without one would look certain.
    if points.len() as u64 > response.affordable_in_passing(Output::R0) {
        return None;
    }

    let r0s = response.r0s(parameters, &points, &progress.silent()).ok()?;
    let (&value, of_draws) = r0s.split_first()?;
    Some(Estimate::within(
        value,
        central_95(of_draws.iter().copied()),
    ))
}
