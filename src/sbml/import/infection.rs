//! Telling the infected compartments in a model that does not list them.
//!
//! Names only suggest where to begin. The flows then add the stages that lead there, such as the
//! exposed, and the whole must behave as infection does: nothing enters it while it is empty,
//! and each part of it is reached from a new infection and is left again. Where any flow could be
//! read in two ways nothing is marked, since a wrong mark gives a wrong R0.

use std::collections::{BTreeSet, HashMap};

use super::{marks::Marks, words::Words};
use crate::{
    expr::{Expr, Function, Name},
    model::{Compartment, Flow, Form, Model},
    scenario::Scenario,
};

/// A larger model is not searched, since the search goes through all flows for each stage.
const LARGEST_MODEL: usize = 500;

/// A time that is no round share of any period, so that no season has switched a rate off.
const ANY_TIME: f64 = std::f64::consts::E;

type Group = BTreeSet<Compartment>;

/// The infected compartments and the new infections, where they can be told.
pub fn find(scenario: &Scenario) -> Option<Marks> {
    let mut search = Search::new(scenario)?;
    search.add_stages()?;

    let inflows = search.classify_inflows()?;
    search.is_sound(&inflows).then(|| search.marks(&inflows))
}

/// Puts the people first among the infected, and lists the mosquitoes where all others are people.
/// False if there are several infected populations, and none is named as mosquitoes.
///
/// The model must have the marks already, since they help to link its populations.
pub fn tell_hosts(model: &Model, marks: &mut Marks) -> bool {
    let populations = model.populations();
    let is_infected = |members: &[Compartment]| members.iter().any(|&at| model.is_infected(at));
    let has_vector = populations.iter().filter(|own| is_infected(own)).count() > 1;

    let (vectors, others): (Vec<_>, Vec<_>) = populations
        .into_iter()
        .partition(|members| are_mosquitoes(model, members));
    if !has_vector || vectors.is_empty() || !others.iter().any(|own| is_infected(own)) {
        return !has_vector;
    }

    let names = vectors.iter().flatten().map(|&at| model.names[at].clone());
    let mosquitoes: Vec<Name> = names.collect();
    marks.infected.sort_by_key(|name| mosquitoes.contains(name));
    if others.iter().all(|members| is_infected(members)) {
        marks.mosquitoes = Some(mosquitoes);
    }
    true
}

fn are_mosquitoes(model: &Model, members: &[Compartment]) -> bool {
    let words: Vec<Words> = members.iter().map(|&at| Words::of(model, at)).collect();
    words.iter().any(Words::say_mosquitoes) || words.iter().all(Words::end_as_mosquitoes)
}

/// A flow, with what its rate depends on.
struct Transfer<'a> {
    flow: &'a Flow,
    /// With the definitions written out.
    rate: Expr,
    /// The compartments that raise the rate, and those that lower it. A total that the rate is
    /// divided by counts as neither.
    drivers: Group,
    brakes: Group,
}

/// What a flow into an infected compartment is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inflow {
    NewInfection,
    /// A passage from this other infected compartment.
    Passage(Compartment),
}

/// The infected compartments as far as they are known.
struct Search<'a> {
    model: &'a Model,
    transfers: Vec<Transfer<'a>>,
    parameters: HashMap<&'a str, f64>,
    infected: Group,
}

/// The steps of the search.
impl<'a> Search<'a> {
    /// Begins with those that are named as infected. One that nobody leaves only counts them.
    fn new(scenario: &'a Scenario) -> Option<Self> {
        let model = scenario.model();
        let is_left = |at| model.flows.iter().any(|flow| flow.from == Some(at));
        if model.size() > LARGEST_MODEL {
            return None;
        }

        let named = (0..model.size()).filter(|&at| Words::of(model, at).say_infected());
        let infected: Group = named.filter(|&at| is_left(at)).collect();
        if infected.is_empty() {
            return None;
        }

        let mut rates = scenario.system.evaluator();
        rates.set_time(ANY_TIME);
        let parameters = scenario.parameters.iter().enumerate();
        let parameters = parameters.map(|(index, own)| (&**own.name(), rates.parameter(index)));

        let transfers = model.flows.iter().map(|flow| Transfer::new(flow, model));
        Some(Self {
            model,
            transfers: transfers.collect::<Option<_>>()?,
            parameters: parameters.collect(),
            infected,
        })
    }

