//! Many deterministic runs, over the parameters' ranges or over a grid.

use std::ops::Range;

use rayon::prelude::*;

use super::uncertainty::no_ranges;
use crate::{
    analysis::{Axis, Design, Response},
    base::{
        bounds::Bounds,
        diagnostic::{Error, Result},
        progress::Progress,
        text::{Message, msg},
        yaml::Place,
    },
    model::Usual,
    scenario::Scenario,
    simulate::{Batch, Course},
};

/// The most runs in one sweep.
pub const RUN_LIMIT: u64 = 1_000_000_000;

/// The numbered runs of a sweep, none of which is made until it is asked for.
///
/// A run depends only on its own number, so the runs may be made in any parts.
#[derive(Debug)]
pub struct Sweep<'a> {
    response: Response<'a>,
    /// The parameter values of each run.
    pub design: Design,
    /// The solver's relative tolerance.
    tolerance: f64,
    /// Whether the model counts cases.
    has_cases: bool,
    /// Whether the model has infected people, whose number can peak.
    has_peak: bool,
}

/// What one run came to. A result is `None` if the run failed, or the model has no such thing.
#[derive(Clone, Copy, Debug, Default)]
pub struct SweepRow<'a> {
    /// The values of the design's parameters.
    pub point: &'a [f64],
    /// With rates that change without repeating, frozen at the start.
    pub r0: Option<f64>,
    pub cases: Option<f64>,
    /// The most people infected at one time.
    pub peak: Option<f64>,
    pub peak_time: Option<f64>,
}

/// Some consecutive runs of a sweep. One that fails keeps its row, and does not stop the others.
#[derive(Debug)]
pub struct SweepPart<T> {
    /// What was kept of each row.
    pub rows: Vec<T>,
    /// How many runs failed.
    pub failed: u64,
    /// Why the first of those did, with the values that it had.
    pub first_failure: Option<Error>,
}

impl<'a> Sweep<'a> {
    /// Latin-hypercube draws from all the parameters that have a range.
    pub fn over_ranges(
        scenario: &'a Scenario,
        draws: u64,
        seed: u64,
        tolerance: f64,
    ) -> Result<Self> {
        let ranges = scenario.ranges();
        if ranges.is_empty() {
            return Err(no_ranges(scenario));
        }

        let design = Design::latin_hypercube(&ranges, draws, seed);
        Self::new(scenario, design, tolerance)
    }

    /// Every combination of the axes' values.
    pub fn over_grid(scenario: &'a Scenario, axes: &[Axis], tolerance: f64) -> Result<Self> {
        let design = Design::grid(axes);
        let flag = Place::Flag("--vary".to_owned());

        for (at, parameter) in design.parameters.iter().enumerate() {
            if design.parameters[..at].contains(parameter) {
                let name = scenario.parameters[*parameter].name();
                let message = msg!("error.repeated_name", name = name);
                return Err(flag.error(message, msg!("hint.repeated")));
            }
        }

        if design.count > RUN_LIMIT {
            let message = msg!("error.too_many_runs", limit = RUN_LIMIT as f64);
            return Err(flag.error(message, msg!("hint.vary")));
        }

        Self::new(scenario, design, tolerance)
    }

    fn new(scenario: &'a Scenario, design: Design, tolerance: f64) -> Result<Self> {
        let model = scenario.model();
        Ok(Self {
            response: Response::new(scenario)?,
            design,
            tolerance,
            has_cases: model.cases.is_some(),
            has_peak: !model.infected_people().is_empty(),
        })
    }

    /// What a reader of the column of R0 should know.
    pub fn remarks_on_r0(&self) -> Vec<Message> {
        let scenario = self.response.scenario;
        let mut remarks = Vec::from_iter(self.response.obstacle());

        if scenario.has_frozen_r0() {
            remarks.push(msg!("r0.irregular"));
        } else if remarks.is_empty() && !scenario.model().infected.is_empty() {
            remarks.extend(scenario.span_of_r0().map(Usual::remark));
        }
        remarks
    }

    /// Makes these runs on all cores.
    ///
    /// `keep` gets each row on the thread that made it, so that turning rows into text is shared
    /// among the cores too.
    pub fn part<T: Send>(
        &self,
        runs: Range<u64>,
        progress: &Progress,
        keep: impl Fn(SweepRow<'_>) -> T + Sync,
    ) -> Result<SweepPart<T>> {
        let scenario = self.response.scenario;
        let parameters = &self.design.parameters;
        let points: Vec<Vec<f64>> = runs
            .into_par_iter()
            .map(|index| self.design.point(index))
            .collect();

        let batch = Batch {
            relative: self.tolerance,
            ..Batch::new(scenario, parameters)
        };
        let results = batch.map(&points, progress, |point, course| {
            let kept = keep(self.row(point, course.as_ref().ok()));
            (kept, course.err())
        })?;

        // Failures are gone through in order, so the first is the same on any number of cores.
        let mut part = SweepPart {
            rows: Vec::with_capacity(points.len()),
            failed: 0,
            first_failure: None,
        };
        for ((kept, error), point) in results.into_iter().zip(&points) {
            part.rows.push(kept);
            if let Some(error) = error {
                part.failed += 1;
                part.first_failure
                    .get_or_insert_with(|| scenario.blame(parameters, point, error));
            }
        }
        Ok(part)
    }

    /// The row of a run, which has no course if it failed.
    fn row<'p>(&self, point: &'p [f64], course: Option<&Course>) -> SweepRow<'p> {
        let Some(course) = course else {
            return SweepRow {
                point,
                ..SweepRow::default()
            };
        };

        SweepRow {
            point,
            r0: self.response.r0(&self.design.parameters, point).ok(),
            cases: self.has_cases.then(|| course.cases()),
            peak: self.has_peak.then_some(course.peak.value),
            peak_time: self.has_peak.then_some(course.peak.time),
        }
    }
}

/// An axis over a range that the user gave. `None` if its ends are in the wrong order, or the
/// values are too few to span it.
pub fn spanning_axis(parameter: usize, range: Bounds, count: u64) -> Option<Axis> {
    // It takes a value at each end, unless the ends are the same.
    let fewest = if range.lower < range.upper { 2 } else { 1 };
    let is_spanned = range.lower <= range.upper && count >= fewest;
    is_spanned.then(|| Axis::new(parameter, range, count))
}

/// An axis over the range that the scenario gives a parameter, if it gives one.
pub fn own_axis(scenario: &Scenario, parameter: usize, count: u64) -> Option<Axis> {
    let range = scenario.parameters[parameter].range?;
    Some(Axis::new(parameter, range, count))
}
