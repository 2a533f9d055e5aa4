//! One run in progress: its counts, its random stream and what is recorded of it.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_chacha::ChaCha8Rng;
use rand_distr::Binomial;

use super::{Process, events::Jump};
use crate::{base::progress::Progress, model::Compartment, simulate::Move};

pub type Stream = Xoshiro256PlusPlus;

/// What to keep of each run.
#[derive(Clone, Debug, Default)]
pub struct Record {
    pub times: Vec<f64>,
    /// Each column adds up these counts. The count after the last compartment is the cumulative cases.
    pub columns: Vec<Vec<usize>>,
    /// Ends a run once nobody is infected, which is right where only infection is recorded and none is imported.
    pub ends_when_clear: bool,
}

impl Record {
    pub fn cells(&self) -> usize {
        self.times.len().saturating_mul(self.columns.len())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    /// Row after row.
    pub values: Vec<u64>,
    pub cases: u64,
    /// When the last infection ended, if none is left at the end.
    pub cleared_at: Option<f64>,
}

pub struct Path<'a> {
    pub time: f64,
    pub counts: Vec<i64>,
    pub random: Stream,
    /// For rows that fall inside a leap, so that the output step cannot change the run.
    pub bridge: Stream,
    /// Events, steps or leaps so far.
    pub work: u64,
    pub progress: &'a Progress,
    infected: &'a [Compartment],
    record: &'a Record,
    rows: usize,
    values: Vec<u64>,
    cleared_at: Option<f64>,
}

pub fn binomial(random: &mut Stream, count: i64, chance: f64) -> i64 {
    if count == 0 {
        0
    } else {
        Binomial::new(count as u64, chance.clamp(0.0, 1.0))
            .map_or(0, |draw| random.sample(draw) as i64)
    }
}

impl<'a> Path<'a> {
    pub fn new(
        process: &'a Process<'a>,
        record: &'a Record,
        seed: u64,
        index: u64,
        progress: &'a Progress,
    ) -> Self {
        let mut seeds = ChaCha8Rng::seed_from_u64(seed);
        seeds.set_stream(index);
        Self {
            time: 0.0,
            counts: process.start.iter().copied().chain([0, 0]).collect(),
            random: Stream::from_rng(&mut seeds),
            bridge: Stream::from_rng(&mut seeds),
            work: 0,
            progress,
            infected: &process.run.model().infected,
            record,
            rows: 0,
            values: Vec::with_capacity(record.cells()),
            cleared_at: None,
        }
    }

    #[inline]
    pub fn jump(&mut self, Jump { from, to, cases }: Jump, times: i64) {
        let tally = self.counts.len() - 2;
        self.counts[from] -= times;
        self.counts[to] += times;
        self.counts[tally] += cases * times;
    }

    pub fn pulse(&mut self, Move { from, to, fraction }: Move) {
        let moved = binomial(&mut self.random, self.counts[from], fraction);
        self.jump(
            Jump {
                from,
                to: to.unwrap_or(self.counts.len() - 1),
                cases: 0,
            },
            moved,
        );
    }

    pub fn note_infection(&mut self) {
        let is_clear = self
            .infected
            .iter()
            .all(|compartment| self.counts[*compartment] == 0);
        self.cleared_at = is_clear.then(|| self.cleared_at.unwrap_or(self.time));
    }

    pub fn is_over(&self) -> bool {
        self.record.ends_when_clear && self.cleared_at.is_some()
    }

    /// When the next row is due. It is taken a hair late, so that it shows the state after a pulse at its time.
    pub fn next_row(&self) -> f64 {
        self.record
            .times
            .get(self.rows)
            .map_or(f64::INFINITY, |time| time * (1.0 + 1e-13))
    }

    pub fn write_row(&mut self) {
        self.values.extend(
            self.record
                .columns
                .iter()
                .map(|column| column.iter().map(|at| self.counts[*at] as u64).sum::<u64>()),
        );
        self.rows += 1;
    }

    /// Moves the clock on, with the counts as they are.
    pub fn wait_until(&mut self, time: f64) {
        while self.next_row() < time {
            self.write_row();
        }
        self.time = time;
    }

    pub fn finish(mut self) -> Sample {
        self.wait_until(f64::MAX);
        Sample {
            cases: self.counts[self.counts.len() - 2] as u64,
            values: self.values,
            cleared_at: self.cleared_at,
        }
    }
}
