//! A checked model: compartments and the flows between them. Everything else is derived from it.

mod inferred;
mod populations;
mod read;
mod system;

use std::collections::HashMap;

pub use populations::Host;
pub use read::{FormulaReader, check_name, read};
pub use system::{Adjustment, Evaluator, Setting, System};

use crate::{
    base::{
        text::{Label, Message, excerpt, msg},
        yaml::Place,
    },
    expr::{Expr, Name},
};

/// A compartment's position in the model, and in every state vector.
pub type Compartment = usize;

/// An expression, and where the user wrote it.
#[derive(Clone, Debug)]
pub struct Formula {
    pub expr: Expr,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub formula: Formula,
}

#[derive(Clone, Debug)]
pub struct Flow {
    pub name: Option<String>,
    /// `None` is a birth or an arrival.
    pub from: Option<Compartment>,
    /// `None` is a death or a departure.
    pub to: Option<Compartment>,
    pub rate: Formula,
    pub is_new_infection: bool,
    pub is_case: bool,
}

/// What a model says about a parameter, for scenarios that say nothing.
#[derive(Clone, Debug, Default)]
pub struct Symbol {
    pub label: Option<Label>,
    pub unit: Option<Label>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Flows,
    /// The flows are only inferred from matching terms, and are good for a diagram but not for events.
    Equations,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub title: Option<Label>,
    pub notes: Vec<Label>,
    pub form: Form,
    pub names: Vec<Name>,
    pub labels: Vec<Option<Label>>,
    pub hosts: Vec<Host>,
    pub infected: Vec<Compartment>,
    /// The compartments that the model itself says count deaths from the disease.
    listed_deaths: Option<Vec<Compartment>>,
    pub definitions: Vec<Definition>,
    pub flows: Vec<Flow>,
    /// Each compartment's rate of change.
    pub derivatives: Vec<Formula>,
    /// The part of each rate of change that is new infection.
    pub new_infections: Vec<Expr>,
    /// The entries of `new_infections` in a model typed as equations, kept for their places.
    typed_infections: Vec<Formula>,
    /// The rate of new human cases.
    pub cases: Option<Expr>,
    pub symbols: HashMap<String, Symbol>,
}

impl Model {
    pub fn size(&self) -> usize {
        self.names.len()
    }

    pub fn position(&self, name: &str) -> Option<Compartment> {
        self.names.iter().position(|own| **own == *name)
    }

    pub fn is_infected(&self, compartment: Compartment) -> bool {
        self.infected.contains(&compartment)
    }

    pub fn infected_people(&self) -> Vec<Compartment> {
        self.infected
            .iter()
            .copied()
            .filter(|compartment| self.hosts[*compartment] == Host::Human)
            .collect()
    }

    /// Every expression that the user wrote.
    pub fn formulas(&self) -> Vec<&Formula> {
        let definitions = self
            .definitions
            .iter()
            .map(|definition| &definition.formula);
        match self.form {
            Form::Flows => definitions
                .chain(self.flows.iter().map(|flow| &flow.rate))
                .collect(),
            Form::Equations => definitions
                .chain(&self.derivatives)
                .chain(&self.typed_infections)
                .collect(),
        }
    }

    /// "the flow recovery (from I_h to R_h)".
    pub fn describe(&self, flow: &Flow) -> Message {
        let end = |end: Option<Compartment>| end.map(|compartment| &self.names[compartment]);
        let route = match (end(flow.from), end(flow.to)) {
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

    /// `None` unless a flow infects the uninfected even when nobody is infected.
    fn sealed(&self) -> Option<Self> {
        let infects = |flow: &Flow| {
            flow.to.is_some_and(|to| self.is_infected(to))
                && flow.from.is_none_or(|from| !self.is_infected(from))
        };
        let nobody = |name: &Name| {
            self.position(name)
                .filter(|compartment| self.is_infected(*compartment))
                .map(|_| Expr::ZERO)
        };
        self.flows
            .iter()
            .filter(|flow| infects(flow))
            .find(|flow| {
                self.inline(&flow.rate.expr)
                    .is_some_and(|rate| !rate.substitute(&nobody).is_zero())
            })?;
        let mut sealed = self.clone();
        for (from, rate) in self
            .flows
            .iter()
            .filter(|flow| infects(flow))
            .filter_map(|flow| Some((flow.from?, &flow.rate.expr)))
        {
            sealed.derivatives[from].expr =
                Expr::sum([sealed.derivatives[from].expr.clone(), rate.clone()]);
        }
        self.infected
            .iter()
            .for_each(|infected| sealed.derivatives[*infected].expr = Expr::ZERO);
        sealed.flows.retain(|flow| !infects(flow));
        Some(sealed)
    }

    /// The expression with every definition written out, or `None` if that is too long to read.
    pub fn inline(&self, expr: &Expr) -> Option<Expr> {
        const SIZE_LIMIT: usize = 2000;
        const ROUNDS: usize = 16;
        let defined = |name: &Name| {
            self.definitions
                .iter()
                .find(|definition| definition.name == *name)
                .map(|definition| &definition.formula.expr)
        };
        let mut expr = expr.clone();
        for _ in 0..ROUNDS {
            let growth: usize = expr
                .names()
                .into_iter()
                .take(SIZE_LIMIT)
                .filter_map(defined)
                .map(Expr::size)
                .sum();
            if expr.size() + growth > SIZE_LIMIT {
                return None;
            }
            if growth == 0 {
                return Some(expr);
            }
            expr = expr.substitute(&|name| defined(name).cloned());
        }
        None
    }
}
