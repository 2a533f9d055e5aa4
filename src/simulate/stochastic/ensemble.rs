//! Many runs on all cores, summed up in memory that does not grow with their number.

use std::ops::Range;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Bin, Process, Record, Sample, Sampler, Tally};
use crate::base::{diagnostic::Result, progress::Progress, text::msg};

/// Quantiles are exact while a cell has seen no more different values than this.
const BINS: usize = 1024;
/// Bins in all cells together, and values in one batch of runs: some tens of megabytes each.
const ALL_BINS: usize = 8_000_000;
const BATCH_VALUES: usize = 4_000_000;
const CELL_LIMIT: usize = 1_000_000;
/// Times are tallied as whole numbers of this many parts of the run.
const TICKS: f64 = 1e6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// Row after row.
    pub cells: Vec<Tally>,
    pub cases: Tally,
    /// Of the runs in which infection has ended.
    cleared: Tally,
    /// The cases from which an outbreak counts as major.
    pub major_from: u64,
    pub major: u64,
    /// Runs that end with infection left but too few cases to be major.
    pub undecided: u64,
}

impl Summary {
    pub fn new(process: &Process<'_>, record: &Record, major_from: u64) -> Result<Self> {
        if record.cells() > CELL_LIMIT {
            return Err(process.run.scenario.refusal(
                msg!(
                    "error.too_many_values",
                    count = record.cells(),
                    limit = CELL_LIMIT
                ),
                msg!("hint.too_many_rows"),
            ));
        }
        let cell = Tally::new(BINS.min(ALL_BINS / record.cells().max(1)));
        Ok(Self {
            cells: vec![cell; record.cells()],
            cases: Tally::new(BINS),
            cleared: Tally::new(BINS),
            major_from,
            major: 0,
            undecided: 0,
        })
    }

    pub fn runs(&self) -> u64 {
        self.cases.count
    }

    pub fn cleared_runs(&self) -> u64 {
        self.cleared.count
    }

    /// When infection ended in a run of length `end`, each time with its number of runs.
    #[deprecated = "scaffolding: use clearing_histogram"]
    pub fn clearing_times(&self, end: f64) -> impl Iterator<Item = (f64, u64)> + '_ {
        self.cleared
            .bins()
            .map(move |(ticks, runs)| (ticks / TICKS * end, runs))
    }

    /// When infection ended, in runs of length `end`.
    pub fn clearing_histogram(&self, end: f64) -> impl Iterator<Item = Bin> + '_ {
        self.clearing_times(end)
            .map(|(value, count)| Bin { value, count })
    }

    pub fn clearing_quantile(&self, level: f64, end: f64) -> f64 {
        self.cleared.quantile(level) / TICKS * end
    }

    fn add(&mut self, samples: &[Sample], end: f64) {
        self.cells
            .par_iter_mut()
            .enumerate()
            .with_min_len(16)
            .for_each(|(at, cell)| cell.extend(samples.iter().map(|sample| sample.values[at])));
        self.cases.extend(samples.iter().map(|sample| sample.cases));
        self.cleared.extend(
            samples
                .iter()
                .filter_map(|sample| Some((sample.cleared_at? / end * TICKS).round() as u64)),
        );
        self.major += samples
            .iter()
            .filter(|sample| sample.cases >= self.major_from)
            .count() as u64;
        self.undecided += samples
            .iter()
            .filter(|sample| sample.cases < self.major_from && sample.cleared_at.is_none())
            .count() as u64;
    }

    pub fn merge(&mut self, other: &Self) {
        self.cells
            .iter_mut()
            .zip(&other.cells)
            .for_each(|(own, other)| own.merge(other));
        self.cases.merge(&other.cases);
        self.cleared.merge(&other.cleared);
        self.major += other.major;
        self.undecided += other.undecided;
    }
}

impl Process<'_> {
    /// Adds these runs to the summary. If several fail, the error is the first one's, on any number of threads.
    pub fn ensemble(
        &self,
        sampler: Sampler,
        record: &Record,
        seed: u64,
        runs: Range<u64>,
        summary: &mut Summary,
        progress: &Progress,
    ) -> Result<()> {
        let batch = (BATCH_VALUES / record.cells().max(1)).clamp(4, 1024);
        for first in runs.clone().step_by(batch) {
            let one = |index: u64| {
                self.sample(sampler, record, seed, index, progress)
                    .inspect(|_| progress.advance(1))
            };
            let indices: Vec<u64> = (first..runs.end.min(first + batch as u64)).collect();
            let samples: Vec<Result<Sample>> =
                indices.into_par_iter().with_max_len(4).map(one).collect();
            summary.add(
                &samples.into_iter().collect::<Result<Vec<_>>>()?,
                self.run.end,
            );
        }
        Ok(())
    }
}
