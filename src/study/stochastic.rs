//! A scenario in whole individuals: single random runs, ensembles of them, and the exact
//! distribution from Kolmogorov's forward equation.

use std::ops::Range;

use super::{
    simulation::columns,
    statistics::{Statistics, StatisticsRow},
};
use crate::{
    base::{
        diagnostic::Result,
        progress::Progress,
        text::{Message, msg},
    },
    scenario::Scenario,
    simulate::stochastic::{
        Cost, Process, Record, Sampler, Summary,
        forward::{self, Limits, Snapshot},
    },
};

/// The most values of a single run. All are held in memory, so that a failure never leaves half a
/// table.
const VALUE_LIMIT: usize = 50_000_000;

/// A scenario that has a stochastic form, before a method is chosen for it.
#[derive(Debug)]
pub struct Stochastic<'a> {
    process: Process<'a>,
}

impl<'a> Stochastic<'a> {
    /// Fails, with the reason, if the scenario has no stochastic form.
    pub fn new(scenario: &'a Scenario) -> Result<Self> {
        let process = Process::of(scenario)?;
        Ok(Self { process })
    }

    /// What had to change for the scenario to count whole individuals.
    pub fn warnings(&self) -> &[Message] {
        &self.process.warnings
    }

    /// Solves the forward equation, which only a small population allows.
    pub fn distribution(&self, progress: &Progress) -> Result<Distribution> {
        let scenario = self.process.run.scenario;
        let times = scenario.clock.row_times();
        let snapshots = forward::solve(&self.process, &times, Limits::ASKED_FOR, progress)?;
        Ok(Distribution { snapshots })
    }

    /// Prepares random runs. Without a sampler, one is chosen from the number of events.
    ///
    /// A sampler that would take hours is refused before any run is made.
    pub fn ensemble(self, sampler: Option<Sampler>, seed: u64) -> Result<Ensemble<'a>> {
        let process = self.process;
        let scenario = process.run.scenario;

        let cost = Cost::of(&process, &Progress::default());
        let sampler = sampler.unwrap_or(cost.choice());
        process.check(sampler, &cost)?;

        let first_step = match sampler {
            Sampler::Chain { dt } => Some(FirstStep::new(&process, dt)?),
            Sampler::Exact | Sampler::Leap => None,
        };

        // Each column is recorded by itself, to the end of the run.
        let columns = columns(scenario);
        let record = Record {
            times: scenario.clock.row_times(),
            columns: (0..columns.len()).map(|column| vec![column]).collect(),
            ends_when_clear: false,
        };

        Ok(Ensemble {
            process,
            record,
            columns,
            sampler,
            seed,
            events: cost.events,
            first_step,
        })
    }
}

/// The probability distribution of a small population over time.
#[derive(Clone, Debug)]
pub struct Distribution {
    /// One for each of the scenario's output times.
    pub snapshots: Vec<Snapshot>,
}

/// The numbered random runs of one seed, none of which is made until it is asked for.
///
/// A run depends only on the seed and its own number, so the runs may be made in any parts.
pub struct Ensemble<'a> {
    process: Process<'a>,
    record: Record,
    /// The names of the values in each row.
    pub columns: Vec<String>,
    pub sampler: Sampler,
    pub seed: u64,
    /// About how many events one run has.
    pub events: f64,
    /// Only for the Markov chain.
    pub first_step: Option<FirstStep>,
}

impl Ensemble<'_> {
    /// Makes one run alone. Runs are counted from 0.
    pub fn run(&self, index: u64, progress: &Progress) -> Result<RandomRun<'_>> {
        let values = self.record.cells();
        if values > VALUE_LIMIT {
            let message = msg!("error.too_many_values", count = values, limit = VALUE_LIMIT);
            let place = &self.process.run.scenario.clock.place;
            return Err(place.error(message, msg!("hint.too_many_rows")));
        }

        let sample = self
            .process
            .sample(self.sampler, &self.record, self.seed, index, progress)?;
        Ok(RandomRun {
            record: &self.record,
            counts: sample.values,
        })
    }

    /// Makes these runs and sums them up, in memory that does not grow with their number.
    pub fn summarise(&self, runs: Range<u64>, progress: &Progress) -> Result<Summary> {
        /// No run has this many cases, so none is counted as a major outbreak.
        const NEVER_MAJOR: u64 = u64::MAX;

        let mut summary = Summary::new(&self.process, &self.record, NEVER_MAJOR)?;
        self.process.ensemble(
            self.sampler,
            &self.record,
            self.seed,
            runs,
            &mut summary,
            progress,
        )?;
        Ok(summary)
    }

    /// Joins the summaries of several parts, holding only one at a time. `None` if there are none.
    pub fn join(
        &self,
        mut parts: impl Iterator<Item = Result<Summary>>,
    ) -> Result<Option<SummedRuns<'_>>> {
        let Some(mut summary) = parts.next().transpose()? else {
            return Ok(None);
        };
        for part in parts {
            summary.merge(&part?);
        }

        let record = &self.record;
        Ok(Some(SummedRuns { record, summary }))
    }
}

/// One run of an ensemble.
pub struct RandomRun<'a> {
    record: &'a Record,
    /// Row after row.
    counts: Vec<u64>,
}

/// The individuals in each column at one time.
pub struct CountRow<'a> {
    pub time: f64,
    pub counts: &'a [u64],
}

impl RandomRun<'_> {
    /// One row for each output time.
    pub fn rows(&self) -> impl Iterator<Item = CountRow<'_>> {
        let times = self.record.times.iter();
        let rows = self.counts.chunks(self.record.columns.len());
        times
            .zip(rows)
            .map(|(&time, counts)| CountRow { time, counts })
    }
}

/// All the runs of an ensemble, summed up.
pub struct SummedRuns<'a> {
    record: &'a Record,
    summary: Summary,
}

impl SummedRuns<'_> {
    /// How many runs there were.
    pub fn runs(&self) -> u64 {
        self.summary.runs()
    }

    /// One row for each output time.
    pub fn rows(&self) -> impl Iterator<Item = StatisticsRow> {
        let times = self.record.times.iter();
        let rows = self.summary.cells.chunks(self.record.columns.len());
        times.zip(rows).map(|(&time, tallies)| StatisticsRow {
            time,
            columns: tallies.iter().map(Statistics::of_tally).collect(),
        })
    }
}

/// What may happen in the first step of the Markov chain, which allows one event at most.
#[derive(Clone, Debug)]
pub struct FirstStep {
    /// The length of a step.
    pub dt: f64,
    /// For each flow, its rate times `dt`.
    pub chances: Vec<f64>,
    /// The chance of no event. `None` if the step is so long that the others sum past 1.
    pub no_event: Option<f64>,
}

impl FirstStep {
    fn new(process: &Process<'_>, dt: f64) -> Result<Self> {
        let chances = process.first_step(dt)?;
        let any_event: f64 = chances.iter().sum();
        Ok(Self {
            dt,
            chances,
            no_event: (any_event <= 1.0).then_some(1.0 - any_event),
        })
    }
}
