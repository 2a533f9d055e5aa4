//! The steps from a model's equations to a formula for R0.

use super::{
    matrices::{self, Entry, Square},
    radius::radius,
    state::Solution,
    symbols::{agrees, starred},
};
use crate::{
    analysis::{reproduction::NextGeneration, space::Space},
    expr::{Expr, Name, algebra::Algebra},
    model::Evaluator,
    scenario::Scenario,
};

/// With more infected compartments than this, no formula is tried: the work grows quickly, and
/// nobody could read the result.
const INFECTED_LIMIT: usize = 12;

/// The same limit for all compartments together.
const COMPARTMENT_LIMIT: usize = 30;

/// A formula with more nodes than this explains nothing.
const SIZE_LIMIT: usize = 220;

/// The derivation of R0, as a paper would print it.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// The starred name of each compartment. In any formula here, it stands for the compartment's
    /// value at the disease-free state.
    pub symbols: Vec<Name>,
    /// Each compartment's value at the disease-free state, where it could be solved for.
    pub state: Vec<Option<Expr>>,
    /// The entries of F that are not zero.
    pub f: Vec<Entry>,
    /// The entries of V that are not zero.
    pub v: Vec<Entry>,
    /// The entries of F·V⁻¹ that are not zero. Empty if they grew too large.
    pub k: Vec<Entry>,
    /// The spectral radius of F·V⁻¹, if it has a closed form that is short enough.
    pub r0: Option<Expr>,
}

/// Derives what `numbers` holds at the disease-free `state`, as formulas.
///
/// `None` when the model is too large, or when even F and V cannot be derived.
pub fn derive(
    scenario: &Scenario,
    rates: &Evaluator<'_>,
    space: &Space,
    state: &[f64],
    numbers: &NextGeneration,
) -> Option<Derivation> {
    let model = scenario.model();
    if space.infected.len() > INFECTED_LIMIT || model.size() > COMPARTMENT_LIMIT {
        return None;
    }

    // Formulas are written in the parameters and the starred names, in that order.
    let symbols: Vec<Name> = model.names.iter().map(|name| starred(name)).collect();
    let parameters = scenario.parameters.iter().map(|own| own.name().clone());
    let value_of = |name: &str| value_of(scenario, rates, state, name);
    let mut algebra = Algebra::new(parameters.chain(symbols.clone()), &value_of);

    let f = matrices::infections(&mut algebra, model, &space.infected)?;
    let v = matrices::transitions(&mut algebra, model, &space.infected)?;
    if !matrices::gives(&algebra, &f, &numbers.f) || !matrices::gives(&algebra, &v, &numbers.v) {
        return None;
    }

    let solution = Solution::new(&mut algebra, rates.sealed().model(), state, &space.tallies);

    let mut derivation = Derivation {
        symbols,
        state: state_formulas(&algebra, &solution, state),
        f: matrices::entries(&algebra, &f),
        v: matrices::entries(&algebra, &v),
        k: Vec::new(),
        r0: None,
    };
    if let Some(k) = matrices::times_inverse(f, v) {
        derivation.k = matrices::entries(&algebra, &k);
        derivation.r0 = r0_formula(&algebra, &solution, &k, numbers);
    }
    Some(derivation)
}

/// The number that a starred name or a parameter's name stands for.
fn value_of(scenario: &Scenario, rates: &Evaluator<'_>, state: &[f64], name: &str) -> f64 {
    if let Some(bare) = name.strip_suffix('*')
        && let Some(compartment) = scenario.model().position(bare)
    {
        state[compartment]
    } else {
        scenario.parameter_value(rates, name)
    }
}

/// Each compartment's formula, where there is one that is fit to print.
fn state_formulas(algebra: &Algebra<'_>, solution: &Solution, state: &[f64]) -> Vec<Option<Expr>> {
    let mut formulas = Vec::new();
    for (compartment, &number) in state.iter().enumerate() {
        let value = solution.value_of(compartment);
        let formula = value.map(|value| algebra.expr(&value));
        formulas.push(formula.filter(|formula| is_fit_to_print(algebra, formula, number)));
    }
    formulas
}

/// R0 in the parameters alone if that is short enough, or else with the starred names left in.
fn r0_formula(
    algebra: &Algebra<'_>,
    solution: &Solution,
    k: &Square,
    numbers: &NextGeneration,
) -> Option<Expr> {
    let checked_radius = |k: &Square| {
        let formula = radius(algebra, k, &numbers.k)?;
        is_fit_to_print(algebra, &formula, numbers.radius).then_some(formula)
    };

    let resolved: Option<Square> = k
        .iter()
        .map(|row| row.iter().map(|entry| solution.resolve(entry)).collect())
        .collect();

    let in_parameters = resolved.and_then(|resolved| checked_radius(&resolved));
    in_parameters.or_else(|| checked_radius(k))
}

/// Whether a formula is short enough to read, and gives the number that it should.
fn is_fit_to_print(algebra: &Algebra<'_>, formula: &Expr, number: f64) -> bool {
    formula.size() <= SIZE_LIMIT && agrees(algebra.value(formula), number)
}
