//! What a source printed, beside what the model gives.

use crate::{
    analysis::{Analysis, Kind},
    scenario::{Published, Quantity, Scenario},
    simulate::stochastic::Process,
};

#[derive(Debug)]
pub struct Comparison<'a> {
    pub published: &'a Published,
    /// In the order of the printed values; `None` when the model has no such quantity.
    pub computed: Option<Vec<f64>>,
    /// The printed formula at this scenario's parameters.
    pub formula_value: Option<f64>,
    pub agrees: bool,
}

/// Within a hundredth, or the same when rounded as the source rounded it.
fn agrees(printed: f64, computed: f64) -> bool {
    let decimals = printed
        .to_string()
        .split_once('.')
        .map_or(0, |(_, digits)| digits.len());
    (printed - computed).abs() <= 0.01 * computed.abs()
        || (decimals > 0 && format!("{printed:.decimals$}") == format!("{computed:.decimals$}"))
}

pub fn compare<'a>(scenario: &'a Scenario, analysis: &Analysis) -> Vec<Comparison<'a>> {
    let rates = scenario.system.evaluator();
    let one = |published: &'a Published| {
        let (printed, computed) = match &published.quantity {
            Quantity::R0(value) => (vec![*value], analysis.r0().map(|r0| vec![r0])),
            Quantity::StepChances { dt, values } => {
                let chances = Process::of(scenario)
                    .and_then(|process| process.first_step(*dt))
                    .ok();
                (
                    values.iter().map(|(_, value)| *value).collect(),
                    chances.map(|all| values.iter().map(|(flow, _)| all[*flow]).collect()),
                )
            }
            Quantity::Equilibrium(values) => {
                let is_endemic = values.iter().any(|(compartment, value)| {
                    scenario.model().is_infected(*compartment) && *value != 0.0
                });
                let candidates = analysis
                    .equilibria
                    .iter()
                    .chain(&analysis.other_equilibria)
                    .filter(|state| (state.kind == Kind::Endemic) == is_endemic);
                let distance = |state: &[f64]| {
                    values
                        .iter()
                        .map(|(at, value)| (value.abs().ln_1p() - state[*at].ln_1p()).abs())
                        .sum::<f64>()
                };
                let nearest =
                    candidates.min_by(|a, b| distance(&a.state).total_cmp(&distance(&b.state)));
                (
                    values.iter().map(|(_, value)| *value).collect(),
                    nearest.map(|found| {
                        values
                            .iter()
                            .map(|(at, _)| found.state[*at])
                            .collect::<Vec<_>>()
                    }),
                )
            }
        };
        Comparison {
            published,
            agrees: computed.as_ref().is_some_and(|computed| {
                printed
                    .iter()
                    .zip(computed)
                    .all(|(printed, computed)| agrees(*printed, *computed))
            }),
            computed,
            formula_value: published
                .formula
                .as_ref()
                .and_then(|formula| scenario.amount(formula, &rates).ok()),
        }
    };
    scenario.published.iter().map(one).collect()
}
