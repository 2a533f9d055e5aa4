//! What doubt about the parameters does to the results.

use crate::{
    analysis::{Design, Output, Response},
    base::{
        bounds::Bounds,
        diagnostic::Result,
        progress::Progress,
        stats::{old_central_95, quantile, sorted},
    },
    scenario::Scenario,
    simulate::{Batch, Course, even_times},
};

pub const DRAWS: u64 = 200;
const INTERVALS: usize = 120;

/// Runs under draws of the parameters.
#[derive(Clone, Debug)]
pub struct Bands {
    pub design: Design,
    pub times: Vec<f64>,
    pub courses: Vec<Course>,
}

impl Bands {
    pub fn at_times(
        scenario: &Scenario,
        design: Design,
        times: Vec<f64>,
        relative: f64,
        progress: &Progress,
    ) -> Result<Self> {
        progress.expect(design.count);
        let courses = Batch {
            times: &times,
            relative,
            ..Batch::new(scenario, &design.parameters)
        }
        .solve(&design.points(), progress)?;
        Ok(Self {
            design,
            times,
            courses,
        })
    }

    /// `None` when the scenario is sure of all its parameters.
    pub fn new(scenario: &Scenario, seed: u64, progress: &Progress) -> Option<Result<Self>> {
        Self::evenly(scenario, seed, Batch::TOLERANCE, progress)
    }

    /// Quick enough to follow a held key, and as exact as a terminal can draw. No number is read from it.
    pub fn sketch(scenario: &Scenario, seed: u64, progress: &Progress) -> Option<Result<Self>> {
        Self::evenly(scenario, seed, 3e-4, progress)
    }

    fn evenly(
        scenario: &Scenario,
        seed: u64,
        relative: f64,
        progress: &Progress,
    ) -> Option<Result<Self>> {
        let times = even_times(scenario.clock.end, INTERVALS);
        Some(Self::at_times(
            scenario,
            Design::uncertainty(scenario, DRAWS, seed)?,
            times,
            relative,
            progress,
        ))
    }

    /// The sum of these columns in one row of every run, in rising order.
    pub fn values(&self, row: usize, columns: &[usize]) -> Vec<f64> {
        sorted(self.courses.iter().map(|course| {
            columns
                .iter()
                .map(|column| course.rows[row * course.last.len() + column])
                .sum()
        }))
    }

    /// Each time, with the range that leaves out `tail` of the runs on either side.
    pub fn band(&self, columns: &[usize], tail: f64) -> Vec<[f64; 3]> {
        let slice = |(row, time): (usize, &f64)| {
            let values = self.values(row, columns);
            [
                *time,
                quantile(&values, tail),
                quantile(&values, 1.0 - tail),
            ]
        };
        self.times.iter().enumerate().map(slice).collect()
    }
}

/// R0 over the same draws: its middle 95%, and the share of draws above 1.
#[derive(Clone, Copy, Debug)]
pub struct R0Spread {
    pub middle_95: Bounds,
    #[deprecated = "scaffolding: use middle_95"]
    pub interval: [f64; 2],
    pub above_one: f64,
}

impl R0Spread {
    pub fn new(scenario: &Scenario, seed: u64, progress: &Progress) -> Option<Self> {
        let design = Design::uncertainty(scenario, DRAWS, seed)?;
        let values = Response::new(scenario)
            .ok()?
            .values(
                Output::R0,
                &design.parameters,
                &design.points(),
                Batch::TOLERANCE,
                &progress.silent(),
            )
            .ok()?;
        Some(Self {
            above_one: values.iter().filter(|r0| **r0 > 1.0).count() as f64 / values.len() as f64,
            middle_95: crate::base::stats::central_95(values.clone()),
            interval: old_central_95(values),
        })
    }
}
