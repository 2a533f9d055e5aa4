//! The values that a source printed, against those that the model gives.

use super::chance::flow_name;
use crate::{
    base::text::{Locale, say},
    expr::Expr,
    scenario::Scenario,
    study::{Comparison, Subject},
    view::{Block, Cell, Equation, Math, Table},
};

/// Enough digits to show a printed value as it was printed.
const PRINTED_DIGITS: usize = 10;

/// For each comparison a table, a judgement, and the source's formula if it has one.
pub fn blocks(scenario: &Scenario, comparisons: &[Comparison], locale: Locale) -> Vec<Block> {
    let mut blocks = Vec::new();
    for comparison in comparisons {
        blocks.push(table(scenario, comparison, locale));
        blocks.push(judgement(scenario, comparison, locale));

        if let Some(printed) = &comparison.formula {
            blocks.push(formula(&printed.expr, printed.value, locale));
        }
    }
    blocks
}

/// Each printed value beside its computed one.
fn table(scenario: &Scenario, comparison: &Comparison, locale: Locale) -> Block {
    let caption = match &comparison.subject {
        Subject::R0 => locale.word("caption.published_r0"),
        Subject::Equilibrium(_) => locale.word("caption.published_state"),
        Subject::StepChances { dt, .. } => say!(locale, "caption.first_step", dt = *dt),
    };

    let mut rows = Vec::new();
    for (index, name) in names(scenario, &comparison.subject).into_iter().enumerate() {
        let printed = locale.significant(comparison.printed[index], PRINTED_DIGITS);
        let computed = match &comparison.computed {
            Some(values) => locale.number(values[index]),
            None => locale.word("published.none"),
        };
        rows.push([name, printed.into(), computed.into()]);
    }

    Table::new(caption)
        .words(locale, &["column.quantity"])
        .numbers(locale, &["column.printed", "column.computed"])
        .rows(rows)
}

/// What each of the subject's values is called.
fn names(scenario: &Scenario, subject: &Subject) -> Vec<Cell> {
    match subject {
        Subject::R0 => vec!["R0".into()],
        Subject::Equilibrium(compartments) => compartments
            .iter()
            .map(|&at| Cell::name(&scenario.model().names[at]))
            .collect(),
        Subject::StepChances { flows, .. } => flows
            .iter()
            .map(|&flow| flow_name(scenario, flow).into())
            .collect(),
    }
}

/// Whether the two agree, followed by the scenario's own note.
fn judgement(scenario: &Scenario, comparison: &Comparison, locale: Locale) -> Block {
    let key = if !scenario.overrides.is_empty() {
        "published.changed"
    } else if comparison.agrees {
        "published.agrees"
    } else {
        "published.differs"
    };

    let mut text = locale.word(key);
    if let Some(note) = &comparison.note {
        text = format!("{text} {}", note.get(locale.lang));
    }
    Block::Paragraph(text.trim_end().to_owned())
}

/// "printed formula = … = 2.4".
fn formula(expr: &Expr, value: f64, locale: Locale) -> Block {
    let name = locale.word("published.formula");
    Block::Equations(vec![Equation {
        left: Math::new(&name, format!("\"{name}\"")),
        right: Math::of(expr, locale.lang).equal_to(&locale.number(value)),
    }])
}
