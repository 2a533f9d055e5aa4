//! What a model consists of.

use std::collections::HashMap;

use serde::Serialize;

use super::{Definition, Formula};
use crate::{
    base::text::{Label, Message, excerpt, msg},
    expr::{Expr, Name},
};

/// The most nodes that an expression may have once its definitions are written out. Each level of
/// definitions can multiply its size.
const INLINED_SIZE_LIMIT: usize = 2000;

/// How many levels of definitions are followed. The limit also ends a circle of them.
const INLINING_ROUNDS: usize = 16;

/// A compartment's position in the model, and in every state vector.
pub type Compartment = usize;

/// A compartmental model, without values for its parameters.
#[derive(Clone, Debug)]
pub struct Model {
    pub title: Option<Label>,
    /// Remarks for the report.
    pub notes: Vec<Label>,
    /// How the user typed it.
    pub form: Form,
    /// Each compartment's name.
    pub names: Vec<Name>,
    /// Each compartment's description, if it has one.
    pub labels: Vec<Option<Label>>,
    /// Whom each compartment holds.
    pub hosts: Vec<Host>,
    /// The compartments that hold infection, in the order in which the model lists them.
    pub infected: Vec<Compartment>,
    /// The compartments that the model itself says count deaths from the disease.
    pub(super) listed_deaths: Option<Vec<Compartment>>,
    /// Named expressions that the rates may use, such as a force of infection.
    pub definitions: Vec<Definition>,
    /// As typed, or as inferred from the equations.
    pub flows: Vec<Flow>,
    /// Each compartment's rate of change.
    pub derivatives: Vec<Formula>,
    /// The part of each rate of change that is new infection.
    pub new_infections: Vec<Expr>,
    /// The entries of `new_infections` in a model typed as equations, kept for their places.
    pub(super) typed_infections: Vec<Formula>,
    /// The rate of new human cases.
    pub cases: Option<Expr>,
    /// What the model says about its parameters, by name.
    pub symbols: HashMap<String, Symbol>,
}

/// The two ways to type a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// As flows, from which the equations follow.
    Flows,
    /// As equations. The flows are only inferred from matching terms, and are good for a diagram
    /// but not for events.
    Equations,
}

/// Whom a compartment holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Host {
    Human,
    Mosquito,
    /// Not people, in a model that does not list its mosquitoes.
    Other,
}

/// A movement of individuals from one compartment to another.
#[derive(Clone, Debug)]
pub struct Flow {
    /// Several flows may share a name, such as the same infection in each district.
    pub name: Option<String>,
    /// `None` is a birth or an arrival.
    pub from: Option<Compartment>,
    /// `None` is a death or a departure.
    pub to: Option<Compartment>,
    /// How many move in a unit of time, in all and not per head.
    pub rate: Formula,
    /// Whether R0 counts it as new infection, and not as a passage between stages.
    pub is_new_infection: bool,
    /// Whether it counts as human cases.
    pub is_case: bool,
}

/// What a model says about a parameter, for scenarios that say nothing.
#[derive(Clone, Debug, Default)]
pub struct Symbol {
    pub label: Option<Label>,
    pub unit: Option<Label>,
}

impl Model {
    /// The number of compartments.
    pub fn size(&self) -> usize {
        self.names.len()
    }

    /// The compartment of this name.
    pub fn position(&self, name: &str) -> Option<Compartment> {
        self.names.iter().position(|own| **own == *name)
    }

    /// Whether the compartment holds infection.
    pub fn is_infected(&self, compartment: Compartment) -> bool {
        self.infected.contains(&compartment)
    }

    /// Whether a flow between these ends enters the infected compartments from anywhere else.
    pub(super) fn enters_infected(
        &self,
        from: Option<Compartment>,
        to: Option<Compartment>,
    ) -> bool {
        to.is_some_and(|to| self.is_infected(to)) && from.is_none_or(|from| !self.is_infected(from))
    }

