//! Checks every step of a run, so that no negative or undefined value reaches a result.
//!
//! The solver's own error may take a compartment a little below zero, which does no harm. But only
//! a faulty model keeps draining a compartment that is empty.

use super::{
    leg::Leg,
    method::{Method, step_flag},
    run::Run,
    step::Step,
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    model::{Compartment, Evaluator},
};

/// As a rule of thumb, an adaptive solver may dip below zero by this many times its tolerance.
const ADAPTIVE_NOISE: f64 = 100.0;

/// A fixed step has no tolerance, and may dip by this share of a compartment's size.
const FIXED_STEP_NOISE: f64 = 1e-9;

/// A compartment is below zero, and not just rounded, from this share of its size.
const ROUNDING: f64 = 1e-12;

/// An outflow counts as draining if over a whole run it would take this share of the size.
const SLOWEST_DRAIN: f64 = 1e-9;

/// The size that stands in for that of a compartment that has always been empty, or nearly so.
const SMALLEST_SIZE: f64 = 1e-9;

/// Rounding may leave a flow this far below zero.
const FLOW_ROUNDING: f64 = 1e-12;

/// Halvings of a step in the search for a crossing of zero. They leave a trillionth of it.
const BISECTIONS: usize = 40;

/// Watches one run for values that cannot be right.
pub struct Guard<'a> {
    run: &'a Run<'a>,
    method: Method,
    /// Each compartment's size: the largest value that it has had.
    sizes: Vec<f64>,
}

/// What is wrong with a compartment.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fault {
    /// It is below zero, and the model takes still more out of it.
    Drained,
    /// It is not a finite number, or further below zero than the solver's error explains.
    Wild,
}

impl<'a> Guard<'a> {
    /// A guard for a run that is solved by this method.
    pub fn new(run: &'a Run<'a>, method: Method) -> Self {
        Self {
            run,
            method,
            sizes: run.start.clone(),
        }
    }

    /// Checks the compartments and the flows at the step's end, and leaves `rates` loaded with
    /// that state.
    pub fn check(
        &mut self,
        leg: &Leg<'_>,
        rates: &mut Evaluator<'_>,
        step: &Step<'_>,
    ) -> Result<()> {
        leg.set_time(rates, step.to, |at| step.state[at].max(0.0));
        rates.load(step.state.iter().map(|value| value.max(0.0)));
        rates.check_lags(|| msg!("when.at", time = step.to))?;

        for (size, value) in self.sizes.iter_mut().zip(step.state) {
            *size = size.max(*value);
        }
        for compartment in 0..self.sizes.len() {
            if let Some(fault) = self.fault(compartment, step.state[compartment], rates) {
                return Err(self.explain(fault, compartment, rates, step));
            }
        }

        rates.check(FLOW_ROUNDING, || msg!("when.at", time = step.to))
    }

    /// What is wrong with a compartment that has this value, if anything.
    fn fault(&self, compartment: Compartment, value: f64, rates: &Evaluator<'_>) -> Option<Fault> {
        if !value.is_finite() {
            return Some(Fault::Wild);
        }

        let size = self.sizes[compartment];
        if value < -ROUNDING * size {
            let change_in_a_run = rates.derivative(compartment) * self.run.end;
            if change_in_a_run < -SLOWEST_DRAIN * size.max(SMALLEST_SIZE) {
                return Some(Fault::Drained);
            }
        }

        let noise = match self.method {
            Method::Adaptive { relative, .. } => ADAPTIVE_NOISE * relative,
            Method::Rk4 { .. } => FIXED_STEP_NOISE,
        };
        if value >= -noise * size.max(1.0) {
            None
        } else {
            Some(Fault::Wild)
        }
    }

    /// The error for a fault, which points at its likeliest cause.
    fn explain(
        &self,
        fault: Fault,
        compartment: Compartment,
        rates: &Evaluator<'_>,
        step: &Step<'_>,
    ) -> Error {
        let model = self.run.model();
        let name = &model.names[compartment];

        // With a fixed step, a wild value means that the step is too long.
        if let Method::Rk4 { dt } = self.method
            && fault == Fault::Wild
        {
            let message = msg!("error.rk4_unstable", dt = dt, name = name, time = step.to);
            return step_flag().error(message, msg!("hint.smaller_step"));
        }

        // A rate that is undefined or negative would be the cause.
        if let Err(error) = rates.check(0.0, || msg!("when.at", time = step.to)) {
            return error;
        }

        // Otherwise blame a flow that still leaves the compartment, or else its equation.
        let mut flows = model.flows.iter().zip(rates.flow_rates());
        let outflow = flows.find(|(flow, rate)| flow.from == Some(compartment) && *rate > 0.0);
        let place = match outflow {
            Some((flow, _)) => &flow.rate.place,
            None => &model.derivatives[compartment].place,
        };

        let time = first_below_zero(step, compartment);
        place.error(
            msg!("error.negative_state", name = name, time = time),
            msg!("hint.negative_state", name = name),
        )
    }
}

/// When within the step the compartment went below zero, by bisection.
fn first_below_zero(step: &Step<'_>, compartment: Compartment) -> f64 {
    let mut before = step.from;
    let mut after = step.to;
    let mut state = step.state.to_vec();

    for _ in 0..BISECTIONS {
        let middle = (before + after) / 2.0;
        (step.between)(middle, &mut state);
        if state[compartment] < 0.0 {
            after = middle;
        } else {
            before = middle;
        }
    }
    before
}
