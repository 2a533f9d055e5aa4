//! Values of parameters that are allowed, but may be slips.

use std::collections::HashSet;

use crate::{
    base::{
        diagnostic::Diagnostic,
        text::{Message, msg},
    },
    scenario::{Parameter, Scenario},
};

/// How many warnings are given. Each costs a reading of the file to locate.
const LIMIT: usize = 10;

/// At most one warning for each parameter, in their order.
pub fn about_parameters(scenario: &Scenario) -> Vec<Diagnostic> {
    let rates = scenario.system.evaluator();
    let unused: HashSet<usize> = scenario.system.unused_parameters().into_iter().collect();

    let mut warnings = Vec::new();
    for (index, parameter) in scenario.parameters.iter().enumerate() {
        let doubt = if parameter.overridden && unused.contains(&index) {
            Some(msg!("warning.unused_override", name = parameter.name()))
        } else {
            doubt_about(parameter, rates.parameter(index))
        };

        if let Some(doubt) = doubt
            && warnings.len() < LIMIT
        {
            warnings.push(parameter.definition.formula.place.warning(doubt));
        }
    }
    warnings
}

/// A value should lie in its range. Without a range, it is expected not to be negative.
fn doubt_about(parameter: &Parameter, value: f64) -> Option<Message> {
    let name = parameter.name();
    match parameter.range {
        Some(range) if !range.contains(value) => Some(msg!(
            "warning.outside_range",
            name = name,
            value = value,
            low = range.lower,
            high = range.upper
        )),
        None if value < 0.0 => Some(msg!(
            "warning.negative_parameter",
            name = name,
            value = value
        )),
        _ => None,
    }
}
