//! A handle shared by long work and whoever waits for it.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
};

use crate::base::diagnostic::{Error, Result};

#[derive(Clone, Debug, Default)]
pub struct Progress {
    cancelled: Arc<AtomicBool>,
    /// Units of work done, and expected.
    counts: Arc<[AtomicU64; 2]>,
}

impl Progress {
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
        self.counts[0].store(0, Relaxed);
        self.counts[1].store(units, Relaxed);
    }

    pub fn advance(&self, units: u64) {
        self.counts[0].fetch_add(units, Relaxed);
    }

    /// For a part of the work: it is cancelled with the whole, but does not count towards it.
    pub fn silent(&self) -> Self {
        Self {
            cancelled: Arc::clone(&self.cancelled),
            counts: Arc::default(),
        }
    }

    pub fn share(&self) -> f64 {
        (self.counts[0].load(Relaxed) as f64 / self.counts[1].load(Relaxed).max(1) as f64).min(1.0)
    }
}
