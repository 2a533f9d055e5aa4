//! The predictor-corrector of Diethelm, Ford and Freed (2002), with steps of changing length.
//!
//! The rates go straight from the end of one step to that of the next. With `H` for `y(0)` plus
//! the integral over all earlier steps, a step of length `h` from rates `f` is
//!
//! ```text
//! predicted = H + hᵅ/Γ(α+1) · f
//! corrected = H + hᵅ/Γ(α+2) · (α·f + f(t + h, predicted))
//! ```
//!
//! The difference between the two is of the order `h^(1+α)`, and sets the length of the steps.
//! So does the bend of the curve, because even a constant rate gives a power of `t`, and rows are
//! read off a straight line between steps.

use super::kernel::Kernel;
use crate::{
    base::{diagnostic::Result, text::msg},
    expr::tape::Stage,
    model::Evaluator,
    simulate::{
        leg::Leg,
        pace::stops_of,
        run::{Run, smallest_scale},
        step::{Step, Watch},
    },
};

/// The method is of the second order only, and so aims at this many times the usual tolerance.
const LOOSER: f64 = 100.0;

/// A model with more states than this aims at [`LOOSER`] times that again, and so takes a tenth of
/// the steps.
const MANY_STATES: usize = 500;

/// That aim is never looser than this.
const LOOSEST: f64 = 1e-4;

/// A chord is off by an eighth of the curve's second difference.
const BEND_PER_ERROR: f64 = 8.0;

/// A state is followed to relative accuracy down to this share of the smallest amount that matters.
const DEPTH: f64 = 1e-2;

/// The shortest step, as a share of the run. It is kept whatever its error.
const SHORTEST_STEP: f64 = 1e-12;

/// The same where conditions read compartments, since the rates jump at every crossing of a border.
const SHORTEST_AT_BORDERS: f64 = 5e-6;

/// Steps aim a little short of what the error allows, so that few are refused.
const SAFETY: f64 = 0.8;

/// The next step is from this many times as long as the last …
const SMALLEST_FACTOR: f64 = 0.1;

/// … to this many.
const LARGEST_FACTOR: f64 = 2.0;

/// Operations after which a run is given up: about a minute of work.
const WORK_LIMIT: f64 = 1e11;

/// The most steps that a run may try, however small the model.
const STEP_LIMIT: f64 = 3e6;

/// The solver of one run.
pub struct Fractional<'a> {
    run: &'a Run<'a>,
    order: f64,
    kernel: Kernel,
    /// The initial state, with the jumps of all pulses so far.
    base: Vec<f64>,
    /// The state in which the last leg ended.
    reached: Vec<f64>,
    /// Each state's slope over the last step.
    slopes: Vec<f64>,
    /// How far the corrector may move a state, as a share of it.
    tolerance: f64,
    /// How far a state may end from the line of the step before, as a share of it.
    bend_tolerance: f64,
    /// The size below which these shares are taken of this size instead.
    floor: f64,
    shortest_step: f64,
    next_step: f64,
    /// Steps tried so far.
    steps: usize,
    step_limit: usize,
}

/// The rates and states of one step.
struct Attempt<'a> {
    leg: &'a Leg<'a>,
    rates: Evaluator<'a>,
    /// The rates at its start.
    first: Vec<f64>,
    /// The rates at its end.
    last: Vec<f64>,
    predicted: Vec<f64>,
    corrected: Vec<f64>,
}

impl<'a> Fractional<'a> {
    /// A solver that gives up after the share `effort` of the usual work.
    pub fn new(run: &'a Run<'a>, relative: f64, effort: f64) -> Self {
        let system = run.rates.system;
        let order = run.rates.order();
        let states = run.start.len() + 1;

        let share = if system.state_switches.is_empty() {
            SHORTEST_STEP
        } else {
            SHORTEST_AT_BORDERS
        };
        let kernel = Kernel::new(order, states, SHORTEST_STEP * run.end, run.end);
        let step_cost = system.tape.code(Stage::State).len() + kernel.size() * states;

        let mut aim = LOOSER * relative;
        if states > MANY_STATES {
            aim = LOOSEST.min(LOOSER * aim);
        }

        // The result's error falls with this power of the step.
        let order_of_error = (1.0 + 2.0 * order).min(2.0);

        Self {
            run,
            order,
            kernel,
            base: vec![0.0; states],
            reached: vec![0.0; states],
            slopes: vec![0.0; states],
            tolerance: libm::pow(aim, (1.0 + order) / order_of_error),
            bend_tolerance: BEND_PER_ERROR * aim,
            floor: DEPTH * smallest_scale(&run.start),
            shortest_step: share * run.end,
            next_step: share * run.end,
            steps: 0,
            step_limit: (effort * STEP_LIMIT.min(WORK_LIMIT / step_cost as f64)) as usize,
        }
    }

