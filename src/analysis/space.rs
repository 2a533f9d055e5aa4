//! The space in which equilibria live: the compartments other than tallies, with their conserved
//! totals.

use super::{
    conservation::{Law, conservation_laws},
    linear::{Matrix, jacobian, select},
    lumps::Lumps,
};
use crate::{
    expr::scalar::sum_without_noise,
    model::{Compartment, Evaluator, Model},
};

/// The compartments that an equilibrium is about, and what ties them together.
#[derive(Clone, Debug, Default)]
pub struct Space {
    /// The compartments that must be at rest, in rising order.
    pub active: Vec<Compartment>,
    /// The compartments that no rate depends on, such as a count of deaths. They may grow for ever.
    pub tallies: Vec<Compartment>,
    /// The totals that keep their initial value.
    pub laws: Vec<Law>,
    /// The size of each compartment's population, against which its value is large or small.
    pub scales: Vec<f64>,
    /// The groups within which individuals move very fast.
    pub(super) lumps: Lumps,
}

impl Space {
    /// The space of a model under these rates. The `start` gives the populations their sizes.
    pub fn new(rates: &Evaluator<'_>, start: &[f64]) -> Self {
        let tallies = rates.system.tallies();
        let active: Vec<Compartment> = (0..start.len())
            .filter(|compartment| !tallies.contains(compartment))
            .collect();

        let scales = population_sizes(rates.model(), start);
        let lumps = Lumps::new(rates, &scales);
        let laws = conservation_laws(rates, &active, &scales, &lumps).unwrap_or_default();

        Self {
            active,
            tallies,
            laws,
            scales,
            lumps,
        }
    }

    /// The active compartments that are not infected.
    pub fn uninfected(&self, model: &Model) -> Vec<Compartment> {
        let active = self.active.iter().copied();
        active.filter(|&at| !model.is_infected(at)).collect()
    }

    /// The compartments that are left when each conserved total has fixed one.
    pub fn independent(&self) -> Vec<Compartment> {
        let active = self.active.iter().copied();
        active
            .filter(|&at| self.laws.iter().all(|law| law.dependent != at))
            .collect()
    }

    /// The Jacobian over [`Self::independent`], which lacks the zero eigenvalue of each conserved
    /// total.
    ///
    /// A law fixes its dependent compartment as `x[d] = total - Σ w[j] x[j]`. By the chain rule,
    /// column j then loses `w[j]` times column d.
    pub fn reduced_jacobian(&self, rates: &Evaluator<'_>, state: &[f64]) -> Matrix {
        let mut full = jacobian(rates, state, &self.active);

        for law in &self.laws {
            let dependent = self.position(law.dependent);
            for term in &law.terms {
                if term.compartment == law.dependent {
                    continue;
                }

                let column = self.position(term.compartment);
                for row in 0..full.nrows() {
                    let indirect = -term.weight * full[(row, dependent)];
                    full[(row, column)] = sum_without_noise(full[(row, column)], indirect);
                }
            }
        }

        let independent = self.independent();
        let kept: Vec<usize> = independent.iter().map(|&at| self.position(at)).collect();
        select(&full, &kept, &kept)
    }

    /// The place of an active compartment among the active ones.
    fn position(&self, compartment: Compartment) -> usize {
        self.active.binary_search(&compartment).unwrap_or(0)
    }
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
