//! Interventions: periods that change parameters, and pulses that move a share of a compartment.

use super::Scenario;
use crate::{
    base::{
        diagnostic::Result,
        text::{Label, excerpt, msg},
    },
    model::{Compartment, Evaluator, Formula},
};

#[derive(Clone, Debug)]
pub struct Strategy {
    pub name: String,
    pub label: Label,
    pub cost: Option<Formula>,
    pub changes: Vec<Change>,
    pub pulses: Vec<Pulse>,
}

/// A parameter changed from `from` up to, but not including, `until`.
#[derive(Clone, Debug)]
pub struct Change {
    pub from: f64,
    pub until: f64,
    pub parameter: usize,
    pub effect: Effect,
    pub amount: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Set,
    Scale,
}

#[derive(Clone, Debug)]
pub struct Pulse {
    pub times: Vec<f64>,
    pub from: Compartment,
    /// `None` removes the individuals.
    pub to: Option<Compartment>,
    pub fraction: Formula,
}

impl Scenario {
    /// The value of a formula of parameters, such as a strategy's effect.
    pub fn amount(&self, formula: &Formula, rates: &Evaluator<'_>) -> Result<f64> {
        let value = formula
            .expr
            .evaluate(0.0, &|name| self.parameter_value(rates, name));
        let refusal = || {
            formula.place.error(
                msg!(
                    "error.number",
                    text = excerpt(&formula.expr.to_string(), 40)
                ),
                msg!("hint.undefined"),
            )
        };
        if value.is_finite() {
            Ok(value)
        } else {
            Err(refusal())
        }
    }

    pub fn share(&self, formula: &Formula, rates: &Evaluator<'_>) -> Result<f64> {
        let share = self.amount(formula, rates)?;
        if (0.0..=1.0).contains(&share) {
            Ok(share)
        } else {
            Err(formula
                .place
                .error(msg!("error.share", value = share), msg!("hint.percent")))
        }
    }
}
