//! What a stochastic run will cost, judged from the deterministic one, and so which method to use.
//!
//! A run has `∫ a(t) dt` events on average, where `a` is the sum of all rates. The integral is
//! taken over evenly spaced points of the deterministic run.

use std::{iter::Peekable, slice};

use super::{
    process::Process,
    sampler::Sampler,
    stride::{Stride, leap_cost},
};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    model::Evaluator,
    simulate::{method::Method, phase::Phase, times::even_times, trajectory::Trajectory},
};

/// Up to this many events a run, the exact method takes some milliseconds.
const EXACT_UP_TO: f64 = 2e6;

/// Leaping is approximate, so it is chosen only if it is at least this many times as fast.
const LEAST_SPEED_UP: f64 = 2.0;

/// The intervals into which the run is cut for the integral.
const INTERVALS: usize = 200;

/// A cost needs few digits, and is not worth waiting for.
const ROUGH: Method = Method::Adaptive {
    relative: 1e-4,
    effort: 0.2,
};

/// Estimates for one run of a process.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// The events in a run.
    pub events: f64,
    /// The work of a run by leaps, counted in leaps.
    pub leaps: f64,
    /// A run by leaps, counted in exact events of the same cost.
    leaping_work: f64,
    /// The most events in a unit of time.
    pub highest_rate: f64,
}

impl Cost {
    /// The cost of a process. Points at which its rates cannot be computed count as nothing.
    pub fn of(process: &Process<'_>, progress: &Progress) -> Self {
        let Process { run, events, .. } = process;
        let times = even_times(run.end, INTERVALS);
        let length = run.end / times.len() as f64;
        let trajectory = run.trajectory(ROUGH, times.clone(), progress);

        let mut cost = Self::default();
        let mut evaluator = run.rates.clone();
        let mut phases = run.phases.iter().peekable();
        let mut rates = Vec::new();
        let mut stride = Stride::default();

        for (row, time) in times.into_iter().enumerate() {
            // Whole numbers can avoid a fault that the equations run into, and then the start must
            // do as a guide.
            let counts = match &trajectory {
                Ok(trajectory) => counts_at(trajectory, row),
                Err(_) => process.start.clone(),
            };

            let has_rates = begin_phases(&mut phases, time, &mut evaluator).is_ok()
                && events
                    .rates(&mut evaluator, time, &counts, &mut rates)
                    .is_ok();
            if has_rates {
                stride.measure(events, &counts, &rates);
                cost.add(length, &stride, leap_cost(events));
            }
        }
        cost
    }

    /// The method to use when none was asked for.
    ///
    /// The choice does not depend on the number of runs, so that one run can be repeated alone.
    pub fn choice(&self) -> Sampler {
        if self.events <= EXACT_UP_TO || self.leaping_work > self.events / LEAST_SPEED_UP {
            Sampler::Exact
        } else {
            Sampler::Leap
        }
    }

    /// The work of one run, in exact events.
    pub fn work(&self, sampler: Sampler) -> f64 {
        match sampler {
            Sampler::Leap => self.leaping_work,
            Sampler::Exact | Sampler::Chain { .. } => self.events,
        }
    }

    /// Adds a `length` of time throughout which the process has this stride.
    fn add(&mut self, length: f64, stride: &Stride, leap_cost: f64) {
        let rate = stride.total_rate();
        self.events += length * rate;
        self.highest_rate = self.highest_rate.max(rate);

        // Leaping takes exact events wherever those are cheaper.
        let work = length * rate.min(leap_cost / stride.usual_length());
        self.leaping_work += work;
        self.leaps += work / leap_cost;
    }
}

/// One row of a deterministic run, in whole numbers.
fn counts_at(trajectory: &Trajectory, row: usize) -> Vec<i64> {
    let columns = trajectory.columns.iter();
    columns.map(|column| column[row].round() as i64).collect()
}

/// Applies the settings of the phases that have begun by this time.
fn begin_phases(
    phases: &mut Peekable<slice::Iter<'_, Phase>>,
    time: f64,
    evaluator: &mut Evaluator<'_>,
) -> Result<()> {
    while let Some(phase) = phases.next_if(|phase| phase.from <= time) {
        phase.apply_settings(evaluator)?;
    }
    Ok(())
}
