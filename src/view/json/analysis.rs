//! The JSON of `analyze`.

use serde_json::{Value, json};

use super::{by_name, merged, origin, outcome};

use crate::{
    analysis::{Analysis, Equilibrium, Matrix},
    base::text::Locale,
    model::{Compartment, Model},
    scenario::{Quantity, Scenario},
    study::{Outlook, Study, compare},
};

fn names<'a>(model: &'a Model, compartments: &[Compartment]) -> Vec<&'a str> {
    compartments
        .iter()
        .map(|compartment| &*model.names[*compartment])
        .collect()
}

fn rows(matrix: &Matrix) -> Vec<Vec<f64>> {
    matrix
        .row_iter()
        .map(|row| row.iter().map(|entry| entry + 0.0).collect())
        .collect()
}

pub fn study(study: &Study, locale: Locale) -> Value {
    merged(
        analysis(&study.scenario, &study.analysis, locale),
        outcome(&study.curve.outcome),
    )
}

pub fn analysis(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Value {
    let (model, threshold, rates) = (
        scenario.model(),
        analysis.threshold.as_ref(),
        scenario.system.evaluator(),
    );
    let state = |state: &[f64]| {
        by_name(
            analysis
                .space
                .active
                .iter()
                .map(|compartment| (&*model.names[*compartment], state[*compartment])),
        )
    };
    let equilibrium = |equilibrium: &Equilibrium| {
        json!({
            "kind": equilibrium.kind,
            "state": state(&equilibrium.state),
            "stable": equilibrium.verdict.is_stable(),
            "verdict": equilibrium.verdict,
            "residual": equilibrium.residual,
            "eigenvalues": equilibrium.eigenvalues.iter().map(|value| [value.re, value.im]).collect::<Vec<_>>(),
            "characteristic_polynomial": equilibrium.polynomial,
            "routh": equilibrium.routh,
            "jacobian": rows(&equilibrium.jacobian),
        })
    };
    let results = json!({
        "r0": analysis.r0(),
        "r_start": analysis.r_start,
        "r0_per_person": threshold.and_then(|threshold| threshold.per_person),
        "r0_formula": threshold.and_then(|threshold| threshold.derivation.as_ref()?.r0.as_ref()).map(ToString::to_string),
        "r0_frozen_range": analysis.frozen_range,
        "share_to_immunise": threshold.filter(|_| !analysis.depends_on_time).and_then(|threshold| threshold.share_to_immunise()),
        "outlook": outlook(Outlook::of(analysis)),
        "parameters": by_name(scenario.parameters.iter().enumerate().map(|(index, parameter)| (&**parameter.name(), rates.parameter(index)))),
        "next_generation": threshold.map(|threshold| json!({
            "compartments": names(model, &model.infected),
            "disease_free_state": state(&threshold.disease_free),
            "f": rows(&threshold.matrices.f),
            "v": rows(&threshold.matrices.v),
            "k": rows(&threshold.matrices.k),
        })),
        "jacobian_compartments": names(model, &analysis.space.independent()),
        "equilibria": analysis.equilibria.iter().map(equilibrium).collect::<Vec<_>>(),
        "other_equilibria": analysis.other_equilibria.iter().map(equilibrium).collect::<Vec<_>>(),
        "published": published(scenario, analysis, locale),
        "warnings": crate::view::scenario::warnings(scenario, analysis, locale),
    });
    merged(origin(scenario, locale), results)
}

pub fn outlook(outlook: Outlook) -> &'static str {
    [
        "unknown",
        "spreads",
        "at_threshold",
        "seasonal",
        "persists",
        "outbreak_first",
        "imported",
        "dies_out",
    ][outlook as usize]
}

fn published(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<Value> {
    let one = |comparison: crate::study::Comparison<'_>| {
        let (quantity, value, computed) = match &comparison.published.quantity {
            Quantity::R0(value) => (
                "r0",
                json!(value),
                json!(comparison.computed.map(|values| values[0])),
            ),
            Quantity::StepChances { values, .. } => {
                let names: Vec<String> = values
                    .iter()
                    .map(|(flow, _)| crate::view::scenario::chance::flow_name(scenario, *flow))
                    .collect();
                let named =
                    |numbers: Vec<f64>| by_name(names.iter().map(String::as_str).zip(numbers));
                (
                    "step_probabilities",
                    named(values.iter().map(|(_, value)| *value).collect()),
                    json!(comparison.computed.map(named)),
                )
            }
            Quantity::Equilibrium(values) => {
                let named = |numbers: Vec<f64>| {
                    by_name(
                        values
                            .iter()
                            .map(|(compartment, _)| &*scenario.model().names[*compartment])
                            .zip(numbers),
                    )
                };
                (
                    "equilibrium",
                    named(values.iter().map(|(_, value)| *value).collect()),
                    json!(comparison.computed.map(named)),
                )
            }
        };
        let note = comparison
            .published
            .note
            .as_ref()
            .map(|note| note.get(locale.lang));
        json!({"quantity": quantity, "value": value, "computed": computed, "agrees": comparison.agrees, "formula_value": comparison.formula_value, "note": note})
    };
    compare(scenario, analysis).into_iter().map(one).collect()
}
