//! The chance of a major outbreak as the share of simulated runs that have one.

use crate::{
    base::{bounds::Bounds, progress::Progress},
    expr::print::rounded,
    model::Host,
    simulate::{
        Method, even_times,
        stochastic::{Process, Record, Sampler, Summary},
    },
};

/// The even steps of time at which the infected are counted.
const INTERVALS: usize = 100;

/// The quantile of the normal distribution that gives a 95% interval.
const Z_95: f64 = 1.96;

/// Undecided runs are worth a remark when they are more than one in this many.
const UNDECIDED_ONE_IN: u64 = 50;

/// Fewer cases than this are never a major outbreak.
const SMALLEST_MAJOR: f64 = 5.0;

/// Enough for the size of an epidemic, of which one digit is kept.
const ROUGH: Method = Method::Adaptive {
    relative: 1e-5,
    effort: 0.2,
};

/// The runs that have been simulated so far.
#[derive(Clone, Debug)]
pub struct Simulated {
    pub sampler: Sampler,
    pub seed: u64,
    /// How many runs there will be in the end.
    pub planned: u64,
    /// The times of the summary's rows.
    pub times: Vec<f64>,
    /// Its one column is the people infected.
    pub summary: Summary,
}

impl Simulated {
    /// The share of the runs with a major outbreak.
    pub fn share(&self) -> f64 {
        self.summary.major as f64 / self.summary.runs() as f64
    }

    /// Wilson's 95% interval for that share `p` of `n` runs:
    ///
    /// ```text
    /// (p + k/2 ± sqrt(k (p (1 - p) + k/4))) / (1 + k),   with k = z² / n
    /// ```
    pub fn interval(&self) -> Bounds {
        let p = self.share();
        let k = Z_95.powi(2) / self.summary.runs() as f64;

        let centre = p + k / 2.0;
        let reach = (k * (p * (1.0 - p) + k / 4.0)).sqrt();
        Bounds::new(centre - reach, centre + reach).map(|end| (end / (1.0 + k)).clamp(0.0, 1.0))
    }

    /// The share of the runs in which infection has ended.
    pub fn cleared_share(&self) -> f64 {
        self.summary.cleared_runs() as f64 / self.summary.runs() as f64
    }

    /// Whether many runs end with infection left but too few cases to be major, so that the share
    /// may be too low.
    pub fn is_often_undecided(&self) -> bool {
        UNDECIDED_ONE_IN * self.summary.undecided > self.summary.runs()
    }

    /// At each time, the range of the people infected that leaves out the share `tail` of the runs
    /// on either side.
    pub fn band(&self, tail: f64) -> Vec<Bounds> {
        let levels = Bounds::new(tail, 1.0 - tail);
        let cells = self.summary.cells.iter();
        cells
            .map(|cell| levels.map(|level| cell.quantile(level)))
            .collect()
    }

    /// At each time, the median of the people infected.
    pub fn medians(&self) -> Vec<f64> {
        let cells = self.summary.cells.iter();
        cells.map(|cell| cell.quantile(0.5)).collect()
    }
}

/// What is kept of each run: the people infected, or all the infected in a model without people.
pub(super) fn record_of_infected(process: &Process<'_>) -> Record {
    let run = &process.run;
    let model = run.model();

    let mut counted = model.infected_people();
    if counted.is_empty() {
        counted.clone_from(&model.infected);
    }

    // A run may stop when infection has ended, unless imports or a pulse can bring it back.
    let has_imports = run.scenario.system.sealed.is_some();
    let has_pulses = run.phases.iter().any(|phase| !phase.moves.is_empty());

    Record {
        times: even_times(run.end, INTERVALS),
        columns: vec![counted],
        ends_when_clear: !has_imports && !has_pulses,
    }
}

/// The cases from which an outbreak is major, unless the user says otherwise.
///
/// That is a tenth of the deterministic epidemic. It is also at least the square root of the
/// number of people, to stay well above what chains of transmission reach before they fail.
pub(super) fn usual_major_from(process: &Process<'_>, progress: &Progress) -> u64 {
    let run = &process.run;

    let compartments = run.start.iter().zip(&run.model().hosts);
    let people: f64 = compartments
        .filter(|(_, host)| **host == Host::Human)
        .map(|(count, _)| count)
        .sum();

    let outcome = run.outcome(ROUGH, progress).ok();
    let epidemic = outcome.and_then(|outcome| outcome.cases).unwrap_or(0.0);

    let cases = people.sqrt().max(epidemic / 10.0).max(SMALLEST_MAJOR);
    rounded(cases, 1) as u64
}
