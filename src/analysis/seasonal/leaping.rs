//! The orbit of a small model, with whole matrices.
//!
//! Running until it repeats would take centuries where people live for decades. So after each
//! period that the model is run, its linearisation leaps over very many more. Such a leap keeps
//! every conserved total, and is taken only where nothing is growing, so it ends where the run would.

use nalgebra::DVector;

use super::{
    exponential::Exponential,
    orbit::{DIED_OUT, Failure, Orbit, SMALLEST_SIZE},
};
use crate::{
    analysis::{
        disease_free::UNBOUNDED,
        linear::{Matrix, Slopes, select, spectral_radius, visit_slopes},
        space::Space,
    },
    expr::scalar::Scalar,
    model::{Compartment, Evaluator},
};

/// The most periods that are run.
const MOST_PERIODS: usize = 120;

/// A state repeats if a period changes no compartment by more than this share.
const REPEATS: f64 = 1e-10;

/// A multiplier up to this is no growth, but that of a conserved total.
const NEUTRAL: f64 = 1.0 + 1e-6;

/// A leap is so many implicit steps, of so many periods each. Longer steps would multiply the
/// rounding in the conserved totals.
const LEAP_STEPS: usize = 8;
const PERIODS_IN_STEP: f64 = 1e4;

/// A slice is split if leaving out the bend of the rates misplaces a compartment by this share.
const LARGEST_BEND: f64 = 0.05;

/// The most times that a slice is split in two.
const MOST_SPLITS: usize = 8;

/// Moves an orbit on from its start until it repeats.
pub fn settle(rates: &Evaluator<'_>, space: &Space, orbit: &mut Orbit) -> Result<(), Failure> {
    let mut runner = Runner::new(rates, space);

    for _ in 0..MOST_PERIODS {
        let end = runner.run(orbit).ok_or(Failure::TooCoarse)?;
        let is_calm = runner.is_calm(orbit, &end);
        if is_calm && runner.repeats(&orbit.start, &end) {
            return Ok(());
        }

        let leap = is_calm.then(|| runner.leap(orbit, &end)).flatten();
        orbit.start = leap.unwrap_or(end);
        if orbit.start.iter().any(|value| *value > UNBOUNDED) {
            break;
        }
    }

    Err(Failure::Unsettled)
}

/// Runs the uninfected compartments by the exponential Rosenbrock-Euler rule (Hochbruck and
/// Ostermann, 2010): each step solves the rates' linearisation exactly.
struct Runner<'a> {
    values: Evaluator<'a>,
    slopes: Evaluator<'a, Slopes>,
    scales: &'a [f64],
    /// The uninfected compartments. The matrices are over these.
    moving: Vec<Compartment>,
    /// The Jacobian, with the rates of change as one more column.
    linear: Matrix,
    exponential: Exponential,
    /// The product of the exponentials since the period began.
    product: Matrix,
    /// The states in the middle and at the end of the last step.
    middle: Vec<f64>,
    end: Vec<f64>,
}

impl<'a> Runner<'a> {
    fn new(rates: &Evaluator<'a>, space: &'a Space) -> Self {
        let moving = space.uninfected(rates.model());
        let size = moving.len() + 1;
        Self {
            values: rates.clone(),
            slopes: rates.lift(),
            scales: &space.scales,
            moving,
            linear: Matrix::zeros(size, size),
            exponential: Exponential::new(size),
            product: Matrix::identity(size, size),
            middle: Vec::new(),
            end: Vec::new(),
        }
    }

    /// Runs one period from the orbit's start, fills the orbit in, and gives the state at the end.
    fn run(&mut self, orbit: &mut Orbit) -> Option<Vec<f64>> {
        let mut state = orbit.start.clone();
        self.product.fill_with_identity();

        for slice in 0..orbit.states.len() {
            self.values.set_time(orbit.slices.middle(slice));
            self.slopes
                .set_time(Slopes::constant(orbit.slices.middle(slice)));

            let length = orbit.slices.length(slice);
            if self.step(&mut state, length) {
                orbit.states[slice].clone_from(&self.middle);
            } else {
                self.step_in_parts(&mut state, length / 2.0, MOST_SPLITS)?;
                orbit.states[slice].clone_from(&state);
                self.step_in_parts(&mut state, length / 2.0, MOST_SPLITS)?;
            }
        }

        let size = self.moving.len();
        orbit.monodromy = self.product.view((0, 0), (size, size)).into_owned();
        Some(state)
    }

