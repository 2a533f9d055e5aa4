//! The space in which equilibria live: the compartments other than tallies, with their conserved
//! totals.

use std::{
    collections::{BTreeMap, HashSet},
    sync::Arc,
};

use super::{
    conservation::{Law, conservation_laws},
    lumps::Lumps,
    pattern::Pattern,
    size::SEARCH_LIMIT,
    sparse::{Element, Sparse},
};
use crate::{
    expr::scalar::sum_without_noise,
    model::{Compartment, Evaluator, Flow, Model},
};

/// The compartments that an equilibrium is about, and what ties them together.
#[derive(Clone, Debug, Default)]
pub struct Space {
    /// The compartments that must be at rest, in rising order.
    pub active: Vec<Compartment>,
    /// The infected ones among them that R0 is about, in the order in which the model lists them.
    pub infected: Vec<Compartment>,
    /// The compartments that no rate depends on, such as a count of deaths. They may grow for ever.
    pub tallies: Vec<Compartment>,
    /// The members of families that stay empty, such as `Y[i,i]`.
    pub empty_levels: Vec<Compartment>,
    /// The totals that keep their initial value.
    pub laws: Vec<Law>,
    /// The size of each compartment's population, against which its value is large or small.
    pub scales: Vec<f64>,
    /// What each compartment would hold if its population were shared out evenly.
    pub(super) even_shares: Vec<f64>,
    /// The groups within which individuals move very fast.
    pub(super) lumps: Lumps,
    /// Which compartments each rate reads.
    pub(super) pattern: Arc<Pattern>,
}

impl Space {
    /// The space of a model under these rates. The `start` gives the populations their sizes.
    pub fn new(rates: &Evaluator<'_>, start: &[f64]) -> Self {
        let empty_levels = rates.system.empty_levels.clone();
        let tallies = without(rates.system.tallies(), &empty_levels);
        let active = without(without(0..start.len(), &tallies), &empty_levels);
        let infected = without(rates.model().infected.iter().copied(), &empty_levels);
        let scales = population_sizes(rates.model(), start);
        let mut even_shares = scales.clone();
        for population in rates.model().populations() {
            for &member in &population {
                even_shares[member] /= population.len() as f64;
            }
        }

        let lumps = Lumps::new(rates, &scales);
        // What an empty level would pass on breaks no total.
        let mut sampled = scales.clone();
        for &at in &empty_levels {
            sampled[at] = 0.0;
        }
        let laws = conservation_laws(rates, &active, &sampled, &lumps);
        let pattern = Arc::new(Pattern::new(rates.system, &lumps));

        let mut space = Self {
            active,
            infected,
            tallies,
            empty_levels,
            laws,
            scales,
            even_shares,
            lumps,
            pattern,
        };
        space.infected = without(space.infected.clone(), &space.waiting_rooms(rates));
        space
    }

    /// The stages of fixed length that infect nobody. The next stage counts those who leave them as
    /// its own new infections, so they have no part in R0, and without deaths no loss for V either.
    fn waiting_rooms(&self, rates: &Evaluator<'_>) -> Vec<Compartment> {
        if !rates.system.has_delayed_compartments() {
            return Vec::new();
        }
        let model = rates.model();

        let mut state = self.even_shares.clone();
        for &at in &model.infected {
            state[at] = 0.0;
        }

        let mut is_read = vec![false; self.infected.len()];
        for (row, own) in self
            .pattern
            .jacobian(rates, &state, &self.infected)
            .elements()
        {
            is_read[own.column] |= row != own.column && own.value != 0.0;
        }

        let leads_on = |flow: &Flow| flow.to.is_some_and(|to| model.is_infected(to));
        let waits = |at| {
            model
                .outflows(at)
                .any(|flow| leads_on(flow) && model.ends_a_wait(flow))
        };
        let unread = self
            .infected
            .iter()
            .zip(is_read)
            .filter(|(_, is_read)| !is_read);
        unread.map(|(&at, _)| at).filter(|&at| waits(at)).collect()
    }

    /// Whether the space is too large for a search from many starts.
    pub fn is_large(&self) -> bool {
        self.active.len() > SEARCH_LIMIT
    }

    /// The active compartments that are not infected.
    pub fn uninfected(&self, model: &Model) -> Vec<Compartment> {
        let active = self.active.iter().copied();
        active.filter(|&at| !model.is_infected(at)).collect()
    }

    /// The compartments that are left when each conserved total has fixed one.
    pub fn independent(&self) -> Vec<Compartment> {
        let dependent: Vec<Compartment> = self.laws.iter().map(|law| law.dependent).collect();
        without(self.active.iter().copied(), &dependent)
    }

    /// From a Jacobian over the active compartments, the one over [`Self::independent`], which
    /// lacks the zero eigenvalue of each conserved total.
    ///
    /// A law fixes its dependent compartment as `x[d] = total - Σ w[j] x[j]`. By the chain rule,
    /// column j then loses `w[j]` times column d.
    pub(super) fn reduced(&self, full: &Sparse) -> Sparse {
        let independent = self.independent();
        let mut places = vec![None; self.scales.len()];
        for (place, &at) in independent.iter().enumerate() {
            places[at] = Some(place);
        }
        let mut laws = vec![None; self.scales.len()];
        for law in &self.laws {
            laws[law.dependent] = Some(law);
        }

        let mut reduced = Sparse::with_width(independent.len());
        for (row, &at) in full.rows().zip(&self.active) {
            if places[at].is_none() {
                continue;
            }

            let slopes = row.iter().map(|own| (self.active[own.column], own.value));
            let direct = slopes
                .clone()
                .filter_map(|(at, own)| Some((places[at]?, own)));
            let mut entries: BTreeMap<usize, f64> = direct.collect();

            for (law, slope) in slopes.filter_map(|(at, slope)| Some((laws[at]?, slope))) {
                for term in law.terms.iter().filter(|_| slope != 0.0) {
                    if let Some(place) = places[term.compartment] {
                        let entry = entries.entry(place).or_default();
                        *entry = sum_without_noise(*entry, -term.weight * slope);
                    }
                }
            }
            reduced.push_row(entries.into_iter().map(|(at, own)| Element::new(at, own)));
        }
        reduced
    }
}

/// The compartments of a list that are not among those `left_out`.
pub(super) fn without(
    all: impl IntoIterator<Item = Compartment>,
    left_out: &[Compartment],
) -> Vec<Compartment> {
    let left_out: HashSet<&Compartment> = left_out.iter().collect();
    let kept = all.into_iter().filter(|at| !left_out.contains(at));
    kept.collect()
}

/// For each compartment, the size of its population at a state. An empty population takes the
/// size of all together, or 1 if the whole state is empty.
pub fn population_sizes(model: &Model, state: &[f64]) -> Vec<f64> {
    let everyone: f64 = state.iter().sum();
    let fallback = if everyone > 0.0 { everyone } else { 1.0 };

    let mut sizes = vec![0.0; state.len()];
    for population in model.populations() {
        let own: f64 = population.iter().map(|&member| state[member]).sum();
        let size = if own > 0.0 { own } else { fallback };

        for member in population {
            sizes[member] = size;
        }
    }
    sizes
}
