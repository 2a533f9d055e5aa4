//! A handle shared by long work and whoever waits for it.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
};

use crate::base::diagnostic::{Error, Result};

/// How far some work has come, and whether it should stop. Clones share both.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    cancelled: Arc<AtomicBool>,
    units: Arc<Units>,
}

/// The work chooses its own units: runs, draws or steps.
#[derive(Debug, Default)]
struct Units {
    done: AtomicU64,
    expected: AtomicU64,
}

impl Progress {
    /// Asks the work to stop at its next check.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Fails once the work has been cancelled.
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Starts counting towards this many units of work.
    pub fn expect(&self, units: u64) {
        self.units.done.store(0, Relaxed);
        self.units.expected.store(units, Relaxed);
    }

    /// Counts this many more units as done.
    pub fn advance(&self, units: u64) {
        self.units.done.fetch_add(units, Relaxed);
    }

    /// For a part of the work: it is cancelled with the whole, but does not count towards it.
    pub fn silent(&self) -> Self {
        Self {
            cancelled: Arc::clone(&self.cancelled),
            units: Arc::default(),
        }
    }

    /// How much is done, from 0 to 1.
    pub fn share(&self) -> f64 {
        let done = self.units.done.load(Relaxed);
        let expected = self.units.expected.load(Relaxed).max(1);
        (done as f64 / expected as f64).min(1.0)
    }
}
