//! Checks every step of a run, so that no negative or undefined value reaches a result.

use super::{Method, Run, Step};
use crate::{
    base::{diagnostic::Result, text::msg},
    model::Evaluator,
};

pub struct Guard<'a> {
    run: &'a Run<'a>,
    method: Method,
    largest: Vec<f64>,
}

impl<'a> Guard<'a> {
    pub fn new(run: &'a Run<'a>, method: Method) -> Self {
        Self {
            run,
            method,
            largest: run.start.clone(),
        }
    }

    /// Leaves `rates` loaded with the step's last state.
    pub fn check(&mut self, rates: &mut Evaluator<'_>, step: &Step<'_>) -> Result<()> {
        let (model, time) = (self.run.model(), step.to);
        rates.set_time(time);
        rates.load(step.state.iter().map(|value| value.max(0.0)));
        let noise = match self.method {
            Method::Adaptive { relative, .. } => 100.0 * relative,
            Method::Rk4 { .. } => 1e-9,
        };
        for (compartment, (value, largest)) in step.state.iter().zip(&mut self.largest).enumerate()
        {
            *largest = largest.max(*value);
            // The solver's own error may dip below zero, but only the model keeps draining an empty compartment.
            let is_drained = *value < -1e-12 * *largest
                && rates.derivative(compartment) * self.run.end < -1e-9 * largest.max(1e-9);
            if value.is_finite() && !is_drained && *value >= -noise * largest.max(1.0) {
                continue;
            }
            let name = &model.names[compartment];
            if let Method::Rk4 { dt } = self.method
                && !(is_drained && value.is_finite())
            {
                return Err(crate::base::yaml::Place::Flag("--dt".to_owned()).error(
                    msg!("error.rk4_unstable", dt = dt, name = name, time = time),
                    msg!("hint.smaller_step"),
                ));
            }
            rates.check(0.0, || msg!("when.at", time = time))?;
            let outflow = model
                .flows
                .iter()
                .zip(rates.flow_rates())
                .find(|(flow, rate)| flow.from == Some(compartment) && *rate > 0.0);
            let place = outflow.map_or(&model.derivatives[compartment].place, |(flow, _)| {
                &flow.rate.place
            });
            return Err(place.error(
                msg!(
                    "error.negative_state",
                    name = name,
                    time = first_below_zero(step, compartment)
                ),
                msg!("hint.negative_state", name = name),
            ));
        }
        rates.check(1e-12, || msg!("when.at", time = time))
    }
}

fn first_below_zero(step: &Step<'_>, compartment: usize) -> f64 {
    let (mut low, mut high, mut state) = (step.from, step.to, step.state.to_vec());
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        (step.between)(middle, &mut state);
        if state[compartment] < 0.0 {
            high = middle
        } else {
            low = middle
        }
    }
    low
}
