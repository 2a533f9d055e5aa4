//! The JSON of `control`.

use serde::Serialize;

use super::{ByName, OriginJson, OutcomeJson, named};
use crate::{
    analysis::control::Conditions, base::text::Locale, scenario::Scenario, study::control::Control,
    view::scenario::control::warnings,
};

/// The schedule of least cost, and what it achieves.
#[derive(Debug, Serialize)]
pub struct ControlJson {
    #[serde(flatten)]
    origin: OriginJson,
    /// The total cost under the schedule.
    objective: f64,
    objective_without_control: f64,
    /// The end of the period of control.
    until: f64,
    converged: bool,
    iterations: usize,
    /// The share by which the objective could still fall, to first order.
    gap: f64,
    without_control: RunJson,
    with_control: RunJson,
    path: Vec<StretchJson>,
    /// Null when the formulas would be too long to read.
    conditions: Option<ConditionsJson>,
    warnings: Vec<String>,
}

impl ControlJson {
    pub fn new(scenario: &Scenario, control: &Control, locale: Locale) -> Self {
        let optimum = &control.optimum;
        let without_control = RunJson {
            cases_during: control.cases_during.map(|cases| cases.without),
            outcome: OutcomeJson::new(&control.without.outcome),
        };
        let with_control = RunJson {
            cases_during: control.cases_during.map(|cases| cases.with),
            outcome: OutcomeJson::new(&control.with.outcome),
        };

        Self {
            origin: OriginJson::new(scenario, locale),
            objective: optimum.objective,
            objective_without_control: optimum.objective_without,
            until: control.plan.until,
            converged: optimum.has_converged(),
            iterations: optimum.iterations,
            gap: optimum.gap,
            without_control,
            with_control,
            path: path(scenario, control),
            conditions: control.conditions.as_ref().map(ConditionsJson::new),
            warnings: warnings(scenario, control, locale),
        }
    }
}

/// What one of the two runs comes to.
#[derive(Debug, Serialize)]
struct RunJson {
    /// The cases up to the end of the control.
    cases_during: Option<f64>,
    #[serde(flatten)]
    outcome: OutcomeJson,
}

/// The controls' values from one time on.
#[derive(Debug, Serialize)]
struct StretchJson {
    t: f64,
    #[serde(flatten)]
    values: ByName<f64>,
}

/// The schedule at the start of each stretch. The last values stand again at the end.
fn path(scenario: &Scenario, control: &Control) -> Vec<StretchJson> {
    let schedule = &control.optimum.schedule;
    let rows = schedule.iter().chain(schedule.last());

    let mut path = Vec::new();
    for (&t, values) in control.edges.iter().zip(rows) {
        let controls = control.plan.controls.iter();
        let names = controls.map(|own| scenario.parameters[own.parameter].name());
        let values = named(names.zip(values.iter().copied()));
        path.push(StretchJson { t, values });
    }
    path
}

/// Pontryagin's conditions, as formulas in text.
#[derive(Debug, Serialize)]
struct ConditionsJson {
    hamiltonian: String,
    /// Each adjoint's rate of change.
    adjoints: ByName<String>,
    /// The Hamiltonian's derivative by each control.
    optimality: ByName<String>,
}

impl ConditionsJson {
    fn new(conditions: &Conditions) -> Self {
        let adjoints = conditions.adjoints.iter();
        let controls = conditions.optimality.iter();

        Self {
            hamiltonian: conditions.hamiltonian.to_string(),
            adjoints: named(adjoints.map(|own| (&own.name, own.change.to_string()))),
            optimality: named(controls.map(|own| (&own.name, own.slope.to_string()))),
        }
    }
}
