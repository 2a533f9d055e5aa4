//! A handle shared by long work and whoever waits for it.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
};

use crate::diagnostic::{Error, Result};

#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    thousandths: AtomicU32,
}

impl Progress {
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Fails once the work has been cancelled.
    pub fn check(&self) -> Result<()> {
        if self.0.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Says what share is done, and fails once the work has been cancelled.
    pub fn report(&self, share: f64) -> Result<()> {
        self.0.thousandths.store((share.clamp(0.0, 1.0) * 1000.0) as u32, Relaxed);
        self.check()
    }

    pub fn share(&self) -> f64 {
        f64::from(self.0.thousandths.load(Relaxed)) / 1000.0
    }
}
