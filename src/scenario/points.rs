//! A scenario at other values of its parameters, without compiling it again.
//!
//! A *point* has a value for each of some parameters, which a second list names by their places.

use super::{ParameterRange, Scenario};
use crate::{
    base::{
        diagnostic::Error,
        text::{listing, msg},
    },
    expr::print,
    model::{Adjustment, Evaluator, Setting},
};

/// The significant digits with which an error states a point.
const STATED_DIGITS: usize = 6;

impl Scenario {
    /// The parameters that are uncertain. One that the user has set is not.
    pub fn ranges(&self) -> Vec<ParameterRange> {
        let mut ranges = Vec::new();
        for (index, parameter) in self.parameters.iter().enumerate() {
            if let Some(range) = parameter.range
                && range.lower < range.upper
                && !parameter.overridden
            {
                ranges.push(ParameterRange {
                    parameter: index,
                    range,
                });
            }
        }
        ranges
    }

    /// An evaluator with the parameters at a point.
    pub fn rates_at(&self, parameters: &[usize], point: &[f64]) -> Evaluator<'_> {
        let mut rates = self.system.evaluator();

        // All settings are worked out from the scenario's own values, before any is applied.
        let mut adjustments = Vec::with_capacity(parameters.len());
        for (&parameter, &value) in parameters.iter().zip(point) {
            adjustments.push(self.adjustment(&rates, parameter, value));
        }

        rates.apply(adjustments);
        rates
    }

    /// What gives a parameter this value. One that changes with time keeps its shape, and takes the
    /// value at time 0.
    fn adjustment(&self, rates: &Evaluator<'_>, parameter: usize, value: f64) -> Adjustment {
        if !self.system.parameter_varies(parameter) {
            return Adjustment::fixed(parameter, value);
        }

        // A curve that starts at zero cannot be scaled to the value, and is shifted instead.
        let own = rates.parameter(parameter);
        let setting = if own == 0.0 {
            Setting {
                scale: 1.0,
                offset: value,
            }
        } else {
            Setting {
                scale: value / own,
                offset: 0.0,
            }
        };
        Adjustment { parameter, setting }
    }

    /// Adds to an error the point at which it arose.
    pub fn blame(&self, parameters: &[usize], point: &[f64], mut error: Error) -> Error {
        if let Error::Input(diagnostics) = &mut error
            && !point.is_empty()
        {
            let values = self.describe_point(parameters, point);
            for diagnostic in diagnostics {
                let cause = diagnostic.message.clone();
                diagnostic.message = msg!("error.at_point", cause = cause, values = &values);
            }
        }
        error
    }

    /// "beta=0.3, gamma=0.1", each as `--set` takes it.
    fn describe_point(&self, parameters: &[usize], point: &[f64]) -> String {
        listing(parameters.iter().zip(point).map(|(&parameter, &value)| {
            let name = self.parameters[parameter].name();
            let value = print::number(print::rounded(value, STATED_DIGITS));
            format!("{name}={value}")
        }))
    }
}
