//! What doubt about the parameters does to the results.
//!
//! The uncertain parameters are drawn many times, and each draw gets a deterministic run.

use super::{
    columns::Columns,
    simulation::columns,
    statistics::{Statistics, StatisticsRow},
};
use crate::{
    analysis::{Analysis, Design, Output, Response, afford_runs},
    base::{
        bounds::Bounds,
        diagnostic::{Error, Result},
        progress::Progress,
        stats::{central_95, quantile, sorted},
        text::msg,
    },
    scenario::Scenario,
    simulate::{Batch, Course, even_times},
};

/// How many draws are made where the user gives no number.
pub const DRAWS: u64 = 200;

/// The seed of all draws where the user gives none.
pub const DEFAULT_SEED: u64 = 1;

/// The even steps of time over which a band is drawn.
const INTERVALS: usize = 120;

/// The solver's relative tolerance for a sketch: as exact as a terminal can draw.
const SKETCH_TOLERANCE: f64 = 3e-4;

/// The most values of all draws together. Quantiles need them all in memory at once.
const VALUE_LIMIT: usize = 100_000_000;

/// The runs of all draws of a model with more compartments take too long to make unasked.
const DRAWN_UNASKED: usize = 500;

/// Whether a scenario is small enough for its draws to be run by a report, or with each key.
pub fn is_quick_to_draw(scenario: &Scenario) -> bool {
    scenario.model().size() <= DRAWN_UNASKED
}

/// Runs under draws of the parameters, from which bands and intervals are read.
#[derive(Clone, Debug)]
pub struct Bands {
    /// The draws.
    pub design: Design,
    /// The times at which every run has a row.
    pub times: Vec<f64>,
    /// One for each draw, whose rows hold the sums of the `columns`.
    courses: Vec<Course>,
    columns: Columns,
}

impl Bands {
    /// Bands for a chart. `None` when the scenario is sure of all its parameters.
    pub fn new(scenario: &Scenario, seed: u64, progress: &Progress) -> Option<Result<Self>> {
        Self::at_even_times(scenario, seed, Batch::TOLERANCE, progress)
    }

    /// The same, quick enough to follow a held key, and so `None` for a large model too. No number
    /// is read from a sketch.
    pub fn sketch(scenario: &Scenario, seed: u64, progress: &Progress) -> Option<Result<Self>> {
        if !is_quick_to_draw(scenario) {
            return None;
        }
        Self::at_even_times(scenario, seed, SKETCH_TOLERANCE, progress)
    }

    fn at_even_times(
        scenario: &Scenario,
        seed: u64,
        tolerance: f64,
        progress: &Progress,
    ) -> Option<Result<Self>> {
        let design = Design::uncertainty(scenario, DRAWS, seed)?;
        let times = even_times(scenario.clock.end, INTERVALS);
        let columns = Columns::for_charts(scenario.model());
        Some(Self::solve(
            scenario, design, times, columns, tolerance, progress,
        ))
    }

    /// Makes the run of each draw. Fails if any run does.
    fn solve(
        scenario: &Scenario,
        design: Design,
        times: Vec<f64>,
        columns: Columns,
        tolerance: f64,
        progress: &Progress,
    ) -> Result<Self> {
        afford_runs(scenario, design.count, msg!("hint.fewer_draws"))?;
        progress.expect(design.count);

        let batch = Batch {
            times: &times,
            relative: tolerance,
            ..Batch::new(scenario, &design.parameters)
        };
        let courses = batch.map(&design.points(), progress, |point, course| {
            let blame = |error| scenario.blame(&design.parameters, point, error);
            let mut course = course.map_err(blame)?;
            course.rows = columns.condense(course.rows);
            Ok(course)
        })?;
        let courses = courses.into_iter().collect::<Result<_>>()?;

        Ok(Self {
            design,
            times,
            courses,
            columns,
        })
    }

    /// At each time, the range of the sum of these columns that leaves out the share `tail` of the
    /// runs on either side. `None` for single levels of a large model, which are not kept.
    pub fn band(&self, columns: &[usize], tail: f64) -> Option<Vec<Bounds>> {
        let columns = &self.columns.groups_in(columns)?;
        let levels = Bounds::new(tail, 1.0 - tail);

        let mut band = Vec::new();
        for row in 0..self.times.len() {
            let totals = self.sorted_totals(row, columns);
            band.push(levels.map(|level| quantile(&totals, level)));
        }
        Some(band)
    }

