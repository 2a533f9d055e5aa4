//! Values of parameters that are allowed, but may be slips.

use std::collections::HashSet;

use crate::{
    base::{
        diagnostic::Diagnostic,
        text::{Message, msg},
    },
    expr::{Expr, Name},
    model::{Formula, Host, terms},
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
        _ if parameter.is_probability() && value > 1.0 => {
            Some(msg!("warning.probability", name = name, value = value))
        }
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

/// Numbers of people such as `7.345`, which an Indonesian means as thousands. The parser doubts
/// only those that would be odd as any quantity, such as `150.000`.
pub fn about_numbers_of_people(scenario: &Scenario) -> Vec<Diagnostic> {
    let hosts = &scenario.model().hosts;
    let initial = scenario.initial.iter().zip(hosts);
    let of_people = initial.filter(|(_, host)| **host == Host::Human);

    let mut formulas: Vec<&Formula> = of_people.map(|(own, _)| &own.formula).collect();
    let whole_terms: Vec<Expr> = formulas.iter().flat_map(|own| terms(&own.expr)).collect();
    let only_names = whole_terms
        .iter()
        .map(Expr::names)
        .filter(|names| names.len() == 1);
    let sizes: HashSet<&Name> = only_names.flatten().collect();

    // A file's numbers have had their marks judged together.
    for parameter in &scenario.parameters {
        let is_size = parameter.unit.is_none() && sizes.contains(parameter.name());
        let is_from_file = parameter
            .as_written
            .as_ref()
            .is_some_and(|own| own.file.is_some());
        if (is_size || parameter.counts_people()) && !is_from_file {
            formulas.push(&parameter.definition.formula);
        }
    }

    let doubts = formulas.into_iter().filter_map(|formula| {
        let doubt = terms(&formula.expr).iter().find_map(dotted_thousands)?;
        Some(formula.place.warning(doubt))
    });
    doubts.take(LIMIT).collect()
}

/// The doubt about a number with one digit before its point and three after.
fn dotted_thousands(term: &Expr) -> Option<Message> {
    let Expr::Number(value) = term else {
        return None;
    };

    let text = value.to_string();
    let (whole, decimals) = text.split_once('.')?;
    let is_dotted = whole.len() == 1 && whole != "0" && decimals.len() == 3;
    is_dotted.then(|| {
        let thousands = format!("{whole}{decimals}");
        msg!(
            "warning.dot_read_as_decimal",
            text = &text,
            thousands = thousands
        )
    })
}
