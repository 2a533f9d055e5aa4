//! Adaptive integration of one phase: chooses the method and the tolerances, and changes them on the way.

use super::{
    Phase, Run, Step,
    landmarks::landmarks,
    solver::{Ending, Field, Next, Stretch},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Message, msg},
    },
    expr::tape::Stage,
    model::Evaluator,
};

/// A state is followed to relative accuracy down to this share of its size at the last restart.
const DEPTH: f64 = 1e-6;
/// Between waves infection can fall this low and still decide when the next wave comes.
const DEEPEST: f64 = 1e-270;
const STIFFNESS_TEST_INTERVAL: usize = 100;
/// Tape operations times steps after which a run is given up: some seconds of work.
const WORK_LIMIT: usize = 200_000_000;

pub struct Adaptive<'a> {
    run: &'a Run<'a>,
    relative: f64,
    stiff: bool,
    follows_troughs: bool,
    steps: usize,
    step_limit: usize,
}

impl<'a> Adaptive<'a> {
    pub fn new(run: &'a Run<'a>, relative: f64, effort: f64) -> Self {
        let cost = 100 + run.rates.system.tape.code(Stage::State).len();
        Self {
            run,
            relative,
            stiff: false,
            follows_troughs: true,
            steps: 0,
            step_limit: (effort * (WORK_LIMIT / cost) as f64).max(5000.0) as usize,
        }
    }

    /// The size of each state below which only its absolute error is controlled.
    fn floors(&self, state: &[f64]) -> Vec<f64> {
        let infected = &self.run.model().infected;
        let smallest = |values: &mut dyn Iterator<Item = f64>| {
            values.filter(|value| *value > 0.0).reduce(f64::min)
        };
        let ordinary = DEPTH
            * smallest(&mut self.run.start.iter().copied())
                .map_or(1.0, |size| size.clamp(1e-12, 1.0));
        let mut floors = vec![ordinary; state.len()];
        if self.follows_troughs {
            let seed = smallest(
                &mut infected
                    .iter()
                    .map(|compartment| state[*compartment])
                    .filter(|value| *value > DEEPEST),
            )
            .unwrap_or(1.0);
            for compartment in infected.iter().copied() {
                let size = if state[compartment] > 0.0 {
                    state[compartment]
                } else {
                    seed
                };
                floors[compartment] = (DEPTH * size).clamp(DEEPEST, ordinary);
            }
        }
        floors
    }

