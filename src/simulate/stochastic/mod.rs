//! The stochastic form of a model made of flows: each flow moves one individual at a time.

mod chain;
mod cost;
mod ensemble;
mod events;
mod exact;
pub mod forward;
mod leap;
mod path;
mod tally;
mod windows;

pub use cost::Cost;
pub use ensemble::Summary;
use events::Events;
use path::Path;
pub use path::{Record, Sample};
use serde::Serialize;
pub use tally::{Bin, Tally};

use super::{Run, check_fixed_step};
use crate::{
    base::{
        diagnostic::{Error, Result},
        progress::Progress,
        text::{Message, listing, msg},
    },
    model::Form,
    scenario::Scenario,
};

/// Above this a count is no longer exact as a floating-point number.
const LARGEST_COUNT: f64 = 9e15;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase", tag = "method")]
pub enum Sampler {
    Exact,
    Leap,
    #[serde(rename = "dtmc")]
    Chain {
        dt: f64,
    },
}

#[derive(Debug)]
pub struct Process<'a> {
    pub run: Run<'a>,
    events: Events,
    /// Whole individuals in each compartment.
    pub start: Vec<i64>,
    /// For each phase, the ends of the stretches of time within which rates change little.
    windows: Vec<Vec<f64>>,
    pub warnings: Vec<Message>,
}

/// Fails, with the reason, for a scenario that has no stochastic form.
pub fn check_form(scenario: &Scenario) -> Result<()> {
    let model = scenario.model();
    if model.form == Form::Equations {
        return Err(model.derivatives[0]
            .place
            .error(msg!("error.no_events"), msg!("hint.no_events")));
    }
    if scenario.is_in_shares() {
        return Err(scenario.initial[0].formula.place.error(
            msg!("error.shares_not_counts"),
            msg!("hint.shares_not_counts"),
        ));
    }
    Ok(())
}

impl<'a> Process<'a> {
    pub fn of(scenario: &'a Scenario) -> Result<Self> {
        check_form(scenario)?;
        let (run, model) = (Run::of(scenario)?, scenario.model());
        if let Some(compartment) = run.start.iter().position(|value| *value > LARGEST_COUNT) {
            return Err(too_many(&run, compartment));
        }
        let rounded: Vec<String> = (model.names.iter().zip(&run.start))
            .filter(|(_, value)| (*value - value.round()).abs() > 1e-3 * value.max(1e-6))
            .map(|(name, value)| format!("{name} = {}", value.round()))
            .collect();
        let events = Events::new(&scenario.system);
        Ok(Self {
            start: run.start.iter().map(|value| value.round() as i64).collect(),
            windows: windows::of(&run)?,
            warnings: (!rounded.is_empty())
                .then(|| msg!("warning.rounded_start", values = listing(rounded)))
                .into_iter()
                .collect(),
            events,
            run,
        })
    }

    /// Refuses, before any run, a method that would take hours.
    pub fn check(&self, sampler: Sampler, cost: &Cost) -> Result<()> {
        match sampler {
            Sampler::Chain { dt } => check_fixed_step(dt, self.run.end),
            Sampler::Exact if cost.events > exact::EVENT_LIMIT => {
                Err(exact::too_many_events(&self.run))
            }
            Sampler::Leap if cost.leaps > leap::STEP_LIMIT as f64 => {
                Err(leap::too_many_leaps(&self.run))
            }
            _ => Ok(()),
        }
    }

    /// The chance of each flow's event in the chain's first step.
    pub fn first_step(&self, dt: f64) -> Result<Vec<f64>> {
        let (mut evaluator, mut rates) = (self.run.rates.clone(), Vec::new());
        self.run.phases[0].apply_settings(&mut evaluator)?;
        self.events
            .rates(&mut evaluator, 0.0, &self.start, &mut rates)?;
        Ok(rates.into_iter().map(|rate| rate * dt).collect())
    }

    /// Run number `index` of a seed. It is the same alone as in any ensemble, and whatever is recorded of it.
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
            phase.moves.iter().for_each(|pulse| path.pulse(*pulse));
            path.note_infection();
            match sampler {
                Sampler::Exact => {
                    let mut exact = exact::Exact::new(self, &rates);
                    windows
                        .iter()
                        .try_for_each(|until| exact.advance(&mut path, *until))?;
                }
                Sampler::Leap => {
                    let mut leap = leap::Leap::new(self, &rates);
                    windows
                        .iter()
                        .try_for_each(|until| leap.advance(&mut path, *until))?;
                }
                Sampler::Chain { dt } => {
                    chain::advance(self, rates.clone(), dt, &mut path, phase.until)?
                }
            }
        }
        Ok(path.finish())
    }
}

fn too_many(run: &Run<'_>, compartment: usize) -> Error {
    let name = run
        .model()
        .names
        .get(compartment)
        .map_or("cumulative_cases", |name| name);
    run.scenario.refusal(
        msg!("error.count_too_large", name = name, limit = LARGEST_COUNT),
        msg!("hint.use_ode"),
    )
}

#[cfg(test)]
mod tests;
