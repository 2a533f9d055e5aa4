//! Slips in a model that would give a plausible R0 which is wrong.

use std::collections::HashSet;

use super::{
    space::{Space, without},
    sparse::Sparse,
};
use crate::{
    base::{
        diagnostic::Error,
        text::{Message, excerpt, listing, msg},
        yaml::Place,
    },
    expr::{Expr, Name},
    model::{Compartment, Evaluator, Flow, Form, Model, terms},
    scenario::Scenario,
};

/// A stage of infection holds less than this share of its population while there is no infection.
const SCARCE: f64 = 0.01;

/// Two values that differ by less than this share are the same but for rounding.
const SAME: f64 = 1e-9;

/// Infection is rare at this share of an ordinary level.
const RARE: f64 = 1e-8;

/// A time that is no round share of any period.
const LATER: f64 = std::f64::consts::E;

/// A name's value is multiplied by this, to see what depends on it.
const NUDGE: f64 = 1.37;

/// A reason why a model has no R0 until it is mended.
#[derive(Clone, Debug)]
pub struct Flaw {
    pub message: Message,
    pub hint: Message,
    pub place: Place,
}

impl Flaw {
    /// The first flaw, if there is one. `state` has nobody infected.
    pub fn find(
        scenario: &Scenario,
        rates: &Evaluator<'_>,
        space: &Space,
        state: &[f64],
    ) -> Option<Self> {
        let model = scenario.model();
        if model.infected.is_empty() {
            return None;
        }

        if let Some((at, term)) = foreign_term(scenario, rates, space, state) {
            let term = excerpt(&term.to_string(), 60);
            return Some(Self {
                message: msg!("r0.foreign_term", term = term, name = &model.names[at]),
                hint: msg!("hint.foreign_term"),
                place: model.derivatives[at].place.clone(),
            });
        }

        let carriers = unlisted_carriers(rates, space, state);
        let first = *carriers.first()?;
        let names = listing(carriers.iter().map(|&at| &model.names[at]));
        Some(Self {
            message: msg!("r0.unlisted", names = &names),
            hint: msg!("hint.unlisted", names = &names),
            place: model.derivatives[first].place.clone(),
        })
    }

    /// The refusal of whatever needs R0.
    pub fn error(&self) -> Error {
        self.place.error(self.message.clone(), self.hint.clone())
    }
}

/// The compartments that the infected fill and that lead back to them, but are not listed with them.
fn unlisted_carriers(rates: &Evaluator<'_>, space: &Space, state: &[f64]) -> Vec<Compartment> {
    let model = rates.model();
    let mut scarce = space.uninfected(model);
    scarce.retain(|&at| state[at] <= SCARCE * space.scales[at]);

    let mut emptied = state.to_vec();
    for &at in &scarce {
        emptied[at] = 0.0;
    }

    // A season may switch a rate off at time 0, so a later time is tried too.
    let mut later = rates.clone();
    later.set_time(LATER);

    let importing = [rates, &later]
        .into_iter()
        .flat_map(|own| importing_names(own, &emptied))
        .collect();
    let scarce = without(scarce, &catching_imports(model, &importing));

    let all = [space.infected.as_slice(), &scarce].concat();
    let jacobian = |rates| space.pattern.jacobian(rates, &emptied, &all);
    let slopes = jacobian(rates).plus(1.0, &jacobian(&later));

    let listed = space.infected.len();
    let filled = reached(&slopes.transposed(), listed);
    let feeding = reached(&slopes, listed);
    let carriers = (listed..all.len()).filter(|&at| filled[at] && feeding[at]);
    carriers.map(|at| all[at]).collect()
}

/// Which places can be reached from the first `sources` of them, if each positive entry leads from
/// its row to its column.
fn reached(links: &Sparse, sources: usize) -> Vec<bool> {
    let mut reached: Vec<bool> = (0..links.height()).map(|at| at < sources).collect();
    let mut open: Vec<usize> = (0..sources).collect();

    while let Some(from) = open.pop() {
        for link in links.row(from) {
            if link.value > 0.0 && !reached[link.column] {
                reached[link.column] = true;
                open.push(link.column);
            }
        }
    }
    reached
}