    pub fn advance(
        &mut self,
        rates: &Evaluator<'a>,
        phase: &Phase,
        state: &mut [f64],
        watch: &mut dyn FnMut(&Step<'_>) -> Result<()>,
    ) -> Result<()> {
        let (field, stops) = (Field::new(rates), landmarks(rates, phase.from, phase.until));
        let (mut time, mut first_step) = (phase.from, 1e-4 * (phase.until - phase.from));
        let mut failed_at = None;
        while time < phase.until {
            let floors = self.floors(state);
            let absolute: Vec<f64> = floors.iter().map(|floor| floor * self.relative).collect();
            let mut sunk_below: Vec<(usize, f64)> = self
                .run
                .model()
                .infected
                .iter()
                .map(|compartment| (*compartment, floors[*compartment]))
                .collect();
            sunk_below.retain(|(compartment, floor)| {
                self.follows_troughs && *floor > DEEPEST && state[*compartment] >= 0.0
            });
            let mut previous = state.to_vec();
            let stretch = Stretch {
                stiff: self.stiff,
                relative: self.relative,
                absolute: &absolute,
                first_step: first_step.min(0.1 / field.fastest_rate(time, state)),
                stops: &stops,
            };
            let ending = stretch.solve(&field, &mut time, state, &mut |step| {
                watch(step)?;
                self.steps += 1;
                if self.steps > self.step_limit {
                    return Err(self.failure(
                        step.to,
                        msg!("cause.too_many_steps", limit = self.step_limit),
                    ));
                }
                first_step = (step.to - step.from).max(1e-12);
                let turns_stiff = !self.stiff
                    && self.steps.is_multiple_of(STIFFNESS_TEST_INTERVAL)
                    && self.is_stiff(&field, step);
                self.stiff |= turns_stiff;
                let has_sunk = sunk_below.iter().any(|(compartment, floor)| {
                    (f64::MIN_POSITIVE..floor.min(previous[*compartment]))
                        .contains(&step.state[*compartment])
                });
                let has_soared = self.stiff
                    && sunk_below.iter().any(|(compartment, floor)| {
                        *floor < 1e-20 && step.state[*compartment] > 1e18 * floor
                    });
                previous.copy_from_slice(step.state);
                Ok(if turns_stiff || has_sunk || has_soared {
                    Next::Pause
                } else {
                    Next::Continue
                })
            })?;
            state.iter_mut().for_each(|value| *value = value.max(0.0));
            if ending == Ending::Failed {
                // Each failure changes something: the method, the origin of the solver's clock, and last the tolerance.
                let is_stuck = self.stiff
                    && failed_at.is_some_and(|earlier| time - earlier <= 1e-9 * phase.until);
                if is_stuck && !self.follows_troughs {
                    return Err(self.cause_of_failure(rates.clone(), time, state));
                }
                self.follows_troughs &= !is_stuck;
                (self.stiff, failed_at) = (true, Some(time));
                self.steps += 100;
            }
        }
        Ok(())
    }

    /// The step is held down by stability, and enough of the run is left to pay for the implicit method's matrices.
    fn is_stiff(&self, field: &Field<'_>, step: &Step<'_>) -> bool {
        let length = step.to - step.from;
        let steps_left = (self.run.end - step.to) / length;
        let threshold = if steps_left > 1e6 { 0.05 } else { 1.0 };
        steps_left > 1500.0 + 20.0 * step.state.len() as f64
            && length * field.fastest_rate(step.to, step.state) > threshold
    }

    fn failure(&self, time: f64, cause: Message) -> Error {
        self.run.scenario.clock.place.error(
            msg!("error.solver", time = time, cause = cause),
            msg!("hint.solver"),
        )
    }

    /// A rate that is undefined just ahead says more than the solver's own complaint.
    fn cause_of_failure(&self, mut rates: Evaluator<'_>, time: f64, state: &[f64]) -> Error {
        rates.set_time(time);
        rates.load(state.iter().copied());
        let changes: Vec<f64> = rates.changes().collect();
        for ahead in [0.0, 1e-9, 1e-6].map(|share| share * self.run.end) {
            rates.set_time(time + ahead);
            rates.load(
                state
                    .iter()
                    .zip(&changes)
                    .map(|(value, change)| (value + ahead * change).max(0.0)),
            );
            if let Err(error) = rates.check(f64::INFINITY, || msg!("when.at", time = time)) {
                return error;
            }
        }
        let names = &self.run.model().names;
        let fastest = (0..names.len())
            .max_by(|a, b| changes[*a].abs().total_cmp(&changes[*b].abs()))
            .unwrap_or(0);
        self.failure(
            time,
            msg!(
                "cause.too_fast",
                name = &names[fastest],
                value = state[fastest]
            ),
        )
    }
}

/// Where a system came to rest, as far as the solver got.
pub struct Settled {
    /// The compartments at the end.
    pub state: Vec<f64>,
    /// The largest value that each had on the way.
    pub largest: Vec<f64>,
}

/// Runs the system with time frozen and the `held` compartments fixed, until nothing changes.
pub fn come_to_rest(rates: &Evaluator<'_>, held: &[usize], start: &[f64]) -> Settled {
    let (state, largest) = settle(rates, held, start);
    Settled { state, largest }
}

/// Where the system comes to rest with time frozen and the `held` compartments fixed,
/// as far as the solver gets, with the largest value that each state had on the way.
#[deprecated = "scaffolding: use come_to_rest"]
pub fn settle(rates: &Evaluator<'_>, held: &[usize], start: &[f64]) -> (Vec<f64>, Vec<f64>) {
    const STEP_LIMIT: usize = 5000;
    let field = Field::frozen(rates, held);
    let mut state: Vec<f64> = start.iter().copied().chain([0.0]).collect();
    let mut largest = state.clone();
    let fastest = field.fastest_rate(0.0, &state).max(1e-6);
    let floor = 1e-14
        * start
            .iter()
            .copied()
            .filter(|value| *value > 0.0)
            .fold(1.0, f64::min)
            .max(1e-12);
    // Longer steps than these would lose conserved totals to rounding.
    let stops = [(1e13 / fastest).min(1e11)];
    // What is dying out need not be followed far below the share at which it counts as gone.
    let absolute: Vec<f64> = state.iter().map(|value| floor.max(1e-10 * value)).collect();
    let stretch = Stretch {
        stiff: true,
        relative: 1e-7,
        absolute: &absolute,
        first_step: 1e-3 / fastest,
        stops: &stops,
    };
    let (mut steps, mut previous) = (0, state.clone());
    // However this ends, the caller checks whether the state is at rest.
    let _ = stretch.solve(&field, &mut 0.0, &mut state, &mut |step| {
        largest
            .iter_mut()
            .zip(step.state)
            .for_each(|(largest, value)| *largest = largest.max(*value));
        steps += 1;
        // Once a long step changes nothing, the solver would only chase its own rounding.
        let is_still = |at: usize| {
            (step.state[at] - previous[at]).abs() <= 1e-11 * previous[at].abs()
                || step.state[at].abs() <= absolute[at]
        };
        let is_at_rest = (step.to - step.from) * fastest > 10.0 && (0..start.len()).all(is_still);
        previous.copy_from_slice(step.state);
        Ok(if steps < STEP_LIMIT && !is_at_rest {
            Next::Continue
        } else {
            Next::Pause
        })
    });
    state.pop();
    held.iter()
        .for_each(|compartment| state[*compartment] = start[*compartment]);
    (state, largest)
}
