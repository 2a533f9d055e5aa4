//! Drawing one run of a process, phase by phase, with any sampler.

use super::{
    chain,
    cost::Cost,
    exact::{self, Exact},
    leap::{self, Leap},
    path::Path,
    process::Process,
    record::{Record, Sample},
    sampler::Sampler,
};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    simulate::method::check_fixed_step,
};

impl Process<'_> {
    /// Refuses, before any run, a method that would take hours.
    pub fn check(&self, sampler: Sampler, cost: &Cost) -> Result<()> {
        match sampler {
            Sampler::Exact if cost.events > exact::EVENT_LIMIT => {
                Err(exact::too_many_events(&self.run))
            }
            Sampler::Leap if cost.leaps > leap::STEP_LIMIT as f64 => {
                Err(leap::too_many_leaps(&self.run))
            }
            Sampler::Exact | Sampler::Leap => Ok(()),
            Sampler::Chain { dt } => check_fixed_step(dt, self.run.end),
        }
    }

    /// The chance of each flow's event in the chain's first step: its rate times `dt`.
    pub fn first_step(&self, dt: f64) -> Result<Vec<f64>> {
        let mut evaluator = self.run.rates.clone();
        self.run.phases[0].apply_settings(&mut evaluator)?;

        let mut rates = Vec::new();
        self.events
            .rates(&mut evaluator, 0.0, &self.start, &mut rates)?;
        Ok(rates.into_iter().map(|rate| rate * dt).collect())
    }

    /// Run number `index` of a seed.
    ///
    /// It is the same alone as in any ensemble, and whatever is recorded of it.
    pub fn sample(
        &self,
        sampler: Sampler,
        record: &Record,
        seed: u64,
        index: u64,
        progress: &Progress,
    ) -> Result<Sample> {
        let mut path = Path::new(self, record, seed, index, progress);
        let mut rates = self.run.rates.clone();

        for (phase, windows) in self.run.phases.iter().zip(&self.windows) {
            phase.apply_settings(&mut rates)?;
            for &pulse in &phase.moves {
                path.pulse(pulse);
            }
            path.note_infection();

            match sampler {
                Sampler::Exact => {
                    let mut exact = Exact::new(self, &rates);
                    for &until in windows {
                        exact.advance(&mut path, until)?;
                    }
                }
                Sampler::Leap => {
                    let mut leap = Leap::new(self, &rates);
                    for &until in windows {
                        leap.advance(&mut path, until)?;
                    }
                }
                // The chain computes its rates at every step, and so needs no windows.
                Sampler::Chain { dt } => {
                    chain::advance(self, rates.clone(), dt, &mut path, phase.until)?
                }
            }
        }
        Ok(path.finish())
    }
}
