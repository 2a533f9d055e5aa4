//! The course that a seasonal model repeats without infection.

use super::slices::Slices;
use crate::{
    analysis::{
        disease_free::without_infection,
        lagged::{lags_agree, with_past},
        linear::Matrix,
        sides::sides,
        space::Space,
    },
    base::text::{Message, msg},
    model::{Compartment, Evaluator, Model},
};

/// A compartment is measured against at least this share of its population.
pub const SMALLEST_SIZE: f64 = 1e-4;

/// What never passes this share of its population has died out.
pub const DIED_OUT: f64 = 1e-10;

/// A delay has no part in the orbit if over a period it would move no compartment by this share.
const UNMOVED: f64 = 1e-5;

/// That is tested in about this many slices.
const PROBES: usize = 64;

/// One period of the model without infection.
#[derive(Clone, Debug)]
pub struct Orbit {
    pub slices: Slices,
    /// The state at time 0, and after every period.
    pub start: Vec<f64>,
    /// The state in the middle of each slice of the period.
    pub states: Vec<Vec<f64>>,
    /// What one period makes of a small change in the uninfected compartments. It has no rows in a
    /// large model.
    pub monodromy: Matrix,
    /// Whether the people had to be held at their number, since they grow or shrink without end.
    pub is_held: bool,
}

/// Why no orbit was found.
pub enum Failure {
    /// The slices are too long for these rates.
    TooCoarse,
    /// Some rates are too fast to be followed step by step.
    TooFast,
    /// The model keeps growing, or cycles in a period of its own.
    Unsettled,
}

impl Orbit {
    /// An orbit that has only its start, and has yet to be settled.
    pub(super) fn starting(model: &Model, start: &[f64], slices: Slices, is_held: bool) -> Self {
        Self {
            start: without_infection(model, start),
            states: vec![start.to_vec(); slices.count()],
            monodromy: Matrix::zeros(0, 0),
            slices,
            is_held,
        }
    }

    pub fn period(&self) -> f64 {
        self.slices.period()
    }

    /// What a compartment holds at any time.
    pub fn value(&self, at: Compartment, time: f64) -> f64 {
        let (earlier, later, share) = self.slices.around(time);
        let from = self.states[earlier][at];
        from + share * (self.states[later][at] - from)
    }

    pub(super) fn clear_what_died_out(&mut self, space: &Space) {
        for (at, scale) in space.scales.iter().enumerate() {
            if self.states.iter().all(|state| state[at] < DIED_OUT * scale) {
                for state in self.states.iter_mut().chain([&mut self.start]) {
                    state[at] = 0.0;
                }
            }
        }
    }

    /// The orbit was found with the delays taken out, and with no eye for conditions on
    /// compartments. Fails, with the reason, where either matters.
    pub(super) fn check(&self, rates: &Evaluator<'_>, space: &Space) -> Result<(), Message> {
        let middles = self.slices.all().map(|slice| self.slices.middle(slice));
        if !lags_agree(rates, middles.map(|time| (time, time + self.period()))) {
            return Err(msg!("r0.delay_out_of_season"));
        }
        if self.crosses_threshold(rates) {
            return Err(msg!("r0.season_crosses"));
        }
        if self.is_moved_by_delays(&rates.sealed(), space) {
            return Err(msg!("r0.delayed_populations"));
        }
        Ok(())
    }

    fn crosses_threshold(&self, rates: &Evaluator<'_>) -> bool {
        if rates.system.state_switches.is_empty() {
            return false;
        }

        let mut rates = rates.clone();
        let mut all = self.slices.all().map(|slice| {
            rates.set_time(self.slices.middle(slice));
            sides(&mut rates, &self.states[slice])
        });

        let first = all.next();
        all.any(|own| Some(own) != first)
    }

    /// Whether the uninfected change at other rates when they read their true past.
    fn is_moved_by_delays(&self, rates: &Evaluator<'_>, space: &Space) -> bool {
        if !rates.system.has_delayed_compartments() {
            return false;
        }

        let uninfected = space.uninfected(rates.model());
        let mut plain = rates.clone();
        let mut delayed = with_past(rates);

        self.slices.sample(PROBES).into_iter().any(|slice| {
            let time = self.slices.middle(slice);
            let state = &self.states[slice];
            plain.set_time(time);
            plain.load(state.iter().copied());

            delayed.set_time(time);
            for lag in &delayed.system.lags {
                let then = time - delayed.register(lag.length);
                for &(at, register) in &lag.states {
                    delayed.put_register(register, self.value(at, then));
                }
            }
            delayed.load(state.iter().copied());

            uninfected.iter().any(|&at| {
                let gap = (delayed.derivative(at) - plain.derivative(at)).abs();
                gap * self.period() > UNMOVED * state[at].max(SMALLEST_SIZE * space.scales[at])
            })
        })
    }
}
