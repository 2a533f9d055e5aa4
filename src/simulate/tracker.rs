//! Reads a run's outcome off the solver's own steps, so that it does not depend on the output step.

use super::{
    outcome::{Outcome, Peak},
    run::Run,
    step::Step,
};
use crate::model::{Compartment, Evaluator};

/// Infection is present while at least one whole individual has it.
const PRESENT: f64 = 1.0;

/// Far enough below one individual that chance would have ended transmission.
const FADED: f64 = 0.1;

/// A wave is searched for its summit only if it passes this share of the peak so far. As a rule of
/// thumb, a lower one cannot beat that peak within one step.
const CONTENDER: f64 = 0.5;

/// A step shorter than this share of the run only shows a phase's first state.
const INSTANT: f64 = 1e-12;

/// A condition can hold a curve level at its peak. The peak is then where that began, and a later
/// point must be higher by this share to replace it.
const HELD_LEVEL: f64 = 1e-9;

/// The share of its bracket that a golden-section search drops in each round: 2 − φ.
const GOLDEN_INSET: f64 = 0.382;

/// Rounds of that search. They narrow the bracket to under a millionth of the step.
const SEARCH_ROUNDS: usize = 30;

/// A rule of thumb: a curve has levelled off if it ends above this share of its peak, and its last
/// slope, kept up for a whole run, would move it by less than [`LEVEL_DRIFT`] of the peak.
const LEVEL_HEIGHT: f64 = 0.995;

/// See [`LEVEL_HEIGHT`].
const LEVEL_DRIFT: f64 = 0.02;

/// Follows the number infected through a run.
pub struct Tracker<'a> {
    run: &'a Run<'a>,
    /// The compartments of infected people.
    people: Vec<Compartment>,
    /// The most people infected so far.
    peak: Peak,
    /// The state at that peak.
    at_peak: Vec<f64>,
    /// The number of infected people at the end of the last step.
    value: f64,
    /// How fast it was changing then.
    slope: f64,
    presence: Presence,
}

impl<'a> Tracker<'a> {
    /// A tracker that has seen no step yet.
    pub fn new(run: &'a Run<'a>) -> Self {
        Self {
            run,
            people: run.model().infected_people(),
            peak: Peak::default(),
            at_peak: Vec::new(),
            value: 0.0,
            slope: 0.0,
            presence: Presence::NotYet,
        }
    }

    /// Takes in the next step. `rates` must be loaded with the step's last state.
    pub fn step(&mut self, rates: &Evaluator<'_>, step: &Step<'_>) {
        let value = total(&self.people, step.state);
        let is_instant = step.length() <= INSTANT * self.run.end;

        // A derivative of fractional order is not the slope of the curve.
        let slope: f64 = if !self.run.is_fractional() {
            self.people.iter().map(|&at| rates.derivative(at)).sum()
        } else if is_instant {
            0.0
        } else {
            (value - self.value) / step.length()
        };
        self.value = value;

        // A curve that rose before the step and does not after it has a summit inside the step.
        let has_turned = self.slope > 0.0 && slope <= 0.0;
        if has_turned && value > CONTENDER * self.peak.value {
            let mut state = step.state.to_vec();
            let summit = self.highest_within(step, &mut state);
            self.offer(summit, &state);
        }
        self.slope = slope;

        // The step's end may be higher still.
        let time = if is_instant { step.from } else { step.to };
        self.offer(Peak { value, time }, step.state);

        let infected = total(&self.run.model().infected, step.state);
        self.presence = self.presence.after(infected, step.to);
    }

    /// The outcome of a run that ended in this state.
    pub fn finish(self, state: &[f64]) -> Outcome {
        let model = self.run.model();
        let infected = total(&self.people, state);
        let peak = self.peak.unless_level(infected, self.run.end);

        let ends_high = infected > LEVEL_HEIGHT * peak.value;
        let ends_flat = (self.slope * self.run.end).abs() < LEVEL_DRIFT * peak.value;
        let comeback_after = match self.presence {
            Presence::Back { faded_at } => Some(faded_at),
            Presence::NotYet | Presence::Established | Presence::Faded { .. } => None,
        };

        Outcome {
            cases: model.cases.is_some().then(|| state[model.size()]),
            peak: (!self.people.is_empty()).then_some(peak),
            levels_off: peak.time > 0.0 && ends_high && ends_flat,
            at_peak: self.at_peak,
            last: state[..model.size()].to_vec(),
            comeback_after,
        }
    }

    /// Keeps the candidate, with its state, if it is higher than the peak so far.
    fn offer(&mut self, candidate: Peak, state: &[f64]) {
        let may_be_held = !self.run.rates.system.state_switches.is_empty();
        let lead = if may_be_held { HELD_LEVEL } else { 0.0 };

        if candidate.value > self.peak.value * (1.0 + lead) {
            self.peak = candidate;
            state.clone_into(&mut self.at_peak);
        }
    }

    /// Finds the summit inside a step by golden-section search, and leaves its state in `state`.
    fn highest_within(&self, step: &Step<'_>, state: &mut [f64]) -> Peak {
        let mut infected_at = |time: f64| {
            (step.between)(time, state);
            total(&self.people, state)
        };

        let mut early = step.from;
        let mut late = step.to;
        for _ in 0..SEARCH_ROUNDS {
            let inset = GOLDEN_INSET * (late - early);
            if infected_at(early + inset) < infected_at(late - inset) {
                early += inset;
            } else {
                late -= inset;
            }
        }

        Peak {
            value: infected_at(early),
            time: early,
        }
    }
}

/// The story of infection so far, in hosts and mosquitoes together.
///
/// The equations let a fraction of an individual start a new wave, which could not really happen.
#[derive(Clone, Copy)]
enum Presence {
    /// No whole individual has been infected.
    NotYet,
    /// One has, and infection has not faded since.
    Established,
    /// Infection has faded, for the first time at `at`.
    Faded { at: f64 },
    /// It has come back after fading.
    Back { faded_at: f64 },
}

impl Presence {
    /// The story once `infected` individuals have been seen at `time`.
    fn after(self, infected: f64, time: f64) -> Self {
        match self {
            Self::NotYet if infected >= PRESENT => Self::Established,
            Self::Established if infected < FADED => Self::Faded { at: time },
            Self::Faded { at } if infected >= PRESENT => Self::Back { faded_at: at },
            unchanged => unchanged,
        }
    }
}

/// The sum of these compartments, with a dip below zero counted as none.
fn total(compartments: &[Compartment], state: &[f64]) -> f64 {
    compartments.iter().map(|&at| state[at].max(0.0)).sum()
}
