//! What a source printed, beside what the model gives.

use crate::{
    analysis::{Analysis, Kind},
    base::text::Label,
    expr::Expr,
    model::Compartment,
    scenario::{Published, PublishedValue, Scenario},
    simulate::stochastic::Process,
};

/// A printed value agrees if it is within this share of the computed one. A rule of thumb.
const AGREEMENT: f64 = 0.01;

/// One published result, held against the model.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// What the values are.
    pub subject: Subject,
    /// The source's values, in the order of the subject.
    pub printed: Vec<f64>,
    /// The model's values, in the same order. `None` when the model has no such quantity.
    pub computed: Option<Vec<f64>>,
    /// Whether every printed value agrees with its computed one.
    pub agrees: bool,
    /// `None` unless the source printed a formula that can be evaluated.
    pub formula: Option<PrintedFormula>,
    /// The scenario's own remark on the comparison.
    pub note: Option<Label>,
}

/// What a source printed values of.
#[derive(Clone, Debug)]
pub enum Subject {
    /// The one value of R0.
    R0,
    /// These compartments at an equilibrium.
    Equilibrium(Vec<Compartment>),
    /// The chances of these flows' events in the Markov chain's first step, of length `dt`.
    StepChances { dt: f64, flows: Vec<usize> },
}

/// A source's own formula.
#[derive(Clone, Debug)]
pub struct PrintedFormula {
    pub expr: Expr,
    /// What it gives at this scenario's parameters.
    pub value: f64,
}

/// Compares each of the scenario's published results with the model.
pub fn compare(scenario: &Scenario, analysis: &Analysis) -> Vec<Comparison> {
    scenario
        .published
        .iter()
        .map(|published| Comparison::new(scenario, analysis, published))
        .collect()
}

impl Comparison {
    fn new(scenario: &Scenario, analysis: &Analysis, published: &Published) -> Self {
        let subject = subject_of(&published.value);
        let printed = printed_values(&published.value);

        let computed = match &subject {
            Subject::R0 => analysis.r0().map(|r0| vec![r0]),
            Subject::Equilibrium(compartments) => {
                nearest_equilibrium(scenario, analysis, compartments, &printed)
            }
            Subject::StepChances { dt, flows } => step_chances(scenario, *dt, flows),
        };

        let agrees = computed.as_ref().is_some_and(|computed| {
            let mut pairs = printed.iter().zip(computed);
            pairs.all(|(&printed, &computed)| agrees(printed, computed))
        });

        Self {
            subject,
            printed,
            computed,
            agrees,
            formula: printed_formula(scenario, published),
            note: published.note.clone(),
        }
    }
}

/// What the published numbers are of.
fn subject_of(published: &PublishedValue) -> Subject {
    match published {
        PublishedValue::R0(_) => Subject::R0,
        PublishedValue::Equilibrium(state) => {
            Subject::Equilibrium(state.iter().map(|own| own.compartment).collect())
        }
        PublishedValue::StepChances { dt, chances } => Subject::StepChances {
            dt: *dt,
            flows: chances.iter().map(|own| own.flow).collect(),
        },
    }
}

/// The published numbers alone.
fn printed_values(published: &PublishedValue) -> Vec<f64> {
    match published {
        PublishedValue::R0(value) => vec![*value],
        PublishedValue::Equilibrium(state) => state.iter().map(|own| own.value).collect(),
        PublishedValue::StepChances { chances, .. } => {
            chances.iter().map(|own| own.chance).collect()
        }
    }
}

/// Evaluates the source's formula, if it printed one.
fn printed_formula(scenario: &Scenario, published: &Published) -> Option<PrintedFormula> {
    let formula = published.formula.as_ref()?;
    let rates = scenario.system.evaluator();

    Some(PrintedFormula {
        value: scenario.amount(formula, &rates).ok()?,
        expr: formula.expr.clone(),
    })
}

/// The `compartments` of the equilibrium that the source most likely meant: the nearest one of
/// the same kind.
fn nearest_equilibrium(
    scenario: &Scenario,
    analysis: &Analysis,
    compartments: &[Compartment],
    printed: &[f64],
) -> Option<Vec<f64>> {
    let model = scenario.model();
    let mut pairs = compartments.iter().zip(printed);
    let kind = if pairs.any(|(&at, &value)| model.is_infected(at) && value != 0.0) {
        Kind::Endemic
    } else {
        Kind::DiseaseFree
    };

    let equilibria = analysis.equilibria.iter().chain(&analysis.other_equilibria);
    equilibria
        .filter(|equilibrium| equilibrium.kind == kind)
        .map(|equilibrium| pick(&equilibrium.state, compartments))
        .min_by(|a, b| distance(printed, a).total_cmp(&distance(printed, b)))
}

/// `Σ |ln(1 + |printed|) - ln(1 + computed)|`. On this scale a small compartment counts as much
/// as a large one.
fn distance(printed: &[f64], computed: &[f64]) -> f64 {
    printed
        .iter()
        .zip(computed)
        .map(|(printed, computed)| (printed.abs().ln_1p() - computed.ln_1p()).abs())
        .sum()
}

/// The chances of these flows' events in the first step. `None` if the model has no such chain.
fn step_chances(scenario: &Scenario, dt: f64, flows: &[usize]) -> Option<Vec<f64>> {
    let process = Process::of(scenario).ok()?;
    let chances = process.first_step(dt).ok()?;
    Some(pick(&chances, flows))
}

/// The values at these positions.
fn pick(values: &[f64], positions: &[usize]) -> Vec<f64> {
    positions.iter().map(|&at| values[at]).collect()
}

/// Whether the two are close, or the same when rounded as the source rounded its value.
fn agrees(printed: f64, computed: f64) -> bool {
    if (printed - computed).abs() <= AGREEMENT * computed.abs() {
        return true;
    }

    let Some(decimals) = decimals_of(printed) else {
        return false;
    };
    format!("{printed:.decimals$}") == format!("{computed:.decimals$}")
}

/// How many digits follow the point. `None` for a whole number.
fn decimals_of(value: f64) -> Option<usize> {
    let text = value.to_string();
    let (_, digits) = text.split_once('.')?;
    Some(digits.len())
}
