//! Groups of compartments between which individuals move to and fro very fast.
//!
//! Each member's gains and losses are then nearly all exchange, and the births and deaths that set
//! the group's size are lost in their rounding. So one member's equation is replaced by the group's
//! own, which the exchange is no part of.

use super::linear::irreducible_blocks;
use crate::{
    expr::scalar::Scalar,
    model::{Compartment, Evaluator},
};

/// A flow is very fast if its rate per head is this many times the slowest flow's.
const VERY_FAST: f64 = 1e8;

/// The groups of a model. The first member of each stands for it.
#[derive(Clone, Debug, Default)]
pub struct Lumps(Vec<Vec<Compartment>>);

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

        let mut groups = irreducible_blocks(state.len(), |from, to| links.contains(&(from, to)));
        groups.retain(|group| group.len() > 1);
        Self(groups)
    }

    /// The members of the group that a compartment stands for. None, if it stands for no group.
    pub fn led_by(&self, compartment: Compartment) -> &[Compartment] {
        let group = self.0.iter().find(|group| group[0] == compartment);
        group.map_or(&[], Vec::as_slice)
    }

    /// A compartment's rate of change, or its whole group's if it stands for one.
    pub fn change<T: Scalar>(&self, rates: &Evaluator<'_, T>, compartment: Compartment) -> T {
        let group = self.led_by(compartment);
        if group.is_empty() {
            return rates.derivative(compartment);
        }

        let is_member = |end: Option<Compartment>| end.is_some_and(|at| group.contains(&at));
        let flows = rates.model().flows.iter().zip(rates.flow_rates());
        flows.fold(T::constant(0.0), |sum, (flow, rate)| {
            match (is_member(flow.from), is_member(flow.to)) {
                (false, true) => sum.add(rate),
                (true, false) => sum.add(rate.neg()),
                _ => sum,
            }
        })
    }
}
