//! The course of a scenario's run, together with its analysis and its case data.

use std::{panic, sync::Arc, thread};

use super::{
    fitting::check_notes,
    levels::{Breakdown, LevelOutcome},
    observed::{Background, Observed},
    published::{self, Comparison},
};
use crate::{
    analysis::Analysis,
    base::{diagnostic::Result, progress::Progress, stats::sorted},
    model::{Compartment, Host, strata::Subgroup},
    scenario::{Clock, Scenario},
    simulate::{Method, Run, Trajectory, even_times},
};

/// Enough points for a smooth curve on paper, whatever the scenario's own output step.
const CURVE_INTERVALS: usize = 600;

/// The table takes at most this many steps from its first row to its last, so that it can be read.
const TABLE_INTERVALS: usize = 20;

/// All that is quick to compute about a scenario.
#[derive(Debug)]
pub struct Study {
    pub scenario: Arc<Scenario>,
    /// R0, the equilibria and the outlook.
    pub analysis: Analysis,
    /// One for each of the scenario's published results.
    pub published: Vec<Comparison>,
    /// For drawing: an even grid, and the peak.
    pub curve: Trajectory,
    /// For reading: about a dozen of the scenario's output rows.
    pub table: Trajectory,
    /// The run by each stratum that divides it, with the cases at the times of the curve.
    pub levels: Vec<Breakdown>,
    /// `None` without case data. Data that cannot be read does not stop the model's own results,
    /// which then say so.
    pub observed: Option<Result<Observed>>,
}

/// How the number of people infected moves over a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Nobody is ever infected.
    NoInfection,
    /// It never rises above its starting value.
    Falls,
    /// It ends on a plateau at its highest.
    LevelsOff,
    /// It has not turned down when the run ends.
    StillRising,
    /// It rises to a peak and falls again.
    Peaks,
}

impl Study {
    /// Runs and analyses the scenario. An error of the run comes before one of the analysis.
    pub fn new(scenario: Arc<Scenario>, progress: &Progress) -> Result<Self> {
        let run = Run::of(&scenario)?;
        let silent = progress.silent();

        // The analysis goes beside the run, on a thread of its own so that no queue of draws
        // delays it.
        let (solved, analysis) = thread::scope(|scope| {
            let analysing = scope.spawn(|| Analysis::new(&scenario, &silent));
            let solved = Solved::new(&run, progress);
            check_notes(&scenario);
            (solved, analysing.join())
        });

        let analysis = analysis.unwrap_or_else(|panic| panic::resume_unwind(panic));
        let solved = solved?;
        let analysis = analysis?;
        progress.check()?;

        Ok(Self {
            published: published::compare(&scenario, &analysis),
            scenario,
            analysis,
            curve: solved.curve,
            table: solved.table,
            levels: solved.levels,
            observed: solved.observed,
        })
    }

    /// The number of people as the run starts.
    pub fn people_at_start(&self) -> f64 {
        self.total_at_start(self.people())
    }

    /// The number of people who are infected as the run starts.
    pub fn infected_at_start(&self) -> f64 {
        let model = self.scenario.model();
        self.total_at_start(self.people().filter(|&at| model.is_infected(at)))
    }

    /// The sum of these compartments' initial values, before any pulse at time 0.
    pub fn initial_total(&self, compartments: &[Compartment]) -> f64 {
        compartments.iter().map(|&at| self.analysis.start[at]).sum()
    }

    /// What the run comes to at one level, if its stratum divides the run.
    pub fn outcome_at(&self, group: Subgroup) -> Option<&LevelOutcome> {
        let mut breakdowns = self.levels.iter();
        let own = breakdowns.find(|own| own.stratum == group.stratum)?;
        own.levels.get(group.level)
    }

    /// `None` for a model without infected people.
    pub fn shape(&self) -> Option<Shape> {
        let outcome = &self.curve.outcome;
        let peak = outcome.peak?;

        Some(if peak.value == 0.0 {
            Shape::NoInfection
        } else if peak.time == 0.0 {
            Shape::Falls
        } else if outcome.levels_off {
            Shape::LevelsOff
        } else if peak.time >= self.scenario.clock.end {
            Shape::StillRising
        } else {
            Shape::Peaks
        })
    }

    /// Whether the model's cases are far from the reported ones.
    pub fn is_far_from_data(&self) -> bool {
        match &self.observed {
            Some(Ok(observed)) => observed.gap.is_some_and(|gap| gap.is_far()),
            Some(Err(_)) | None => false,
        }
    }

    /// Works out what the case data says on its own. `None` without data that could be read.
    ///
    /// It does not change with the parameters and is seldom shown, so it is not part of the study.
    pub fn background(&self) -> Option<Background> {
        let observed = self.observed.as_ref()?.as_ref().ok()?;
        Some(Background::new(&observed.situation))
    }

    /// The compartments that hold people.
    fn people(&self) -> impl Iterator<Item = Compartment> {
        let model = self.scenario.model();
        (0..model.size()).filter(|&at| model.hosts[at] == Host::Human)
    }

    /// The sum of these compartments in the curve's first row.
    fn total_at_start(&self, compartments: impl Iterator<Item = Compartment>) -> f64 {
        compartments.map(|at| self.curve.columns[at][0]).sum()
    }
}

/// The parts of a study that take the solver.
struct Solved {
    curve: Trajectory,
    table: Trajectory,
    levels: Vec<Breakdown>,
    observed: Option<Result<Observed>>,
}

impl Solved {
    fn new(run: &Run<'_>, progress: &Progress) -> Result<Self> {
        let scenario = run.scenario;
        progress.expect(2);

        // One run serves both the table and the curve.
        let rows = table_times(&scenario.clock);
        let grid = even_times(scenario.clock.end, CURVE_INTERVALS);
        let times = sorted(rows.iter().chain(&grid).copied());
        let both = run.trajectory(Method::ACCURATE, times, progress)?;
        progress.advance(1);

        let curve = both.only(grid).with_peak();
        let data = scenario.data.as_ref();
        Ok(Self {
            table: both.only(rows),
            levels: Breakdown::all(scenario, Method::ACCURATE, &curve.times, progress)?,
            curve,
            observed: data.map(|source| Observed::new(run, source, progress)),
        })
    }
}

/// The times of the table: output rows at an even stride, and the last one.
fn table_times(clock: &Clock) -> Vec<f64> {
    let last = clock.rows() - 1;
    let rows = (0..last).step_by(stride(last)).chain([last]);
    rows.map(|row| clock.time_of_row(row)).collect()
}

/// The smallest of 1, 2, 5, 10, 20, … that reaches the `last` row within the table's length.
fn stride(last: usize) -> usize {
    for power in 0..8 {
        for digit in [1, 2, 5] {
            let stride = digit * 10_usize.pow(power);
            if stride * TABLE_INTERVALS >= last {
                return stride;
            }
        }
    }
    last
}
