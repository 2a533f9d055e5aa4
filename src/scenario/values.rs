//! The values of formulas that are not on the tape, such as a strategy's effect.
//!
//! Each takes its parameters from `rates`, so it follows them wherever they have been set.

use super::Scenario;
use crate::{
    base::{
        diagnostic::Result,
        text::{excerpt, msg},
    },
    model::{Evaluator, Formula},
};

impl Scenario {
    /// A parameter's value in `rates`, by name; NaN for any other name.
    pub fn parameter_value(&self, rates: &Evaluator<'_>, name: &str) -> f64 {
        match self.position(name) {
            Some(parameter) => rates.parameter(parameter),
            None => f64::NAN,
        }
    }

    /// The value of a formula of parameters, which must be finite.
    pub fn amount(&self, formula: &Formula, rates: &Evaluator<'_>) -> Result<f64> {
        let value = formula
            .expr
            .evaluate(0.0, &|name| self.parameter_value(rates, name));
        if !value.is_finite() {
            let message = msg!(
                "error.number",
                text = excerpt(&formula.expr.to_string(), 40)
            );
            return Err(formula.place.error(message, msg!("hint.undefined")));
        }
        Ok(value)
    }

    /// The value of a formula of parameters, which must lie from 0 to 1.
    pub fn share(&self, formula: &Formula, rates: &Evaluator<'_>) -> Result<f64> {
        let share = self.amount(formula, rates)?;
        if !(0.0..=1.0).contains(&share) {
            let message = msg!("error.share", value = share);
            return Err(formula.place.error(message, msg!("hint.percent")));
        }
        Ok(share)
    }

    /// The value of a formula of parameters, which may not be negative.
    pub fn number_added(&self, formula: &Formula, rates: &Evaluator<'_>) -> Result<f64> {
        let number = self.amount(formula, rates)?;
        if number < 0.0 {
            let message = msg!("error.negative_addition", value = number);
            return Err(formula.place.error(message, msg!("hint.negative_addition")));
        }
        Ok(number)
    }

    /// The share of the model's cases that is reported: all, unless the scenario says otherwise.
    pub fn reporting(&self, rates: &Evaluator<'_>) -> Result<f64> {
        match self.fit.as_ref().and_then(|fit| fit.reporting.as_ref()) {
            Some(formula) => self.share(formula, rates),
            None => Ok(1.0),
        }
    }
}