    /// Adds whatever fills the infected while they are empty, until nothing does.
    fn add_stages(&mut self) -> Option<()> {
        while let Some(stray) = self.first_stray() {
            let mut stages = &stray.drivers - &self.infected;

            // In a contact, the one who moves is the susceptible, and the others carry infection.
            if stages.len() > 1 {
                stages.remove(&stray.flow.from?);
            }

            let is_well = |at: &Compartment| Words::of(self.model, *at).say_well();
            if stages.is_empty() || stages.iter().any(is_well) {
                return None;
            }
            self.infected.extend(stages);
        }
        Some(())
    }

    fn first_stray(&self) -> Option<&Transfer<'a>> {
        self.inflows().find(|own| !self.vanishes(&own.rate))
    }

    /// What each of [`Self::inflows`] is, if that is clear of all of them.
    fn classify_inflows(&self) -> Option<Vec<Inflow>> {
        self.inflows().map(|own| self.classify(own)).collect()
    }

    fn classify(&self, transfer: &Transfer<'_>) -> Option<Inflow> {
        let Transfer { drivers, flow, .. } = transfer;
        let to = flow.to?;
        match flow.from {
            Some(from) if self.infected.contains(&from) => return Some(Inflow::Passage(from)),
            Some(_) => return Some(Inflow::NewInfection),
            None => {}
        }

        // A gain that matches no loss: `b S I`, or `b (N − I) I`, or offspring born infected.
        let needs_susceptibles =
            !drivers.is_subset(&self.infected) || transfer.brakes.contains(&to);
        if needs_susceptibles || drivers.iter().eq([&to]) {
            return Some(Inflow::NewInfection);
        }

        // Or `p σ E`, which is a share of the loss `σ E`.
        let from = *drivers.first().filter(|_| drivers.len() == 1)?;
        let names = transfer.rate.names();
        let is_shared =
            |name: &Name| self.parameters.contains_key(&**name) && names.contains(&name);
        let mut losses = self.outflows(from);
        let is_share = losses.any(|loss| loss.rate.names().into_iter().any(is_shared));
        is_share.then_some(Inflow::Passage(from))
    }

    /// Whether the infected behave as infection does.
    fn is_sound(&self, inflows: &[Inflow]) -> bool {
        let classified = || self.inflows().zip(inflows);
        let infections = || classified().filter(|(_, kind)| **kind == Inflow::NewInfection);
        let is_caught = infections().any(|(own, _)| !own.drivers.is_disjoint(&self.infected));

        let mut reached: Group = infections().filter_map(|(own, _)| own.flow.to).collect();
        for _ in &self.infected {
            for (transfer, kind) in classified() {
                if matches!(kind, Inflow::Passage(from) if reached.contains(from)) {
                    reached.extend(transfer.flow.to);
                }
            }
        }

        let is_left = |&at: &Compartment| self.outflows(at).next().is_some();
        let outflows = self.infected.iter().flat_map(|&at| self.outflows(at));
        let mut all_flows = self.inflows().chain(outflows);

        is_caught
            && reached == self.infected
            && self.infected.iter().all(is_left)
            && !all_flows.any(|own| self.is_net_rate(&own.rate))
    }

    fn marks(&self, inflows: &[Inflow]) -> Marks {
        let name = |at: Compartment| self.model.names[at].clone();
        let mut marks = Marks {
            infected: self.infected.iter().copied().map(name).collect(),
            ..Marks::default()
        };

        for (Transfer { flow, .. }, kind) in self.inflows().zip(inflows) {
            match (self.model.form, kind) {
                (Form::Flows, Inflow::Passage(_)) if flow.from.is_none() => {
                    let own = flow.name.as_deref().map(|own| (own.into(), false));
                    marks.exceptions.extend(own);
                }
                (Form::Equations, Inflow::NewInfection) => {
                    let Some(to) = flow.to else { continue };
                    let total = marks.new_infections.entry(name(to)).or_insert(Expr::ZERO);
                    *total = Expr::sum([total.clone(), flow.rate.expr.clone()]);
                }
                _ => {}
            }
        }
        marks
    }
}

