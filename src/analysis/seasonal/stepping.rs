//! The orbit of a large model, by the classical Runge-Kutta method.
//!
//! People live for decades, and would take centuries to settle. So after each period the state
//! leaps ahead along the mean Jacobian J. A kind of change that fades at the rate r has
//! `1 / (exp(rT) - 1)` times its last change still to come in periods of length T. The leap takes
//! `1 / (rT)` for that, which is near enough for the rest to shrink several times over each time.

use super::orbit::{DIED_OUT, Failure, Orbit, SMALLEST_SIZE};
use crate::{
    analysis::{
        disease_free::UNBOUNDED,
        pattern::Pattern,
        space::Space,
        sparse::{Elimination, Sparse},
    },
    expr::tape::Stage,
    model::{Compartment, Evaluator},
};

/// The most periods that are run.
const MOST_PERIODS: usize = 60;

/// A state repeats if a period changes no compartment by more than this share.
const REPEATS: f64 = 1e-7;

/// A step may misplace a compartment by this share, as judged by a method of one order less.
const LARGEST_ERROR: f64 = 3e-4;

/// The most instructions that one period may run.
const MOST_WORK: usize = 1_000_000_000;

/// The Jacobian's mean is taken over about this many slices.
const JACOBIANS: usize = 6;

/// Nothing is taken to fade more slowly than by this share in a period. That leaves conserved
/// totals alone.
const DRAG: f64 = 1e-4;

/// A leap leaves at least this share of each compartment.
const LEAST_LEFT: f64 = 0.1;

/// Moves an orbit on from its start until it repeats.
pub fn settle(rates: &Evaluator<'_>, space: &Space, orbit: &mut Orbit) -> Result<(), Failure> {
    // Held at their number, all members of a population read each other.
    let pattern = match orbit.is_held {
        true => &Pattern::new(rates.system, &space.lumps),
        false => &*space.pattern,
    };
    let mut stepper = Stepper {
        rates: rates.clone(),
        space,
        moving: space.uninfected(rates.model()),
        steps: vec![1; orbit.slices.count()],
    };

    let mut before = f64::INFINITY;
    for _ in 0..MOST_PERIODS {
        let end = stepper.run(orbit)?;
        let changes = stepper
            .moving
            .iter()
            .map(|&at| (end[at] - orbit.start[at]).abs() / stepper.size(at, end[at]));
        let change = changes.fold(0.0, f64::max);
        if change <= REPEATS {
            return Ok(());
        }

        // A leap that made things worse is not repeated at once.
        let leap = (change < before).then(|| stepper.leap(pattern, orbit, &end));
        before = change;
        orbit.start = leap.flatten().unwrap_or(end);
        if orbit.start.iter().any(|value| *value > UNBOUNDED) {
            break;
        }
    }

    Err(Failure::Unsettled)
}

/// Runs the uninfected compartments.
struct Stepper<'a> {
    rates: Evaluator<'a>,
    space: &'a Space,
    moving: Vec<Compartment>,
    /// The steps in each half of each slice. They only ever grow in number, so that in the end
    /// every period is run in the same way.
    steps: Vec<usize>,
}

impl Stepper<'_> {
    /// Runs one period from the orbit's start, fills the orbit in, and gives the state at the end.
    fn run(&mut self, orbit: &mut Orbit) -> Result<Vec<f64>, Failure> {
        let per_step = 8 * self.rates.system.tape.code(Stage::State).len().max(1);
        let most_steps = MOST_WORK / per_step / orbit.slices.count();

        let mut state = orbit.start.clone();
        for slice in orbit.slices.all() {
            self.rates.set_time(orbit.slices.middle(slice));
            let half = orbit.slices.length(slice) / 2.0;

            (orbit.states[slice], state) = loop {
                let steps = self.steps[slice];
                if let Some(middle) = self.advance(&state, half, steps)
                    && let Some(end) = self.advance(&middle, half, steps)
                {
                    break (middle, end);
                }

                self.steps[slice] *= 2;
                if self.steps[slice] > most_steps {
                    return Err(Failure::TooFast);
                }
            };
        }
        Ok(state)
    }

    /// The state after a time, in so many steps. `None` if they are too long.
    fn advance(&mut self, from: &[f64], time: f64, steps: usize) -> Option<Vec<f64>> {
        let length = time / steps as f64;
        let mut state = from.to_vec();
        let mut first = self.changes(&state, 0.0, &[]);

        for _ in 0..steps {
            let second = self.changes(&state, length / 2.0, &first);
            let third = self.changes(&state, length / 2.0, &second);
            let fourth = self.changes(&state, length, &third);
            for (row, &at) in self.moving.iter().enumerate() {
                state[at] +=
                    length / 6.0 * (first[row] + 2.0 * (second[row] + third[row]) + fourth[row]);
            }

            // With the slope at the end in place of the fourth, the method is of third order.
            first = self.changes(&state, 0.0, &[]);
            for (row, &at) in self.moving.iter().enumerate() {
                let error = length / 6.0 * (first[row] - fourth[row]).abs();
                if !error.is_finite() || error > LARGEST_ERROR * self.size(at, state[at]) {
                    return None;
                }
                state[at] = state[at].max(0.0);
            }
        }
        Some(state)
    }

    /// The rates of change after going along some slopes for a time.
    fn changes(&mut self, state: &[f64], time: f64, slopes: &[f64]) -> Vec<f64> {
        let mut trial = state.to_vec();
        for (&at, slope) in self.moving.iter().zip(slopes) {
            trial[at] += time * slope;
        }

        self.rates.load(trial);
        self.moving
            .iter()
            .map(|&at| self.rates.derivative(at))
            .collect()
    }

    /// What a compartment's errors are measured against.
    fn size(&self, at: Compartment, value: f64) -> f64 {
        value.max(SMALLEST_SIZE * self.space.even_shares[at])
    }

    /// About where the state is after very many periods. `None` if something is growing.
    fn leap(&mut self, pattern: &Pattern, orbit: &Orbit, end: &[f64]) -> Option<Vec<f64>> {
        let mut present = self.moving.clone();
        present.retain(|&at| end[at] > 0.0);

        let mut matrix = Sparse::identity(present.len()).map(|_, _, _| DRAG);
        for part in 0..JACOBIANS {
            let (slice, ..) = orbit
                .slices
                .around(orbit.period() * part as f64 / JACOBIANS as f64);
            self.rates.set_time(orbit.slices.middle(slice));

            let jacobian = pattern.jacobian(&self.rates, &orbit.states[slice], &present);
            matrix = matrix.plus(
                -orbit.period() / JACOBIANS as f64,
                &jacobian.without_zeros(),
            );
        }

        let changes: Vec<f64> = present
            .iter()
            .map(|&at| end[at] - orbit.start[at])
            .collect();
        let leap = Elimination::new(&matrix).factors(&matrix)?.solve(&changes);

        // The whole leap is shortened, so that it keeps the totals.
        let mut share: f64 = 1.0;
        for (&at, change) in present.iter().zip(&leap) {
            if *change < -DIED_OUT * self.space.even_shares[at] {
                share = share.min((1.0 - LEAST_LEFT) * end[at] / -change);
            }
        }

        let mut state = end.to_vec();
        for (&at, change) in present.iter().zip(&leap) {
            state[at] = (end[at] + share * change).max(LEAST_LEFT * end[at]);
        }
        Some(state)
    }
}
