//! How much to simulate, and by which method.

use crate::simulate::stochastic::{Cost, Sampler};

/// Runs that the user did not count come in multiples of this, up to [`MOST_RUNS`].
const FEWEST_RUNS: f64 = 50.0;
const MOST_RUNS: f64 = 1000.0;

/// If the fewest runs cost this many times the work allowed, speed outweighs exactness. This and
/// the next two are rules of thumb.
const HURRIED_OVERRUN: f64 = 2.0;

/// Leaping must then be this many times cheaper than the exact method to replace it.
const LEAPING_GAIN: f64 = 3.0;

/// If the fewest runs still cost this many times the work allowed, none is made.
const HOPELESS_OVERRUN: f64 = 10.0;

/// How many runs to simulate.
#[derive(Clone, Copy, Debug)]
pub enum Runs {
    /// The branching process answers alone.
    None,
    Exactly(u64),
    /// As many as this much work allows, counted in exact events.
    Within(f64),
}

/// What is to be simulated beside the branching process.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub runs: Runs,
    /// Without one, it is chosen from the cost of a run.
    pub sampler: Option<Sampler>,
    pub seed: u64,
    /// The cases from which an outbreak is major. Without this, the size of the epidemic decides.
    pub major_from: Option<u64>,
}

impl Request {
    /// Leaves the method and the size of a major outbreak to be chosen.
    pub fn new(runs: Runs, seed: u64) -> Self {
        Self {
            runs,
            sampler: None,
            seed,
            major_from: None,
        }
    }

    /// The method that was asked for, or else the one that suits the cost of a run.
    pub(super) fn choose_sampler(&self, cost: &Cost) -> Sampler {
        if let Some(sampler) = self.sampler {
            return sampler;
        }

        let usual = cost.choice();
        let Runs::Within(work) = self.runs else {
            return usual;
        };

        let is_hurried = FEWEST_RUNS * cost.work(usual) > HURRIED_OVERRUN * work;
        let is_leaping_cheap = LEAPING_GAIN * cost.work(Sampler::Leap) < cost.work(Sampler::Exact);
        if is_hurried && is_leaping_cheap {
            Sampler::Leap
        } else {
            usual
        }
    }
}

/// How many runs the work allows. `None` if even the fewest would take far too long.
pub(super) fn affordable_runs(work: f64, work_per_run: f64) -> Option<u64> {
    if work_per_run * FEWEST_RUNS > HOPELESS_OVERRUN * work {
        return None;
    }

    let runs = (work / work_per_run / FEWEST_RUNS).floor() * FEWEST_RUNS;
    Some(runs.clamp(FEWEST_RUNS, MOST_RUNS) as u64)
}
