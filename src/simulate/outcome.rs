//! What a run comes to. It is read off the solver's own steps, so it does not depend on the output step.

use serde::Serialize;

use super::{Run, Step};
use crate::model::{Compartment, Evaluator};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Peak {
    /// People infected at one time.
    pub value: f64,
    pub time: f64,
}

impl Peak {
    /// On a plateau, rounding would put the peak anywhere, so it is put at the end.
    pub fn unless_level(self, last: f64, end: f64) -> Self {
        if self.time > 0.0 && last >= self.value * (1.0 - 1e-7) {
            Self { time: end, ..self }
        } else {
            self
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outcome {
    pub cases: Option<f64>,
    pub peak: Option<Peak>,
    /// The number infected ends on a plateau at its highest, so the peak's time means little.
    pub levels_off: bool,
    /// The state, with the cumulative cases, when most were infected.
    pub at_peak: Vec<f64>,
    pub last: Vec<f64>,
    /// When infection, hosts and mosquitoes together, fell below one individual, if it came back later.
    pub comeback_after: Option<f64>,
}

pub struct Tracker<'a> {
    run: &'a Run<'a>,
    people: Vec<Compartment>,
    peak: Peak,
    at_peak: Vec<f64>,
    slope: f64,
    was_established: bool,
    faded_at: Option<f64>,
    came_back: bool,
}

fn total(compartments: &[Compartment], state: &[f64]) -> f64 {
    compartments
        .iter()
        .map(|compartment| state[*compartment].max(0.0))
        .sum()
}

impl<'a> Tracker<'a> {
    /// Far enough below one individual that chance would have ended transmission.
    const FADED: f64 = 0.1;

    pub fn new(run: &'a Run<'a>) -> Self {
        Self {
            run,
            people: run.model().infected_people(),
            peak: Peak::default(),
            at_peak: Vec::new(),
            slope: 0.0,
            was_established: false,
            faded_at: None,
            came_back: false,
        }
    }

    /// `rates` are loaded with the step's last state.
    pub fn step(&mut self, rates: &Evaluator<'_>, step: &Step<'_>) {
        let slope: f64 = self
            .people
            .iter()
            .map(|compartment| rates.derivative(*compartment))
            .sum();
        let value = total(&self.people, step.state);
        if self.slope > 0.0 && slope <= 0.0 && value > 0.5 * self.peak.value {
            let mut state = step.state.to_vec();
            self.offer(self.highest_within(step, &mut state), &state);
        }
        self.offer(
            Peak {
                value,
                time: if step.to - step.from <= 1e-12 * self.run.end {
                    step.from
                } else {
                    step.to
                },
            },
            step.state,
        );
        self.slope = slope;

        let infected = total(&self.run.model().infected, step.state);
        self.came_back |= infected >= 1.0 && self.faded_at.is_some();
        self.was_established |= infected >= 1.0;
        if self.was_established && infected < Self::FADED {
            self.faded_at.get_or_insert(step.to);
        }
    }

    fn offer(&mut self, candidate: Peak, state: &[f64]) {
        if candidate.value > self.peak.value {
            self.peak = candidate;
            state.clone_into(&mut self.at_peak);
        }
    }

    /// Golden-section search. It leaves the peak's state in `state`.
    fn highest_within(&self, step: &Step<'_>, state: &mut [f64]) -> Peak {
        let mut at = |time: f64| {
            (step.between)(time, state);
            Peak {
                value: total(&self.people, state),
                time,
            }
        };
        let (mut low, mut high) = (step.from, step.to);
        for _ in 0..30 {
            let inset = 0.382 * (high - low);
            if at(low + inset).value < at(high - inset).value {
                low += inset
            } else {
                high -= inset
            }
        }
        at(low)
    }

    pub fn finish(mut self, state: &[f64]) -> Outcome {
        let model = self.run.model();
        self.peak = self
            .peak
            .unless_level(total(&self.people, state), self.run.end);
        Outcome {
            cases: model.cases.as_ref().map(|_| state[model.size()]),
            peak: (!self.people.is_empty()).then_some(self.peak),
            levels_off: self.peak.time > 0.0
                && total(&self.people, state) > 0.995 * self.peak.value
                && (self.slope * self.run.end).abs() < 0.02 * self.peak.value,
            at_peak: self.at_peak,
            last: state[..model.size()].to_vec(),
            comeback_after: self.faded_at.filter(|_| self.came_back),
        }
    }
}