/// The names in the rates of the flows that bring infection from outside at a state.
fn importing_names(rates: &Evaluator<'_>, state: &[f64]) -> Vec<Name> {
    let model = rates.model();
    let mut rates = rates.clone();
    rates.load(state.iter().copied());

    let mut names = Vec::new();
    for flow in &model.flows {
        let is_from_the_well = flow.from.is_some_and(|from| state[from] > 0.0);
        let is_imported = flow
            .to
            .is_some_and(|to| model.is_infected(to) && rates.derivative(to) > 0.0);
        if is_from_the_well && is_imported {
            names.extend(names_in(model, flow));
        }
    }
    names
}

/// The compartments that are infected from outside as the susceptible are. The recovered, open to
/// another serotype, would otherwise look like a stage of infection.
fn catching_imports(model: &Model, importing: &HashSet<Name>) -> Vec<Compartment> {
    if importing.is_empty() {
        return Vec::new();
    }

    let infects = |flow: &&Flow| flow.to.is_some_and(|to| model.is_infected(to));
    let is_imported = |flow: &&Flow| {
        let mut names = names_in(model, flow).into_iter();
        names.any(|name| importing.contains(&name))
    };
    let imports = model.flows.iter().filter(infects).filter(is_imported);
    imports.filter_map(|flow| flow.from).collect()
}

fn names_in(model: &Model, flow: &Flow) -> Vec<Name> {
    let rate = model.inline(&flow.rate.expr).unwrap_or(Expr::ZERO);
    rate.names().into_iter().cloned().collect()
}

/// A term under `new_infections` that its compartment's equation does not have.
fn foreign_term(
    scenario: &Scenario,
    rates: &Evaluator<'_>,
    space: &Space,
    state: &[f64],
) -> Option<(Compartment, Expr)> {
    let model = scenario.model();
    if model.form != Form::Equations {
        return None;
    }

    // Any state will do in which no two compartments are alike.
    let value_of = |name: &str| match model.position(name) {
        Some(at) => space.scales[at] * 0.1 * (1.5 + (at as f64).sin()) / model.size() as f64,
        None => scenario.parameter_value(rates, name),
    };

    // Two versions that agree while infection is rare give the right R0, as with `N` for `S + I + R`.
    let when_rare = |name: &str| match model.position(name) {
        Some(at) if model.is_infected(at) => RARE * value_of(name),
        Some(at) => state[at],
        None => value_of(name),
    };
    let agrees_when_rare = |term: &Expr, equation: &Expr| {
        let own = term.evaluate(0.0, &when_rare);
        let is_alike =
            |other: &Expr| (other.evaluate(0.0, &when_rare) / own - 1.0).abs() < SAME.sqrt();
        terms(equation).iter().any(is_alike)
    };

    model.infected.iter().find_map(|&at| {
        let new = model.inline(&model.new_infections[at])?;
        let equation = model.inline(&model.derivatives[at].expr)?;
        let mut terms = terms(&new).into_iter();
        let foreign = terms.find(|term| {
            !is_part_of(term, &new, &equation, &value_of) && !agrees_when_rare(term, &equation)
        })?;
        Some((at, foreign))
    })
}

/// A term is part of the equation if it equals one of the equation's, or if one of its names moves
/// the equation just as it moves the new infections. So either may be factorised in any way.
fn is_part_of(term: &Expr, new: &Expr, equation: &Expr, value_of: &impl Fn(&str) -> f64) -> bool {
    let is_same = |a: f64, b: f64| (a - b).abs() <= SAME * a.abs();
    let value = |expr: &Expr| expr.evaluate(0.0, value_of);

    let own = value(term);
    if !own.is_normal()
        || terms(equation)
            .iter()
            .any(|other| is_same(own, value(other)))
    {
        return true;
    }

    term.names().into_iter().any(|nudged| {
        let factor = |name: &str| if name == &**nudged { NUDGE } else { 1.0 };
        let moved = |name: &str| factor(name) * value_of(name);
        let change = |expr: &Expr| expr.evaluate(0.0, &moved) - value(expr);

        // The change of the equation is a small difference of large numbers.
        change(new) != 0.0
            && (change(new) - change(equation)).abs() <= SAME.sqrt() * change(new).abs()
    })
}
