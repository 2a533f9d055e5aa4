//! The kinds of value that the optional parts of a scenario have in common.

use super::{scope::Scope, time};
use crate::{
    base::{
        diagnostic::Result,
        text::msg,
        yaml::{Entry, Node},
    },
    model::{Formula, FormulaReader},
    scenario::Scenario,
};

/// Reads values, and checks them against the scenario's model, parameters and clock.
pub struct Reader<'a> {
    /// The scenario, so far without its optional parts.
    pub scenario: &'a Scenario,
    pub formulas: &'a mut FormulaReader,
}

impl Reader<'_> {
    /// A number, which may be written as arithmetic or as a duration.
    pub fn number(&mut self, node: &Node) -> Result<f64> {
        self.formulas.number(node)
    }

    /// A time as a number, a duration or a date.
    pub fn moment(&mut self, node: &Node) -> Result<f64> {
        time::moment(&self.scenario.clock, node, self.formulas)
    }

    /// The parameter that an entry's key names.
    pub fn parameter(&self, entry: &Entry) -> Result<usize> {
        self.scenario.find_parameter(&entry.key, &entry.place)
    }

    /// A formula whose names are all parameters.
    pub fn formula_of_parameters(&mut self, node: &Node) -> Result<Formula> {
        let formula = self.formulas.read(node)?;
        Scope::new(self.scenario.parameter_names()).check(&formula)?;
        Ok(formula)
    }

    /// A formula of parameters that has one finite value for the whole run.
    pub fn amount(&mut self, node: &Node) -> Result<Formula> {
        let formula = self.formula_of_parameters(node)?;
        if self.varies(&formula) {
            return Err(node
                .place
                .error(msg!("error.amount_varies"), msg!("hint.amount_varies")));
        }

        self.scenario
            .amount(&formula, &self.scenario.system.evaluator())?;
        Ok(formula)
    }

    /// An amount from 0 to 1.
    pub fn share(&mut self, node: &Node) -> Result<Formula> {
        let formula = self.amount(node)?;
        self.scenario
            .share(&formula, &self.scenario.system.evaluator())?;
        Ok(formula)
    }

    /// Whether a formula of parameters depends on time, itself or through one of them.
    fn varies(&self, formula: &Formula) -> bool {
        let parameter_varies = |name: &str| {
            let parameter = self.scenario.parameter_names().position(|own| own == name);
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