    /// The middle 95% of the cumulative cases at the end.
    pub fn cases(&self) -> Bounds {
        central_95(self.courses.iter().map(Course::cases))
    }

    /// The middle 95% of the most people infected at one time.
    pub fn peak(&self) -> Bounds {
        central_95(self.courses.iter().map(|course| course.peak.value))
    }

    /// The middle 95% of the time of that peak.
    pub fn peak_time(&self) -> Bounds {
        central_95(self.courses.iter().map(|course| course.peak.time))
    }

    /// The sum of these kept columns in one row of every run, in rising order.
    fn sorted_totals(&self, row: usize, columns: &[usize]) -> Vec<f64> {
        sorted(self.courses.iter().map(|course| {
            let values = &course.rows[row * self.columns.width()..];
            columns.iter().map(|column| values[*column]).sum()
        }))
    }
}

/// Runs under draws of the parameters, summed up at the scenario's own output times.
#[derive(Clone, Debug)]
pub struct DrawnRuns {
    /// The names of the columns of each row.
    pub columns: Vec<String>,
    bands: Bands,
}

impl DrawnRuns {
    /// Fails if the scenario is sure of all its parameters, or if the runs would fill the memory.
    pub fn new(scenario: &Scenario, draws: u64, seed: u64, progress: &Progress) -> Result<Self> {
        let Some(design) = Design::uncertainty(scenario, draws, seed) else {
            return Err(no_ranges(scenario));
        };

        let clock = &scenario.clock;
        let columns = columns(scenario);
        let values = clock.rows() * columns.len();
        if values.saturating_mul(draws as usize) > VALUE_LIMIT {
            let limit = VALUE_LIMIT / draws as usize;
            let message = msg!("error.too_many_values", count = values, limit = limit);
            return Err(clock.place.error(message, msg!("hint.too_many_rows")));
        }

        let times = clock.row_times();
        let kept = Columns::apart(scenario.model());
        let bands = Bands::solve(scenario, design, times, kept, Batch::TOLERANCE, progress)?;
        Ok(Self { columns, bands })
    }

    /// One row for each output time.
    pub fn rows(&self) -> impl Iterator<Item = StatisticsRow> {
        (0..self.bands.times.len()).map(|row| self.row(row))
    }

    fn row(&self, row: usize) -> StatisticsRow {
        let columns = (0..self.columns.len())
            .map(|column| Statistics::of_sorted(&self.bands.sorted_totals(row, &[column])))
            .collect();

        StatisticsRow {
            time: self.bands.times[row],
            columns,
        }
    }
}

/// R0 over the same draws as the bands of a chart.
#[derive(Clone, Copy, Debug)]
pub struct R0Spread {
    /// The range that holds the middle 95% of the draws.
    pub middle_95: Bounds,
    /// The share of the draws in which R0 is above 1.
    pub above_one: f64,
}

impl R0Spread {
    /// Whether the scenario is unsure of some parameters, but too large to draw them unasked.
    pub fn is_too_costly(scenario: &Scenario, analysis: &Analysis) -> bool {
        !scenario.ranges().is_empty() && !Response::after(scenario, analysis).is_cheap(DRAWS)
    }

    /// `None` when the scenario is sure of all its parameters or too large, or when some draw has
    /// no R0.
    pub fn new(
        scenario: &Scenario,
        analysis: &Analysis,
        seed: u64,
        progress: &Progress,
    ) -> Option<Self> {
        let design = Design::uncertainty(scenario, DRAWS, seed)?;
        if Self::is_too_costly(scenario, analysis) {
            return None;
        }

        let response = Response::after(scenario, analysis);
        let values = response
            .values(
                Output::R0,
                &design.parameters,
                &design.points(),
                Batch::TOLERANCE,
                &progress.silent(),
            )
            .ok()?;

        let above_one = values.iter().filter(|r0| **r0 > 1.0).count();
        Some(Self {
            above_one: above_one as f64 / values.len() as f64,
            middle_95: central_95(values),
        })
    }
}

/// The refusal to draw from a scenario in which no parameter has a range.
pub(super) fn no_ranges(scenario: &Scenario) -> Error {
    scenario.refusal(msg!("error.no_ranges"), msg!("hint.no_ranges"))
}
