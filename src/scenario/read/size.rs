//! Refusing a scenario that its strata would make too large, before any of it is expanded.
//!
//! What cannot be parsed counts as nothing here, and gets its error when it is read.

use crate::{
    base::{
        diagnostic::Result,
        text::msg,
        yaml::{Node, Place},
    },
    expr::{self, Indexed, TimeUnit},
    model::{
        strata::{Strata, TERM_LIMIT},
        too_many_terms,
    },
};

/// The most parameters, definitions and initial values together. Each takes far more memory than
/// a term.
const VALUE_LIMIT: usize = 1_000_000;

/// Counts the terms of all formulas. Too many are blamed on the formula that has most.
pub fn check(root: &Node, model: &Node, strata: &Strata, unit: TimeUnit) -> Result<()> {
    if strata.is_empty() {
        return Ok(());
    }
    let terms_in = |node: &Node| {
        let parsed = node
            .text()
            .ok()
            .and_then(|text| expr::parse(text, unit, &mut Vec::new()).ok());
        parsed.map_or(1.0, |expr| strata.terms_in(&expr))
    };

    let mut counts: Vec<(f64, &Place)> = Vec::new();
    for flow in model.items_of("flows") {
        let end = |key| Indexed::parse(flow.get(key)?.text().ok()?);
        let ends: Vec<Indexed> = ["from", "to"].into_iter().filter_map(end).collect();
        if let Some(rate) = flow.get("rate") {
            counts.push((strata.combinations(&ends) * terms_in(rate), &rate.place));
        }
    }

    let of_model = ["define", "equations", "new_infections"].map(|key| model.entries_of(key));
    let of_scenario = ["parameters", "initial"].map(|key| root.entries_of(key));
    let mut values = 0.0;
    for entry in of_model.into_iter().chain(of_scenario).flatten().flatten() {
        // A file gives only the values that it has rows for.
        let value = entry.node.get("value").unwrap_or(&entry.node);
        if value.get("file").is_some() {
            continue;
        }

        let members = strata.combinations(&Indexed::parse(&entry.key));
        counts.push((members * terms_in(value), &value.place));
        values += members;
        check_values(values, &entry.place)?;
    }

    let total: f64 = counts.iter().map(|(count, _)| count).sum();
    match counts.iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, place)) if total > TERM_LIMIT as f64 => Err(too_many_terms(total, place)),
        _ => Ok(()),
    }
}

/// Refuses more than [`VALUE_LIMIT`] values.
pub fn check_values(count: f64, place: &Place) -> Result<()> {
    if count <= VALUE_LIMIT as f64 {
        return Ok(());
    }

    let count = count as usize;
    let message = msg!(
        "error.too_many_level_values",
        count = count,
        limit = VALUE_LIMIT
    );
    Err(place.error(message, msg!("hint.too_many_values")))
}
