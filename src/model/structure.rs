//! What a model consists of.

use std::{collections::HashMap, sync::Arc};

use serde::Serialize;

use super::{
    Definition, Formula, Series,
    strata::{IndexedForm, Strata},
};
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
    /// In such a model, the compartments whose new infections count as cases.
    pub(super) case_compartments: Vec<Compartment>,
    /// The rate of new human cases.
    pub cases: Option<Expr>,
    /// What the model says about its parameters, by name.
    pub symbols: HashMap<String, Symbol>,
    /// The order of its Caputo derivatives, if it states one.
    pub order: Option<Formula>,
    /// The scenario's measured series.
    pub series: Vec<Series>,
    /// What the brackets in its names mean. There may be no strata.
    pub strata: Arc<Strata>,
    /// The model as it was written, if it has strata.
    pub indexed: Option<IndexedForm>,
    pub(super) lookup: Lookup,
}

/// The answers to questions that a large model is asked for each of its compartments.
#[derive(Clone, Debug)]
pub(super) struct Lookup {
    compartments: HashMap<Name, Compartment>,
    definitions: HashMap<Name, usize>,
    is_infected: Vec<bool>,
    /// For each compartment, the positions of the flows into it.
    inflows: Vec<Vec<usize>>,
    outflows: Vec<Vec<usize>>,
}

impl Lookup {
    pub fn new(names: &[Name]) -> Self {
        Self {
            compartments: names.iter().cloned().zip(0..).collect(),
            definitions: HashMap::new(),
            is_infected: vec![false; names.len()],
            inflows: vec![Vec::new(); names.len()],
            outflows: vec![Vec::new(); names.len()],
        }
    }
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

/// Changes, which keep the lookup up to date.
impl Model {
    pub(super) fn set_infected(&mut self, infected: Vec<Compartment>) {
        for &compartment in &infected {
            self.lookup.is_infected[compartment] = true;
        }
        self.infected = infected;
    }

    pub(super) fn set_flows(&mut self, flows: Vec<Flow>) {
        self.lookup.inflows.fill(Vec::new());
        self.lookup.outflows.fill(Vec::new());

        for (at, flow) in flows.iter().enumerate() {
            if let Some(to) = flow.to {
                self.lookup.inflows[to].push(at);
            }
            if let Some(from) = flow.from {
                self.lookup.outflows[from].push(at);
            }
        }
        self.flows = flows;
    }

    pub fn define(&mut self, definition: Definition) {
        let at = self.definitions.len();
        self.lookup
            .definitions
            .entry(definition.name.clone())
            .or_insert(at);
        self.definitions.push(definition);
    }

    /// Adds a compartment that only counts, and that no rate depends on.
    pub fn add_tally(&mut self, name: Name, change: Formula) {
        self.lookup.compartments.insert(name.clone(), self.size());
        self.lookup.is_infected.push(false);
        self.lookup.inflows.push(Vec::new());
        self.lookup.outflows.push(Vec::new());

        self.names.push(name);
        self.labels.push(None);
        self.hosts.push(Host::Other);
        self.derivatives.push(change);
        self.new_infections.push(Expr::ZERO);
    }
}

impl Model {
    /// The number of compartments.
    pub fn size(&self) -> usize {
        self.names.len()
    }

    /// The compartment of this name.
    pub fn position(&self, name: &str) -> Option<Compartment> {
        self.lookup.compartments.get(name).copied()
    }

    /// Whether the compartment holds infection.
    pub fn is_infected(&self, compartment: Compartment) -> bool {
        self.lookup.is_infected.get(compartment) == Some(&true)
    }

    /// The flows into a compartment, in the model's order.
    pub fn inflows(&self, compartment: Compartment) -> impl Iterator<Item = &Flow> {
        let positions = self.lookup.inflows[compartment].iter();
        positions.map(|at| &self.flows[*at])
    }

    /// The flows out of it.
    pub fn outflows(&self, compartment: Compartment) -> impl Iterator<Item = &Flow> {
        let positions = self.lookup.outflows[compartment].iter();
        positions.map(|at| &self.flows[*at])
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
        let inflows = self.inflows(compartment);
        let passages = inflows.filter(|flow| self.is_counted_passage(flow));
        Expr::sum(passages.map(|flow| flow.rate.expr.clone()))
    }

    fn is_counted_passage(&self, flow: &Flow) -> bool {
        let Some(to) = flow.to.filter(|_| flow.is_new_infection) else {
            return false;
        };
        if let Some(from) = flow.from {
            return self.is_infected(from) && !self.ends_a_wait(flow);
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
        let mut formulas: Vec<&Formula> = self.order.iter().collect();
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
        let definition = &self.definitions[*self.lookup.definitions.get(name)?];
        Some(&definition.formula.expr)
    }
}
