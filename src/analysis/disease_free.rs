//! The state that the system settles in without infection.

use super::{
    faces::{Faces, members},
    linear::{eigenvalues, jacobian},
    newton::Newton,
    space::Space,
};
use crate::{
    expr::scalar::{Balance, Scalar},
    model::{Compartment, Evaluator, Model},
    simulate::settle,
};

/// The initial state with the infected moved back to where they were infected from.
pub fn without_infection(model: &Model, start: &[f64]) -> Vec<f64> {
    let mut state = start.to_vec();
    for infected in model
        .infected
        .iter()
        .copied()
        .filter(|infected| start[*infected] > 0.0)
    {
        state[infected] = 0.0;
        model
            .infected_from(infected)
            .into_iter()
            .for_each(|source| state[source] += start[infected]);
    }
    state
}

pub fn is_at_rest(rates: &Evaluator<'_>, compartments: &[Compartment], state: &[f64]) -> bool {
    let mut balances = rates.lift::<Balance<f64>>();
    balances.load(state.iter().copied().map(Balance::of));
    compartments
        .iter()
        .map(|compartment| balances.derivative(*compartment))
        .all(|balance| balance.value().abs() <= 1e-14 * balance.turnover())
}

/// `None` when the system without infection grows without end or keeps cycling.
pub fn disease_free_state(rates: &Evaluator<'_>, space: &Space, start: &[f64]) -> Option<Vec<f64>> {
    /// What has shrunk to this share of its own largest value has died out.
    const DIED_OUT: f64 = 1e-8;
    let rates = &rates.sealed();
    let model = rates.model();
    let mut cleared = without_infection(model, start);
    space.tallies.iter().for_each(|tally| cleared[*tally] = 0.0);
    let uninfected: Vec<Compartment> = space
        .active
        .iter()
        .copied()
        .filter(|compartment| !model.is_infected(*compartment))
        .collect();
    if is_at_rest(rates, &uninfected, &cleared) {
        return Some(cleared);
    }
    let held: Vec<Compartment> = model
        .infected
        .iter()
        .chain(&space.tallies)
        .copied()
        .collect();
    let (settled, largest) = settle(rates, &held, &cleared);
    // An import that could not be sealed off breaks the totals.
    let is_closed = is_at_rest(rates, &model.infected, &settled);
    let free = Space {
        active: uninfected,
        laws: if is_closed {
            space.laws.clone()
        } else {
            Vec::new()
        },
        ..space.clone()
    };
    let face = Faces::new(rates, &free).completed(
        settled
            .iter()
            .zip(&largest)
            .map(|(value, largest)| *value > DIED_OUT * largest)
            .collect(),
    );
    let guess: Vec<f64> = settled
        .iter()
        .zip(&face)
        .zip(&space.scales)
        .map(|((value, member), scale)| {
            if *member {
                value.max(1e-20 * scale)
            } else {
                0.0
            }
        })
        .collect();
    let face = members(&face);
    Newton::new(rates, &free, &cleared)
        .solve(&face, &guess)
        .filter(|state| attracts(rates, &face, state) == Some(true))
}

/// The disease-free state under slightly different rates, found from the `known` one where that is safe.
pub fn near(
    rates: &Evaluator<'_>,
    space: &Space,
    start: &[f64],
    known: &[f64],
) -> Option<Vec<f64>> {
    let rates = &rates.sealed();
    let model = rates.model();
    let uninfected: Vec<Compartment> = space
        .active
        .iter()
        .copied()
        .filter(|compartment| !model.is_infected(*compartment))
        .collect();
    let (face, empty): (Vec<Compartment>, Vec<Compartment>) = uninfected
        .iter()
        .partition(|compartment| known[**compartment] > 0.0);
    let cleared = without_infection(model, start);
    let polished = || Newton::new(rates, space, &cleared).solve(&face, known);
    // Only a state that attracts from every side is sure to be the one that the start leads to.
    let is_sure = |state: &Vec<f64>| {
        let eigenvalues = eigenvalues(&jacobian(
            rates,
            state,
            &uninfected,
            |slopes, compartment| slopes.derivative(compartment),
        ));
        is_at_rest(rates, &empty, state)
            && eigenvalues.is_some_and(|values| {
                values.iter().filter(|value| value.re >= 0.0).count() <= space.laws.len()
            })
    };
    let quick = if is_at_rest(rates, &uninfected, &cleared) {
        None
    } else {
        polished().filter(is_sure)
    };
    quick.or_else(|| disease_free_state(rates, space, start))
}

fn attracts(rates: &Evaluator<'_>, face: &[Compartment], state: &[f64]) -> Option<bool> {
    let eigenvalues = eigenvalues(&jacobian(rates, state, face, |slopes, compartment| {
        slopes.derivative(compartment)
    }))?;
    let fastest = eigenvalues
        .iter()
        .map(|value| value.re.abs())
        .fold(0.0, f64::max);
    let is_bounded = state.iter().all(|value| *value < 1e30);
    Some(is_bounded && eigenvalues.iter().all(|value| value.re <= 1e-9 * fastest))
}
