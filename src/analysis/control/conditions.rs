//! Pontryagin's conditions for a control problem, as formulas that people read.
//!
//! With running cost L, compartments x, their adjoints λ and controls u:
//!
//! ```text
//! H = L + Σ λ_i dx_i/dt        dλ_i/dt = -∂H/∂x_i        ∂H/∂u = 0 between u's bounds
//! ```

use crate::{
    analysis::starred,
    base::bounds::Bounds,
    expr::{Expr, Function, Name, print::rounded},
    model::{Compartment, Form},
    scenario::{ControlPlan, Scenario},
};

/// Larger models would fill pages.
const COMPARTMENT_LIMIT: usize = 16;

/// The adjoints take the first of these letters that begins none of the user's names.
const LETTERS: [&str; 4] = ["lambda", "psi", "xi", "zeta"];

/// A computed number keeps this many digits, so that no rounding error shows in a formula.
const DIGITS: usize = 12;

/// What an optimal schedule must satisfy.
#[derive(Clone, Debug)]
pub struct Conditions {
    pub hamiltonian: Expr,
    /// One for each compartment.
    pub adjoints: Vec<Adjoint>,
    /// One for each control.
    pub optimality: Vec<Optimality>,
}

/// What one more individual in a compartment adds to the cost that is still to come.
#[derive(Clone, Debug)]
pub struct Adjoint {
    pub name: Name,
    /// Its rate of change.
    pub change: Expr,
}

/// The condition on one control.
#[derive(Clone, Debug)]
pub struct Optimality {
    /// The controlled parameter.
    pub name: Name,
    /// The Hamiltonian's derivative by it.
    pub slope: Expr,
    /// Known where the slope is linear in the control.
    pub best: Option<BestValue>,
}

/// The value of a control that makes the Hamiltonian least.
#[derive(Clone, Debug)]
pub struct BestValue {
    /// The control's name with a star.
    pub name: Name,
    pub formula: Expr,
}

impl Conditions {
    /// Derives the conditions. `None` when the formulas would be too long to read.
    pub fn new(scenario: &Scenario, plan: &ControlPlan) -> Option<Self> {
        let model = scenario.model();
        if model.size() > COMPARTMENT_LIMIT {
            return None;
        }

        let names = adjoint_names(scenario)?;
        let hamiltonian = hamiltonian(scenario, plan, &names)?;

        let mut adjoints = Vec::new();
        for (compartment, name) in model.names.iter().zip(names) {
            let terms = hamiltonian.derivative(compartment).into_terms();
            let change = Expr::sum(terms.into_iter().map(|term| -term));
            adjoints.push(Adjoint { name, change });
        }

        let mut optimality = Vec::new();
        for control in &plan.controls {
            let name = scenario.parameters[control.parameter].name().clone();
            let slope = hamiltonian.derivative(&name);
            let best = best_value(&name, &slope, control.range);
            optimality.push(Optimality { name, slope, best });
        }

        Some(Self {
            hamiltonian,
            adjoints,
            optimality,
        })
    }
}

/// A name such as `lambda_S` for each compartment. `None` if every letter is taken.
fn adjoint_names(scenario: &Scenario) -> Option<Vec<Name>> {
    let model = scenario.model();
    let mut taken: Vec<&Name> = model.names.iter().collect();
    taken.extend(scenario.parameters.iter().map(|parameter| parameter.name()));
    taken.extend(model.definitions.iter().map(|definition| &definition.name));

    let letter = LETTERS
        .into_iter()
        .find(|letter| taken.iter().all(|name| !name.starts_with(letter)))?;

    let names = model.names.iter().map(|name| format!("{letter}_{name}"));
    Some(names.map(Name::from).collect())
}

/// The Hamiltonian. `None` if a rate is too long once its definitions are written out.
fn hamiltonian(scenario: &Scenario, plan: &ControlPlan, adjoints: &[Name]) -> Option<Expr> {
    let model = scenario.model();
    let written_out = |rate: &Expr| Some(exposed(scenario, plan, &model.inline(rate)?));

    // What an individual is worth at one end of a flow. Outside the model, that is nothing.
    let worth = |end: Option<Compartment>| match end {
        Some(compartment) => Expr::Name(adjoints[compartment].clone()),
        None => Expr::ZERO,
    };

    let mut terms = vec![Expr::ONE * written_out(&plan.cost.expr)?];
    match model.form {
        // Flow by flow, each rate stands once, beside what moving one individual is worth.
        Form::Flows => {
            for flow in &model.flows {
                let gain = worth(flow.to) - worth(flow.from);
                terms.push(gain * written_out(&flow.rate.expr)?);
            }
        }
        Form::Equations => {
            for (compartment, derivative) in model.derivatives.iter().enumerate() {
                terms.push(worth(Some(compartment)) * written_out(&derivative.expr)?);
            }
        }
    }
    Some(Expr::sum(terms))
}

/// The expression with parameters written out as far as they depend on a control.
fn exposed(scenario: &Scenario, plan: &ControlPlan, expr: &Expr) -> Expr {
    let is_control = |name: &Name| {
        let mut controls = plan.controls.iter();
        controls.any(|control| scenario.parameters[control.parameter].name() == name)
    };

    expr.substitute(&|name| {
        if is_control(name) {
            return None;
        }

        let parameter = scenario.parameters.iter().find(|own| own.name() == name)?;
        let inner = exposed(scenario, plan, &parameter.definition.formula.expr);
        let depends_on_control = inner.names().into_iter().any(is_control);
        depends_on_control.then_some(inner)
    })
}

/// Where the Hamiltonian's slope is `bend u + rest`, with a positive number for `bend`, the best
/// value of the control u is `-rest / bend`, held within its range.
fn best_value(control: &Name, slope: &Expr, range: Bounds) -> Option<BestValue> {
    let bend = slope.derivative(control).constant();
    let bend = bend.filter(|bend| *bend > 0.0)?;

    // The plain numbers among the rest are gathered in one. Adding zero keeps it from being -0.
    let rest = slope.substitute(&|name| (name == control).then_some(Expr::ZERO));
    let (numbers, others): (Vec<Expr>, Vec<Expr>) = rest
        .into_terms()
        .into_iter()
        .partition(|term| term.constant().is_some());
    let number = Expr::sum(numbers).constant().unwrap_or(0.0);
    let centre = rounded(-number / bend, DIGITS) + 0.0;

    let unbounded = Expr::Number(centre) - Expr::sum(others) / Expr::Number(bend);
    let raised = Expr::Call(Function::Max, vec![Expr::Number(range.lower), unbounded]);
    Some(BestValue {
        name: starred(control),
        formula: Expr::Call(Function::Min, vec![Expr::Number(range.upper), raised]),
    })
}
