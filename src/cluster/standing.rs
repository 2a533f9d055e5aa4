//! How far a job has come.

use super::{job::Job, slurm::Activity};
use crate::base::diagnostic::Error;

/// A job at one moment.
pub struct Standing {
    pub job: Job,
    /// How many parts have yet to be made.
    pub missing: usize,
    /// How many tasks are running. A process outside Slurm counts as one.
    pub running: usize,
    /// How many tasks wait in Slurm's queue.
    pub queued: usize,
    /// Why Slurm did not answer, if it did not. Then no tasks are counted.
    pub slurm_error: Option<Error>,
}

/// A job's standing in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Every part is there.
    Complete,
    /// Parts are missing, and Slurm does not say whether they are being made.
    Unknown,
    Running,
    Queued,
    /// Parts are missing, and nothing is making them.
    Incomplete,
}

impl Standing {
    /// Asks Slurm and then counts the parts, so that a task that ends meanwhile is not overlooked.
    pub fn of(job: Job) -> Self {
        let mut running = 0;
        let mut queued = 0;

        let active = job.active();
        if let Ok(tasks) = &active {
            for activity in tasks.values() {
                match activity {
                    Activity::Running => running += 1,
                    Activity::Queued => queued += 1,
                }
            }
            if job.is_claimed() {
                running += 1;
            }
        }

        Self {
            missing: job.missing().len(),
            running,
            queued,
            slurm_error: active.err(),
            job,
        }
    }

    /// How many parts there are in all.
    pub fn parts(&self) -> usize {
        self.job.plan.part_count() as usize
    }

    /// How many parts are finished.
    pub fn done(&self) -> usize {
        self.parts() - self.missing
    }

    /// The standing in one word.
    pub fn state(&self) -> State {
        if self.missing == 0 {
            State::Complete
        } else if self.slurm_error.is_some() {
            State::Unknown
        } else if self.running > 0 {
            State::Running
        } else if self.queued > 0 {
            State::Queued
        } else {
            State::Incomplete
        }
    }
}
