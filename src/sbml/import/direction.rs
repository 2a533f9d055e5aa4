//! Whether moves can be flows, which may not run backwards.
//!
//! Many files call every reaction reversible, since that is the default of Level 2. So a rate is
//! also accepted where its form shows that it is never negative.

use std::collections::HashMap;

use super::plan::Move;
use crate::{
    expr::{Expr, Function},
    scenario::Scenario,
};

/// Whether each move is either declared or seen to run forwards only. The scenario has them as
/// its flows, in the same order.
pub fn all_run_forwards(moves: &[Move], scenario: &Scenario) -> bool {
    let model = scenario.model();
    let signs = Signs::new(scenario);

    moves.iter().zip(&model.flows).all(|(own, flow)| {
        let is_seen = |rate: Expr| signs.is_never_negative(&rate);
        !own.is_reversible || model.inline(&flow.rate.expr).is_some_and(is_seen)
    })
}

/// What is known of the signs of a scenario's names.
struct Signs<'a> {
    scenario: &'a Scenario,
    /// The values of the parameters that do not vary.
    constants: HashMap<&'a str, f64>,
}

impl<'a> Signs<'a> {
    fn new(scenario: &'a Scenario) -> Self {
        let rates = scenario.system.evaluator();

        let mut constants = HashMap::new();
        for (index, parameter) in scenario.parameters.iter().enumerate() {
            if !scenario.system.parameter_varies(index) {
                constants.insert(&**parameter.name(), rates.parameter(index));
            }
        }
        Self {
            scenario,
            constants,
        }
    }

    /// True only where that is certain.
    fn is_never_negative(&self, expr: &Expr) -> bool {
        if let Some(value) = self.constant(expr) {
            return value >= 0.0;
        }

        let all = |parts: &[Expr]| parts.iter().all(|part| self.is_never_negative(part));
        match expr {
            Expr::Time => true,
            Expr::Name(name) => self.scenario.model().position(name).is_some(),
            Expr::Sum(terms) => all(terms),
            Expr::Product { over, under } => all(over) && all(under),
            Expr::Power(base, _) => self.is_never_negative(base),
            Expr::Call(function, arguments) => match function {
                Function::Exp | Function::Abs | Function::Sqrt => true,
                Function::Min | Function::Floor | Function::Tanh => all(arguments),
                Function::Max => arguments.iter().any(|own| self.is_never_negative(own)),
                Function::If => all(&arguments[1..]),
                other => other.is_condition(),
            },
            _ => false,
        }
    }

    fn constant(&self, expr: &Expr) -> Option<f64> {
        let is_known = |name: &str| self.constants.contains_key(name);
        let is_constant = !expr.uses_time() && expr.names().iter().all(|name| is_known(name));
        is_constant.then(|| expr.evaluate(0.0, &|name| self.constants[name]))
    }
}
