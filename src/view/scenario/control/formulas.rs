//! The control problem and Pontryagin's conditions, as equations.

use crate::{
    analysis::control::Conditions,
    base::text::{Locale, say},
    expr::{Expr, print::typst_name},
    scenario::Scenario,
    study::control::Control,
    view::{Block, Equation, Math},
};

/// The running cost, and then the conditions, unless they are too long to print.
pub fn blocks(scenario: &Scenario, control: &Control, locale: Locale) -> Vec<Block> {
    let span = scenario.clock.unit.span(control.plan.until);
    let cost = equation(Math::new("L", "cal(L)"), &control.plan.cost.expr, locale);
    let mut blocks = vec![
        Block::Paragraph(say!(locale, "control.problem", span = span)),
        Block::Equations(vec![cost]),
    ];

    let Some(conditions) = &control.conditions else {
        blocks.push(Block::Paragraph(locale.word("control.too_large")));
        return blocks;
    };

    let hamiltonian = equation(Math::new("H", "cal(H)"), &conditions.hamiltonian, locale);
    blocks.extend([
        Block::Paragraph(locale.word("control.hamiltonian")),
        Block::Equations(vec![hamiltonian]),
        Block::Paragraph(locale.word("control.adjoints")),
        Block::Equations(adjoints(conditions, locale)),
        Block::Paragraph(locale.word("control.optimality")),
        Block::Equations(optimality(conditions, locale)),
    ]);
    blocks
}

/// Each adjoint's rate of change.
fn adjoints(conditions: &Conditions, locale: Locale) -> Vec<Equation> {
    conditions
        .adjoints
        .iter()
        .map(|adjoint| equation(Math::rate_of(&adjoint.name), &adjoint.change, locale))
        .collect()
}

/// The Hamiltonian's slope by each control, and then the best values that are known.
fn optimality(conditions: &Conditions, locale: Locale) -> Vec<Equation> {
    let mut equations = Vec::new();
    for control in &conditions.optimality {
        let name = &control.name;
        let derivative = Math::new(
            format!("dH/d{name}"),
            format!("frac(partial cal(H), partial {})", typst_name(name)),
        );
        equations.push(equation(derivative, &control.slope, locale));
    }

    for control in &conditions.optimality {
        if let Some(best) = &control.best {
            equations.push(equation(Math::name(&best.name), &best.formula, locale));
        }
    }
    equations
}

fn equation(left: Math, right: &Expr, locale: Locale) -> Equation {
    Equation {
        left,
        right: Math::of(right, locale.lang),
    }
}
