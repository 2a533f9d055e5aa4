//! One run in progress: its counts, its random stream and what is recorded of it.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rand_chacha::ChaCha8Rng;
use rand_distr::Binomial;

use super::{
    events::{EXTRA_COUNTS, Jump},
    process::Process,
    record::{Record, Sample},
};
use crate::{
    base::progress::Progress,
    model::Model,
    simulate::{phase::Move, times::just_after},
};

/// A fast source of random numbers, which gives the same ones on every machine.
pub type Stream = Xoshiro256PlusPlus;

/// The state of a run, which a sampler moves on.
pub struct Path<'a> {
    pub time: f64,
    /// The compartments, the cumulative cases and the outside.
    pub counts: Vec<i64>,
    /// Decides all that happens in the run.
    pub random: Stream,
    /// For rows that fall inside a leap, so that the output step cannot change the run.
    pub bridge: Stream,
    /// Events, steps or leaps so far.
    pub work: u64,
    pub progress: &'a Progress,
    model: &'a Model,
    record: &'a Record,
    /// How many rows have been written.
    rows: usize,
    /// Their values, row after row.
    values: Vec<u64>,
    /// Since when nobody has been infected.
    cleared_at: Option<f64>,
}

impl<'a> Path<'a> {
    /// Run number `index` of a seed, at time 0.
    pub fn new(
        process: &'a Process<'a>,
        record: &'a Record,
        seed: u64,
        index: u64,
        progress: &'a Progress,
    ) -> Self {
        // ChaCha has a stream for each number, so a run's seeds depend on no other run.
        let mut seeds = ChaCha8Rng::seed_from_u64(seed);
        seeds.set_stream(index);
        let random = Stream::from_rng(&mut seeds);
        let bridge = Stream::from_rng(&mut seeds);

        Self {
            time: 0.0,
            counts: [process.start.as_slice(), &[0; EXTRA_COUNTS]].concat(),
            random,
            bridge,
            work: 0,
            progress,
            model: process.run.model(),
            record,
            rows: 0,
            values: Vec::with_capacity(record.cells()),
            cleared_at: None,
        }
    }

    /// Makes a jump this many times.
    #[inline]
    pub fn jump(&mut self, jump: Jump, times: i64) {
        let cases = self.cases_index();
        self.counts[jump.from] -= times;
        self.counts[jump.to] += times;
        self.counts[cases] += jump.cases * times;
    }

    /// Moves each individual of a compartment with the pulse's fraction as its chance. Of those who
    /// arrive, a part of one is its chance of arriving.
    pub fn pulse(&mut self, pulse: Move) {
        let moved = match pulse {
            Move::Share { from, fraction, .. } => {
                binomial(&mut self.random, self.counts[from], fraction)
            }
            Move::Arrival { amount, .. } => {
                amount as i64 + binomial(&mut self.random, 1, amount.fract())
            }
        };
        self.jump(Jump::of_pulse(pulse, self.model), moved);
    }

    /// Sets the outside's count back to zero. It means nothing, and leaps could make it overflow.
    #[inline]
    pub fn forget_outside(&mut self) {
        let outside = self.counts.len() - 1;
        self.counts[outside] = 0;
    }

    /// Must be called whenever infection may have ended, or begun again.
    pub fn note_infection(&mut self) {
        let is_clear = self.model.infected.iter().all(|&at| self.counts[at] == 0);
        if !is_clear {
            self.cleared_at = None;
        } else if self.cleared_at.is_none() {
            self.cleared_at = Some(self.time);
        }
    }

    /// Whether nothing that is recorded can change any more.
    #[inline]
    pub fn is_over(&self) -> bool {
        self.record.ends_when_clear && self.cleared_at.is_some()
    }

    /// When the next row is due, or infinity after the last.
    ///
    /// A row is taken a hair late, so that it shows the state after a pulse at its time.
    #[inline]
    pub fn next_row(&self) -> f64 {
        match self.record.times.get(self.rows) {
            Some(&time) => just_after(time),
            None => f64::INFINITY,
        }
    }

    /// Writes the next row from the counts as they are.
    pub fn write_row(&mut self) {
        for column in &self.record.columns {
            let total = column.iter().map(|&at| self.counts[at] as u64).sum();
            self.values.push(total);
        }
        self.rows += 1;
    }

    /// Moves the clock on with the counts as they are, and writes the rows that it passes.
    pub fn wait_until(&mut self, time: f64) {
        while self.next_row() < time {
            self.write_row();
        }
        self.time = time;
    }

    /// Ends the run. The rows that are left show its last counts.
    pub fn finish(mut self) -> Sample {
        self.wait_until(f64::MAX);
        Sample {
            cases: self.counts[self.cases_index()] as u64,
            values: self.values,
            cleared_at: self.cleared_at,
        }
    }

    /// Where the cumulative cases stand among the counts.
    #[inline]
    fn cases_index(&self) -> usize {
        self.counts.len() - EXTRA_COUNTS
    }
}

/// Draws how many of `count` individuals are chosen, if each is with this chance.
pub fn binomial(random: &mut Stream, count: i64, chance: f64) -> i64 {
    if count == 0 {
        return 0;
    }

    match Binomial::new(count as u64, chance.clamp(0.0, 1.0)) {
        Ok(distribution) => random.sample(distribution) as i64,
        Err(_) => 0,
    }
}