    fn step_in_parts(&mut self, state: &mut Vec<f64>, length: f64, splits: usize) -> Option<()> {
        if !self.step(state, length) {
            let splits = splits.checked_sub(1)?;
            self.step_in_parts(state, length / 2.0, splits)?;
            self.step_in_parts(state, length / 2.0, splits)?;
        }
        Some(())
    }

    /// Moves the state on, unless the step is too long. Says whether it did.
    fn step(&mut self, state: &mut Vec<f64>, length: f64) -> bool {
        let Self { linear, moving, .. } = self;
        let inflow = moving.len();
        visit_slopes(&mut self.slopes, state, moving, |rates, row, columns| {
            let change = rates.derivative(moving[row]);
            linear[(row, inflow)] = change.value;
            for (column, slope) in columns.zip(change.slopes) {
                linear[(row, column)] = if slope.is_finite() { slope } else { 0.0 };
            }
        });

        self.exponential.compute(linear, inflow, length / 2.0);
        self.middle.clone_from(state);
        for (row, &at) in moving.iter().enumerate() {
            self.middle[at] = (state[at] + self.exponential.less_identity[(row, inflow)]).max(0.0);
        }

        self.exponential.double();
        self.end.clone_from(state);
        for (row, &at) in moving.iter().enumerate() {
            self.end[at] += self.exponential.less_identity[(row, inflow)];
        }

        if !self.is_nearly_linear(state, length) {
            return false;
        }
        for (value, end) in state.iter_mut().zip(&self.end) {
            *value = end.max(0.0);
        }
        self.exponential.advance(&mut self.product);
        true
    }

    /// Whether the rates at the step's end are about what its linearisation took them to be.
    fn is_nearly_linear(&mut self, state: &[f64], length: f64) -> bool {
        self.values.load(self.end.iter().map(|end| end.max(0.0)));

        self.moving.iter().enumerate().all(|(row, &at)| {
            let mut assumed = self.linear[(row, self.moving.len())];
            for (column, &other) in self.moving.iter().enumerate() {
                assumed += self.linear[(row, column)] * (self.end[other] - state[other]);
            }

            // A compartment that is soon left forgets an error soon.
            let memory = length / (1.0 + length * self.linear[(row, row)].abs());
            let misplaced = memory * (self.values.derivative(at) - assumed).abs();
            let size = self.size(at, state[at].max(self.end[at]));
            self.end[at].is_finite() && misplaced <= LARGEST_BEND * size
        })
    }

    /// What a compartment's errors are measured against.
    fn size(&self, at: Compartment, value: f64) -> f64 {
        value.max(SMALLEST_SIZE * self.scales[at])
    }

    fn repeats(&self, start: &[f64], end: &[f64]) -> bool {
        let is_back = |&at: &usize| (end[at] - start[at]).abs() <= REPEATS * self.size(at, end[at]);
        self.moving.iter().all(is_back)
    }

    /// Whether nothing grows from period to period. What is absent cannot, even if it would.
    fn is_calm(&self, orbit: &Orbit, end: &[f64]) -> bool {
        let mut present: Vec<usize> = (0..self.moving.len()).collect();
        present.retain(|&row| end[self.moving[row]] > 0.0);

        let radius = spectral_radius(&select(&orbit.monodromy, &present, &present));
        orbit.start == end || radius.is_some_and(|radius| radius <= NEUTRAL)
    }

    /// Where the linearised model is after very many periods. `None` if that is below zero.
    fn leap(&self, orbit: &Orbit, end: &[f64]) -> Option<Vec<f64>> {
        let size = self.moving.len();
        let drag = 1.0 / PERIODS_IN_STEP;
        let solver = (Matrix::identity(size, size) * (1.0 + drag) - &orbit.monodromy).lu();

        let changes = self.moving.iter().map(|&at| end[at] - orbit.start[at]);
        let mut change = DVector::from_iterator(size, changes);
        let mut state = orbit.start.clone();
        for _ in 0..LEAP_STEPS {
            let step = solver.solve(&change)?;
            for (&at, step) in self.moving.iter().zip(&step) {
                state[at] += step;
            }
            change = step * drag;
        }

        for &at in &self.moving {
            if state[at].is_nan() || state[at] < -DIED_OUT * self.scales[at] {
                return None;
            }
            state[at] = if end[at] == 0.0 {
                0.0
            } else {
                state[at].max(0.0)
            };
        }
        Some(state)
    }
}
