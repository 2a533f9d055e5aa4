//! Many runs on all cores, summed up in memory that does not grow with their number.
//!
//! All sums are of whole numbers, so it does not matter how runs are split among threads or tasks.

use std::ops::Range;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    process::Process,
    record::{Record, Sample},
    sampler::Sampler,
    tally::{Bin, Tally},
};
use crate::base::{diagnostic::Result, progress::Progress, text::msg};

/// Quantiles are exact while a cell has seen no more different values than this.
const BINS: usize = 1024;

/// The bins of all cells together: some tens of megabytes. A very large table has fewer in each.
const ALL_BINS: usize = 8_000_000;

/// A table with more cells than this is refused, as even the fewest bins would fill the memory.
const CELL_LIMIT: usize = 1_000_000;

/// The values of the runs that are held at one time, before they are tallied: some tens of
/// megabytes.
const BATCH_VALUES: usize = 4_000_000;

/// A batch has at least this many runs, however large their tables.
const SMALLEST_BATCH: usize = 4;

/// It has at most this many, however small.
const LARGEST_BATCH: usize = 1024;

/// Runs differ widely in length, so a thread takes at most this many at a time.
const RUNS_PER_TASK: usize = 4;

/// A cell is little work, so a thread takes at least this many at a time.
const CELLS_PER_TASK: usize = 16;

/// Times are tallied as whole numbers of this many parts of the run.
const TICKS: f64 = 1e6;

/// The distribution of the results of many runs. The parts of a job store it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// Each cell of the record's table, row after row.
    pub cells: Vec<Tally>,
    /// The cumulative cases at the end.
    pub cases: Tally,
    /// When infection ended, in ticks, of the runs in which it has.
    cleared: Tally,
    /// The cases from which an outbreak counts as major.
    pub major_from: u64,
    /// Runs with at least that many cases.
    pub major: u64,
    /// Runs that end with infection left but too few cases to be major.
    pub undecided: u64,
}

impl Summary {
    /// A summary of no runs yet. Fails if the record's table is too large.
    pub fn new(process: &Process<'_>, record: &Record, major_from: u64) -> Result<Self> {
        let cells = record.cells();
        if cells > CELL_LIMIT {
            let message = msg!("error.too_many_values", count = cells, limit = CELL_LIMIT);
            let scenario = process.run.scenario;
            return Err(scenario.refusal(message, msg!("hint.too_many_rows")));
        }

        let bins_per_cell = BINS.min(ALL_BINS / cells.max(1));
        Ok(Self {
            cells: vec![Tally::new(bins_per_cell); cells],
            cases: Tally::new(BINS),
            cleared: Tally::new(BINS),
            major_from,
            major: 0,
            undecided: 0,
        })
    }

    /// How many runs it sums up.
    pub fn runs(&self) -> u64 {
        self.cases.count
    }

    /// How many of them end with nobody infected.
    pub fn cleared_runs(&self) -> u64 {
        self.cleared.count
    }

    /// The times at which infection ended, in runs of length `end`.
    pub fn clearing_histogram(&self, end: f64) -> impl Iterator<Item = Bin> + '_ {
        self.cleared.histogram().map(move |bin| Bin {
            value: bin.value / TICKS * end,
            count: bin.count,
        })
    }

    /// A quantile of those times.
    pub fn clearing_quantile(&self, level: f64, end: f64) -> f64 {
        self.cleared.quantile(level) / TICKS * end
    }

    /// Adds the runs of another summary of the same record.
    pub fn merge(&mut self, other: &Self) {
        for (own, other) in self.cells.iter_mut().zip(&other.cells) {
            own.merge(other);
        }
        self.cases.merge(&other.cases);
        self.cleared.merge(&other.cleared);
        self.major += other.major;
        self.undecided += other.undecided;
    }

    /// Adds runs of length `end`.
    fn add(&mut self, samples: &[Sample], end: f64) {
        let cells = self.cells.par_iter_mut().enumerate();
        cells.with_min_len(CELLS_PER_TASK).for_each(|(at, cell)| {
            cell.extend(samples.iter().map(|sample| sample.values[at]));
        });
        self.cases.extend(samples.iter().map(|sample| sample.cases));

        let endings = samples.iter().filter_map(|sample| sample.cleared_at);
        self.cleared
            .extend(endings.map(|time| (time / end * TICKS).round() as u64));

        for sample in samples {
            if sample.cases >= self.major_from {
                self.major += 1;
            } else if sample.cleared_at.is_none() {
                self.undecided += 1;
            }
        }
    }
}

impl Process<'_> {
    /// Draws the runs with these numbers, and adds them to the summary.
    ///
    /// If several fail, the error is the first one's, on any number of threads.
    pub fn ensemble(
        &self,
        sampler: Sampler,
        record: &Record,
        seed: u64,
        runs: Range<u64>,
        summary: &mut Summary,
        progress: &Progress,
    ) -> Result<()> {
        let batch = (BATCH_VALUES / record.cells().max(1)).clamp(SMALLEST_BATCH, LARGEST_BATCH);

        for first in runs.clone().step_by(batch) {
            let indices: Vec<u64> = (first..runs.end).take(batch).collect();
            let results: Vec<Result<Sample>> = indices
                .into_par_iter()
                .with_max_len(RUNS_PER_TASK)
                .map(|index| {
                    let sample = self.sample(sampler, record, seed, index, progress)?;
                    progress.advance(1);
                    Ok(sample)
                })
                .collect();

            // Errors are looked at in the order of the runs, not in that of their finishing.
            let samples: Vec<Sample> = results.into_iter().collect::<Result<_>>()?;
            summary.add(&samples, self.run.end);
        }
        Ok(())
    }
}
