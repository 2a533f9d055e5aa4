//! Groups of compartments between which individuals move to and fro very fast.
//!
//! Each member's gains and losses are then nearly all exchange, and the births and deaths that set
//! the group's size are lost in their rounding. So one member's equation is replaced by the group's
//! own, which the exchange is no part of.

use std::{collections::BTreeMap, mem::take};

use super::components::strong_components;
use crate::{
    expr::scalar::Scalar,
    model::{Compartment, Evaluator, Model},
};

/// A flow is very fast if its rate per head is this many times the slowest flow's.
const VERY_FAST: f64 = 1e8;

/// The groups of a model, each under its first member, which stands for it.
#[derive(Clone, Debug, Default)]
pub struct Lumps(BTreeMap<Compartment, Group>);

/// One group, and the flows that change its size.
#[derive(Clone, Debug)]
struct Group {
    members: Vec<Compartment>,
    crossings: Vec<Crossing>,
}

/// A flow that enters or leaves a group, by its place in the model's list.
#[derive(Clone, Copy, Debug)]
enum Crossing {
    Enters(usize),
    Leaves(usize),
}

impl Lumps {
    /// `scales` has the size of each compartment's population. A model typed as equations has no
    /// flows to leave out, and so no groups.
    pub fn new(rates: &Evaluator<'_>, scales: &[f64]) -> Self {
        let mut rates = rates.clone();
        let state: Vec<f64> = scales.iter().map(|own| own / scales.len() as f64).collect();
        rates.load(state.iter().copied());

        let flows = rates.model().flows.iter().zip(rates.flow_rates());
        let per_head = flows.filter_map(|(flow, rate)| Some((flow, rate / state[flow.from?])));
        let moving: Vec<_> = per_head.filter(|(_, rate)| *rate > 0.0).collect();
        let slowest = moving.iter().map(|own| own.1).fold(f64::INFINITY, f64::min);

        let fast = moving
            .iter()
            .filter(|(_, rate)| *rate > VERY_FAST * slowest);
        let links: Vec<(Compartment, Compartment)> = fast
            .filter_map(|(flow, _)| flow.from.zip(flow.to))
            .collect();
        if links.is_empty() {
            return Self::default();
        }

        let mut groups = strong_components(state.len(), links);
        groups.retain(|group| group.len() > 1);
        Self::of(rates.model(), groups)
    }

    /// Notes the flows that cross the border of each group.
    fn of(model: &Model, groups: Vec<Vec<Compartment>>) -> Self {
        let mut leaders = vec![None; model.size()];
        for group in &groups {
            for &member in group {
                leaders[member] = Some(group[0]);
            }
        }

        let mut crossings = vec![Vec::new(); model.size()];
        for (index, flow) in model.flows.iter().enumerate() {
            let from = flow.from.and_then(|at| leaders[at]);
            let to = flow.to.and_then(|at| leaders[at]);
            if let Some(leader) = from.filter(|_| from != to) {
                crossings[leader].push(Crossing::Leaves(index));
            }
            if let Some(leader) = to.filter(|_| from != to) {
                crossings[leader].push(Crossing::Enters(index));
            }
        }

        let groups = groups.into_iter().map(|members| {
            let leader = members[0];
            let crossings = take(&mut crossings[leader]);
            (leader, Group { members, crossings })
        });
        Self(groups.collect())
    }

    /// The members of the group that a compartment stands for. None, if it stands for no group.
    pub fn led_by(&self, compartment: Compartment) -> &[Compartment] {
        self.0.get(&compartment).map_or(&[], |group| &group.members)
    }

    /// A compartment's rate of change, or its whole group's if it stands for one.
    pub fn change<T: Scalar>(&self, rates: &Evaluator<'_, T>, compartment: Compartment) -> T {
        let Some(group) = self.0.get(&compartment) else {
            return rates.derivative(compartment);
        };

        let rate = |flow: usize| rates.register(rates.system.flows[flow]);
        let crossings = group.crossings.iter();
        crossings.fold(T::constant(0.0), |sum, crossing| match *crossing {
            Crossing::Enters(flow) => sum.add(rate(flow)),
            Crossing::Leaves(flow) => sum.add(rate(flow).neg()),
        })
    }
}
