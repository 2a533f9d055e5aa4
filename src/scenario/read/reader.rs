//! The kinds of value that the optional parts of a scenario have in common.

use super::{
    anchor::{NOW, mentions},
    scope::Scope,
    time,
};
use crate::{
    base::{
        diagnostic::Result,
        text::msg,
        yaml::{Entry, Node},
    },
    expr::Name,
    model::{Evaluator, Formula, FormulaReader, strata::Binding},
    scenario::Scenario,
};

/// Reads values, and checks them against the scenario's model, parameters and clock.
pub struct Reader<'a> {
    /// The scenario, so far without its optional parts.
    pub scenario: &'a Scenario,
    pub formulas: &'a mut FormulaReader,
    /// The parameters as written.
    pub rates: Evaluator<'a>,
}

impl Reader<'_> {
    /// A number, which may be written as arithmetic or as a duration.
    pub fn number(&mut self, node: &Node) -> Result<f64> {
        self.formulas.number(node)
    }

    /// A time as a number, a duration or a date. A parameter called `now` goes before the data's end.
    pub fn moment(&mut self, node: &Node) -> Result<f64> {
        match self.scenario.position(NOW) {
            Some(own) if mentions(node, NOW) => {
                time::number_from_now(Some(self.rates.parameter(own)), node, self.formulas)
            }
            _ => time::moment(&self.scenario.clock, node, self.formulas),
        }
    }

    /// An action's `from` and `until`. A period without ends is the whole run.
    pub fn period(&mut self, action: &Node) -> Result<(f64, f64)> {
        let from = action.optional("from", |time| self.moment(time))?;
        let until = action.optional("until", |time| self.moment(time))?;
        let (from, until) = (from.unwrap_or(0.0), until.unwrap_or(f64::INFINITY));

        if until <= from {
            let message = msg!("error.empty_period");
            return Err(action.place.error(message, msg!("hint.empty_period")));
        }
        Ok((from, until))
    }

    /// The parameter that an entry's key names.
    pub fn parameter(&self, entry: &Entry) -> Result<usize> {
        self.scenario.find_parameter(&entry.key, &entry.place)
    }

    /// A formula whose names are all parameters.
    pub fn formula_of_parameters(&mut self, node: &Node) -> Result<Formula> {
        let formula = self.formulas.read(node)?;
        self.check_names(&formula)?;
        Ok(formula)
    }

    /// A formula of parameters that has one finite value for the whole run.
    pub fn amount(&mut self, node: &Node) -> Result<Formula> {
        let written = self.formulas.parse(node)?;
        self.amount_at(&written, &Binding::default())
    }

    /// The same for a parsed formula, with its indices at these levels.
    pub fn amount_at(&mut self, written: &Formula, binding: &Binding) -> Result<Formula> {
        let formula = self.formulas.expand(written, binding)?;
        self.check_names(&formula)?;
        if self.varies(&formula) {
            let message = msg!("error.amount_varies");
            return Err(formula.place.error(message, msg!("hint.amount_varies")));
        }

        self.scenario.amount(&formula, &self.rates)?;
        Ok(formula)
    }

    /// An amount from 0 to 1.
    pub fn share(&mut self, node: &Node) -> Result<Formula> {
        let formula = self.amount(node)?;
        self.scenario.share(&formula, &self.rates)?;
        Ok(formula)
    }

    fn check_names(&self, formula: &Formula) -> Result<()> {
        let is_known = |name: &&Name| self.scenario.position(name).is_some();
        if formula.expr.names().iter().all(is_known) {
            return Ok(());
        }
        Scope::new(self.scenario.parameter_names()).check(formula)
    }

    /// Whether a formula of parameters depends on time, itself or through one of them.
    fn varies(&self, formula: &Formula) -> bool {
        let parameter_varies = |name: &str| {
            let parameter = self.scenario.position(name);
            parameter.is_some_and(|parameter| self.scenario.system.parameter_varies(parameter))
        };
        formula.expr.uses_time()
            || formula
                .expr
                .names()
                .iter()
                .any(|name| parameter_varies(name))
    }
}
