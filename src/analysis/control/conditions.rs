//! Pontryagin's conditions for a control problem, as formulas that people read.

use crate::{
    expr::{Expr, Function, Name},
    scenario::{ControlPlan, Scenario},
};

/// Larger models would fill pages.
const COMPARTMENT_LIMIT: usize = 16;

#[derive(Clone, Debug)]
pub struct Conditions {
    pub hamiltonian: Expr,
    /// Each compartment's adjoint, and its rate of change.
    pub adjoints: Vec<(Name, Expr)>,
    /// For each control, the Hamiltonian's slope, and the best value where the slope is linear in it.
    pub optimality: Vec<(Name, Expr, Option<Expr>)>,
}

/// The expression with parameters written out as far as they depend on a control.
fn exposed(scenario: &Scenario, plan: &ControlPlan, expr: &Expr) -> Expr {
    let is_control = |name: &Name| {
        plan.vary
            .iter()
            .any(|(parameter, _)| scenario.parameters[*parameter].name() == name)
    };
    expr.substitute(&|name| {
        let parameter = scenario
            .parameters
            .iter()
            .find(|parameter| parameter.name() == name && !is_control(name))?;
        Some(exposed(scenario, plan, &parameter.definition.formula.expr))
            .filter(|inner| inner.names().into_iter().any(is_control))
    })
}

impl Conditions {
    /// `None` when the formulas would be too long to read.
    pub fn new(scenario: &Scenario, plan: &ControlPlan) -> Option<Self> {
        let model = Some(scenario.model()).filter(|model| model.size() <= COMPARTMENT_LIMIT)?;
        let own_names = || {
            model
                .names
                .iter()
                .chain(scenario.parameters.iter().map(|parameter| parameter.name()))
                .chain(model.definitions.iter().map(|one| &one.name))
        };
        let letter = ["lambda", "psi", "xi", "zeta"]
            .into_iter()
            .find(|letter| own_names().all(|name| !name.starts_with(letter)))?;
        let names: Vec<Name> = model
            .names
            .iter()
            .map(|name| format!("{letter}_{name}").into())
            .collect();
        let adjoint =
            |end: Option<usize>| end.map_or(Expr::ZERO, |at| Expr::Name(names[at].clone()));
        // Flow by flow, each rate stands once, beside what moving one individual is worth.
        let terms: Vec<(Expr, &Expr)> = match model.form {
            crate::model::Form::Flows => model
                .flows
                .iter()
                .map(|flow| (adjoint(flow.to) - adjoint(flow.from), &flow.rate.expr))
                .collect(),
            crate::model::Form::Equations => model
                .derivatives
                .iter()
                .enumerate()
                .map(|(at, formula)| (adjoint(Some(at)), &formula.expr))
                .collect(),
        };
        let terms = [(Expr::ONE, &plan.cost.expr)].into_iter().chain(terms);
        let terms: Vec<Expr> = terms
            .map(|(worth, rate)| Some(worth * exposed(scenario, plan, &model.inline(rate)?)))
            .collect::<Option<_>>()?;
        let hamiltonian = Expr::sum(terms);
        let negated = |expr: Expr| Expr::sum(expr.into_terms().into_iter().map(|term| -term));
        let adjoints = model
            .names
            .iter()
            .zip(&names)
            .map(|(state, name)| (name.clone(), negated(hamiltonian.derivative(state))))
            .collect();
        let condition = |(parameter, range): &(usize, [f64; 2])| {
            let name = scenario.parameters[*parameter].name();
            let slope = hamiltonian.derivative(name);
            let bend = slope.derivative(name).constant().filter(|bend| *bend > 0.0);
            let best = bend.map(|bend| {
                let at_zero = slope.substitute(&|own| (own == name).then_some(Expr::ZERO));
                let (numbers, rest): (Vec<Expr>, Vec<Expr>) = at_zero
                    .into_terms()
                    .into_iter()
                    .partition(|term| term.constant().is_some());
                let centre = crate::expr::print::rounded(
                    -Expr::sum(numbers).constant().unwrap_or(0.0) / bend,
                    12,
                ) + 0.0;
                let inside = Expr::Number(centre) - Expr::sum(rest) / Expr::Number(bend);
                let [low, high] = range.map(Expr::Number);
                Expr::Call(
                    Function::Min,
                    vec![high, Expr::Call(Function::Max, vec![low, inside])],
                )
            });
            (name.clone(), slope, best)
        };
        Some(Self {
            optimality: plan.vary.iter().map(condition).collect(),
            adjoints,
            hamiltonian,
        })
    }
}
