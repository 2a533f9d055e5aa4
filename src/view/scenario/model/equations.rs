//! The differential equations, the definitions that they use, and how to read their notation.

use super::length::{listed, omitted};
use crate::{
    base::text::{Locale, say},
    expr::{Expr, Function},
    model::{
        Model,
        strata::{IndexedForm, IndexedFormula},
    },
    scenario::Scenario,
    view::{Block, Equation, Math},
};

/// The equations under their heading.
pub fn equations(scenario: &Scenario, locale: Locale) -> Vec<Block> {
    let model = scenario.model();
    let form = model.written();

    let rate_of = |name: &str| match caputo_order(model) {
        Some(order) => Math::caputo_rate_of(name, order, locale.lang),
        None => Math::rate_of(name),
    };
    let mut blocks = vec![Block::Heading(locale.word("section.equations"))];
    blocks.extend(formulas(&form.equations, rate_of, locale));

    if !form.definitions.is_empty() {
        blocks.push(Block::Paragraph(locale.word("model.where")));
        blocks.extend(formulas(&form.definitions, Math::name, locale));
    }

    // With indices, such a model has no table of flows to tell them.
    if !form.new_infections.is_empty() {
        blocks.push(Block::Paragraph(locale.word("model.new_infections")));
        let into = |name: &str| Math::applied('F', name);
        blocks.extend(formulas(&form.new_infections, into, locale));
    }

    let notation = notation(scenario, &form, locale);
    if !notation.is_empty() {
        blocks.push(Block::Paragraph(notation.join(" ")));
    }
    blocks
}

/// One equation for each formula, with what `left` makes of its name.
pub(super) fn formulas(
    formulas: &[IndexedFormula],
    left: impl Fn(&str) -> Math,
    locale: Locale,
) -> Vec<Block> {
    let shown = formulas.iter().take(listed(locale));
    let equations = shown.map(|formula| Equation {
        left: left(&formula.name.to_string()),
        right: Math::of(&formula.expr, locale.lang),
    });

    let mut blocks = vec![Block::Equations(equations.collect())];
    blocks.extend(omitted(formulas.len(), locale));
    blocks
}

/// The order as it was written, unless that is a plain 1.
fn caputo_order(model: &Model) -> Option<&Expr> {
    let order = &model.order.as_ref()?.expr;
    (*order != Expr::ONE).then_some(order)
}

/// A sentence for each thing in the equations that an ordinary model does not have.
fn notation(scenario: &Scenario, form: &IndexedForm, locale: Locale) -> Vec<String> {
    let all = || form.equations.iter().chain(&form.definitions);
    let mut sentences = Vec::new();

    if caputo_order(scenario.model()).is_some() {
        sentences.push(match scenario.fractional_order() {
            Some(order) => {
                let unit = scenario.clock.unit.singular();
                say!(locale, "model.caputo", order = order, unit = unit)
            }
            None => locale.word("model.caputo_of_order_one"),
        });
    }

    // A terminal shows such a factor as an `if`, which explains itself.
    if locale.is_typeset() && all().any(|own| has_condition_as_factor(&own.expr)) {
        sentences.push(locale.word("model.bracket"));
    }

    if scenario.system.delayed.is_some() {
        sentences.push(locale.word(if locale.is_typeset() {
            "model.delay"
        } else {
            "model.delay_in_terminal"
        }));
    }
    if scenario.system.has_delayed_compartments() {
        sentences.push(locale.word("model.delay_before_start"));
    }
    sentences
}

fn has_condition_as_factor(expr: &Expr) -> bool {
    let is_condition = |factor: &Expr| matches!(factor, Expr::Call(function, _) if Function::is_condition(*function));

    let mut found = false;
    expr.walk(&mut |node| {
        if let Expr::Product { over, .. } = node {
            found |= over.iter().any(is_condition);
        }
    });
    found
}