    /// Moves `state` from the leg's start to its end, and shows each step to `watch`.
    pub fn advance(
        &mut self,
        leg: &Leg<'_>,
        state: &mut [f64],
        watch: &mut Watch<'_>,
    ) -> Result<()> {
        for ((base, now), reached) in self.base.iter_mut().zip(&*state).zip(&self.reached) {
            *base += now - reached;
        }

        let mut time = leg.piece.from;
        let mut attempt = Attempt::new(leg, time, state);
        for stop in stops_of(leg, self.run.end) {
            while time < stop {
                let to = self.take_step(time, stop, state, &mut attempt)?;
                show(time, to, state, &attempt.corrected, watch)?;

                state.copy_from_slice(&attempt.corrected);
                std::mem::swap(&mut attempt.first, &mut attempt.last);
                time = to;
            }
        }

        self.reached.copy_from_slice(state);
        Ok(())
    }

    /// Tries steps from `from` towards `stop` until one is good, and gives its end.
    fn take_step(
        &mut self,
        from: f64,
        stop: f64,
        state: &[f64],
        attempt: &mut Attempt<'_>,
    ) -> Result<f64> {
        loop {
            self.steps += 1;
            if self.steps > self.step_limit {
                let cause = msg!("cause.too_many_steps", limit = self.step_limit);
                return Err(self.run.failure(from, cause));
            }

            // A stop is never left closer than the kernel can tell.
            let wanted = self.next_step;
            let lands = from + wanted + self.shortest_step >= stop;
            let to = if lands { stop } else { from + wanted };
            let length = to - from;

            let correction = self.predict_and_correct(to, length, attempt);
            let error = correction.max(self.bend(length, state, &attempt.corrected));
            let is_good = error <= 1.0 || wanted <= self.shortest_step;
            if !(is_good && lands) {
                let next = length.min(wanted) * Self::factor_after(error);
                self.next_step = next.max(self.shortest_step);
            }

            if is_good {
                attempt.evaluate_corrected(to);
                self.kernel.record(length, &attempt.first, &attempt.last);
                self.note_slopes(length, state, &attempt.corrected);
                return Ok(to);
            }
        }
    }

    /// Computes a step, and gives the largest correction over what is allowed.
    fn predict_and_correct(&mut self, to: f64, length: f64, attempt: &mut Attempt<'_>) -> f64 {
        let of_predictor = libm::pow(length, self.order) / libm::tgamma(self.order + 1.0);
        let of_corrector = of_predictor / (self.order + 1.0);

        attempt.predicted.copy_from_slice(&self.base);
        self.kernel.add_past(length, &mut attempt.predicted);
        for (predicted, first) in attempt.predicted.iter_mut().zip(&attempt.first) {
            *predicted += of_predictor * first;
        }
        attempt.evaluate_predicted(to);

        let mut largest = 0.0_f64;
        for (at, predicted) in attempt.predicted.iter().enumerate() {
            let correction = of_corrector * (attempt.last[at] - attempt.first[at]);
            attempt.corrected[at] = predicted + correction;

            let error = correction.abs() / (self.tolerance * (predicted.abs() + self.floor));
            largest = largest.max(if error.is_nan() { f64::INFINITY } else { error });
        }
        largest
    }

    /// The largest distance of a step's end from the line of the step before, over what is allowed.
    fn bend(&self, length: f64, start: &[f64], end: &[f64]) -> f64 {
        let mut largest = 0.0_f64;
        for ((start, end), slope) in start.iter().zip(end).zip(&self.slopes) {
            let distance = (end - start - length * slope).abs();
            largest = largest.max(distance / (self.bend_tolerance * (end.abs() + self.floor)));
        }
        largest
    }

    fn note_slopes(&mut self, length: f64, start: &[f64], end: &[f64]) {
        for ((slope, start), end) in self.slopes.iter_mut().zip(start).zip(end) {
            *slope = (end - start) / length;
        }
    }

    /// How much longer a step should be than one with this error.
    fn factor_after(error: f64) -> f64 {
        let factor = SAFETY / error.sqrt();
        factor.clamp(SMALLEST_FACTOR, LARGEST_FACTOR)
    }
}

impl<'a> Attempt<'a> {
    /// An attempt whose first rates are those at this time and state.
    fn new(leg: &'a Leg<'a>, time: f64, state: &[f64]) -> Self {
        let mut rates = leg.rates.clone();
        leg.load(&mut rates, time, state);
        let first: Vec<f64> = rates.changes().collect();

        Self {
            leg,
            rates,
            last: first.clone(),
            first,
            predicted: state.to_vec(),
            corrected: state.to_vec(),
        }
    }

    fn evaluate_predicted(&mut self, time: f64) {
        self.leg.load(&mut self.rates, time, &self.predicted);
        self.read_last_rates();
    }

    fn evaluate_corrected(&mut self, time: f64) {
        self.leg.load(&mut self.rates, time, &self.corrected);
        self.read_last_rates();
    }

    fn read_last_rates(&mut self) {
        self.last.clear();
        self.last.extend(self.rates.changes());
    }
}

/// Shows a step, within which the state goes straight from `start` to `end`.
fn show(from: f64, to: f64, start: &[f64], end: &[f64], watch: &mut Watch<'_>) -> Result<()> {
    let between = |time: f64, out: &mut [f64]| {
        let share = ((time - from) / (to - from)).clamp(0.0, 1.0);
        for ((slot, start), end) in out.iter_mut().zip(start).zip(end) {
            *slot = start + share * (end - start);
        }
    };

    watch(&Step {
        from,
        to,
        state: end,
        between: &between,
    })
}
