//! A fit together with its data, and the R0 that follows from it.

use std::ops::Range;

use jiff::civil::Date;

use super::task::Task;
use crate::{
    analysis::{
        Analysis, Output, Response,
        fit::{Fit, Observations},
    },
    base::{bounds::Estimate, diagnostic::Result, progress::Progress, stats::central_95},
    cases::Dataset,
    scenario::Scenario,
    study::ending::Ending,
};

/// The starts of a search, unless the user gives a number.
pub const STARTS: usize = 24;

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
        starts: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let task = Task::read(scenario, progress)?;
        let counts = &task.observations;
        let fit = Fit::new(scenario, &task.plan, counts, starts, seed, progress)?;

        Self::complete(task, fit, &Response::new(scenario)?, progress)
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
        let fit = match Fit::recalled(scenario, &task.plan, counts, seed, progress) {
            Some(saved) => saved,
            None => Fit::new(scenario, &task.plan, counts, STARTS, seed, progress)?,
        };

        Self::complete(task, fit, &Response::after(scenario, analysis), progress)
    }

    /// Puts a fit together with its data and its R0.
    fn complete(
        task: Task,
        fit: Fit,
        response: &Response<'_>,
        progress: &Progress,
    ) -> Result<Self> {
        let r0 = fitted_r0(response, &task.plan.parameters, &fit, progress);
        progress.check()?;

        Ok(Self {
            data: task.data,
            ending: task.ending,
            first: task.first,
            observations: task.observations,
            is_recalled: fit.starts.is_none(),
            fit,
            r0,
            assumed_start: task.assumed_start,
        })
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
    let interval = central_95(of_draws.iter().copied()).including(value);

    Some(Estimate {
        value,
        lower: interval.lower,
        upper: interval.upper,
    })
}