/// Questions about flows and rates.
impl<'a> Search<'a> {
    fn inflows(&self) -> impl Iterator<Item = &Transfer<'a>> {
        let is_infected = |to: Compartment| self.infected.contains(&to);
        let all = self.transfers.iter();
        all.filter(move |own| own.flow.to.is_some_and(is_infected))
    }

    fn outflows(&self, from: Compartment) -> impl Iterator<Item = &Transfer<'a>> {
        let all = self.transfers.iter();
        all.filter(move |own| own.flow.from == Some(from))
    }

    /// Whether the expression is 0 while the infected are, though no other compartment is.
    fn vanishes(&self, expr: &Expr) -> bool {
        let value_of = |name: &str| match self.model.position(name) {
            Some(at) if self.infected.contains(&at) => 0.0,
            // Any values will do of which no two are alike.
            Some(at) => 0.1 * (1.5 + libm::sin(at as f64)),
            None => self.parameters.get(name).copied().unwrap_or(f64::NAN),
        };
        expr.evaluate(ANY_TIME, &value_of) == 0.0
    }

    /// Whether a rate is a gain less a loss, as `b S I − γ I` and `(b S − γ) I` are, so that the
    /// new infections in it cannot be told apart. `(1 − p)` and `(N − I − R)` are no such thing.
    fn is_net_rate(&self, rate: &Expr) -> bool {
        let reads_compartment = |term: &Expr| {
            let mut names = term.names().into_iter();
            names.any(|name| self.model.position(name).is_some())
        };

        match rate {
            Expr::Negative(_) => true,
            Expr::Product { over, .. } => over.iter().any(|factor| self.is_net_rate(factor)),
            Expr::Sum(terms) => {
                let (losses, gains): (Vec<&Expr>, Vec<&Expr>) =
                    terms.iter().partition(|term| term.is_negated());
                let is_difference = !losses.is_empty() && gains.into_iter().any(reads_compartment);
                is_difference
                    || (losses.is_empty() && terms.iter().any(|own| self.is_net_rate(own)))
            }
            _ => false,
        }
    }
}

impl<'a> Transfer<'a> {
    /// `None` if the rate is too long to write out.
    fn new(flow: &'a Flow, model: &Model) -> Option<Self> {
        let mut transfer = Self {
            flow,
            rate: Expr::ZERO,
            drivers: Group::new(),
            brakes: Group::new(),
        };

        let rate = model.inline(&flow.rate.expr)?;
        transfer.note_influences(&rate, true, model);
        Some(Self { rate, ..transfer })
    }

    fn note_influences(&mut self, expr: &Expr, raises: bool, model: &Model) {
        let parts = match expr {
            Expr::Name(name) if raises => return self.drivers.extend(model.position(name)),
            Expr::Name(name) => return self.brakes.extend(model.position(name)),
            Expr::Negative(inner) => return self.note_influences(inner, !raises, model),
            Expr::Power(base, _) => std::slice::from_ref(&**base),
            Expr::Call(Function::If, arguments) => &arguments[1..],
            Expr::Sum(parts) | Expr::Product { over: parts, .. } | Expr::Call(_, parts) => parts,
            _ => &[],
        };

        for part in parts {
            self.note_influences(part, raises, model);
        }
    }
}