    /// Whether some of the model's new infections are passages between stages, as when onsets
    /// are listed with them so as to be counted as cases.
    pub fn counts_passages(&self) -> bool {
        self.flows.iter().any(|flow| self.is_counted_passage(flow))
    }

    /// The rate of such passages into a compartment.
    pub(super) fn passages_into(&self, compartment: Compartment) -> Expr {
        let inflows = self
            .flows
            .iter()
            .filter(|flow| flow.to == Some(compartment));
        let passages = inflows.filter(|flow| self.is_counted_passage(flow));
        Expr::sum(passages.map(|flow| flow.rate.expr.clone()))
    }

    fn is_counted_passage(&self, flow: &Flow) -> bool {
        let Some(to) = flow.to.filter(|_| flow.is_new_infection) else {
            return false;
        };
        if let Some(from) = flow.from {
            return self.is_infected(from);
        }

        // In equations a gain need not match a loss, as with `p * nu * E`. It is a passage if it
        // depends on one other infected compartment of people alone, which is all that they leave.
        let rate = self.inline(&flow.rate.expr).unwrap_or(Expr::ZERO);
        let names = rate.names().into_iter();
        let sources: Vec<Compartment> = names.filter_map(|name| self.position(name)).collect();
        let is_stage = |at: Compartment| self.is_infected(at) && self.hosts[at] == Host::Human;

        let is_from_stage = matches!(sources[..], [from] if from != to && is_stage(from)
            && !self.new_infections[from].is_zero()
            && self.infected_from(from).is_some());
        self.form == Form::Equations && is_stage(to) && is_from_stage
    }

    /// The infected compartments that hold people.
    pub fn infected_people(&self) -> Vec<Compartment> {
        let mut people = self.infected.clone();
        people.retain(|compartment| self.hosts[*compartment] == Host::Human);
        people
    }

    /// Every expression that the user wrote.
    pub fn formulas(&self) -> Vec<&Formula> {
        let mut formulas = Vec::new();
        formulas.extend(
            self.definitions
                .iter()
                .map(|definition| &definition.formula),
        );

        match self.form {
            Form::Flows => formulas.extend(self.flows.iter().map(|flow| &flow.rate)),
            Form::Equations => {
                formulas.extend(&self.derivatives);
                formulas.extend(&self.typed_infections);
            }
        }
        formulas
    }

    /// A flow in words: "the flow recovery (from I_h to R_h)".
    pub fn describe(&self, flow: &Flow) -> Message {
        let from = flow.from.map(|from| &self.names[from]);
        let to = flow.to.map(|to| &self.names[to]);
        let route = match (from, to) {
            (Some(from), Some(to)) => msg!("flow.between", from = from, to = to),
            (Some(from), None) => msg!("flow.out_of", from = from),
            (None, Some(to)) => msg!("flow.into", to = to),
            (None, None) => msg!("word.undefined"),
        };

        match &flow.name {
            Some(name) => msg!("flow.named", name = excerpt(name, 40), route = route),
            None => msg!("flow.unnamed", route = route),
        }
    }

    /// The expression with every definition written out, or `None` if that is too long to read.
    pub fn inline(&self, expr: &Expr) -> Option<Expr> {
        let mut expr = expr.clone();

        for _ in 0..INLINING_ROUNDS {
            // Measure what a round would add before doing it.
            let names = expr.names().into_iter().take(INLINED_SIZE_LIMIT);
            let growth: usize = names
                .filter_map(|name| self.defined(name))
                .map(Expr::size)
                .sum();
            if expr.size() + growth > INLINED_SIZE_LIMIT {
                return None;
            }
            if growth == 0 {
                return Some(expr);
            }

            expr = expr.substitute(&|name| self.defined(name).cloned());
        }
        None
    }

    /// What a name stands for, if it is one of the model's definitions.
    fn defined(&self, name: &Name) -> Option<&Expr> {
        let definition = self.definitions.iter().find(|own| own.name == *name)?;
        Some(&definition.formula.expr)
    }
}
