//! What is kept of the distribution at one time.

use super::lattice::Lattice;
use crate::model::Compartment;

/// A state with no more chance than this is lost in rounding, and would only lengthen the list of
/// numbers infected.
const NEGLIGIBLE: f64 = 1e-16;

/// The distribution at one time.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub time: f64,
    /// The mean of each compartment.
    pub means: Vec<f64>,
    /// The standard deviation of each compartment.
    pub deviations: Vec<f64>,
    /// The mean of the cumulative cases.
    pub cases: f64,
    /// The chance of each number of infected individuals, from none. In a model without infection,
    /// everyone counts.
    pub infected: Vec<f64>,
}

impl Snapshot {
    /// Sums up the chances of a lattice's states.
    pub(super) fn new(lattice: &Lattice<'_>, chances: &[f64], time: f64, cases: f64) -> Self {
        let distribution = Distribution::new(lattice, chances);
        let model = lattice.process.run.model();

        let mut means = Vec::with_capacity(model.size());
        let mut deviations = Vec::with_capacity(model.size());
        for at in 0..model.size() {
            let mean = distribution.expected(|state| state[at] as f64);
            let variance = distribution.expected(|state| (state[at] as f64 - mean).powi(2));
            means.push(mean);
            deviations.push(variance.max(0.0).sqrt());
        }

        let counted = if model.infected.is_empty() {
            (0..model.size()).collect()
        } else {
            model.infected.clone()
        };
        Self {
            time,
            means,
            deviations,
            cases,
            infected: distribution.of_total(&counted),
        }
    }

    /// The mean number of infected individuals.
    pub fn mean_infected(&self) -> f64 {
        let chances = self.infected.iter().enumerate();
        chances.map(|(count, chance)| count as f64 * chance).sum()
    }
}

/// The distribution of a lattice's states, given that the process has not leaked out of it.
struct Distribution<'a> {
    lattice: &'a Lattice<'a>,
    /// The chance of each state.
    chances: &'a [f64],
    /// Their sum, which falls short of 1 by the leak.
    total: f64,
}

impl<'a> Distribution<'a> {
    fn new(lattice: &'a Lattice<'a>, chances: &'a [f64]) -> Self {
        let chances = &chances[..lattice.leak()];
        Self {
            lattice,
            chances,
            total: chances.iter().sum(),
        }
    }

    /// The expected value of a function of the state.
    fn expected(&self, value: impl Fn(&[i64]) -> f64) -> f64 {
        let states = self.lattice.states.iter().zip(self.chances);
        let sum: f64 = states.map(|(state, chance)| chance * value(state)).sum();
        sum / self.total
    }

    /// The chance of each number of individuals in these compartments together, from none.
    fn of_total(&self, compartments: &[Compartment]) -> Vec<f64> {
        let mut by_count = vec![0.0];
        for (state, &chance) in self.lattice.states.iter().zip(self.chances) {
            if chance > NEGLIGIBLE {
                let count: usize = compartments.iter().map(|&at| state[at] as usize).sum();
                if count >= by_count.len() {
                    by_count.resize(count + 1, 0.0);
                }
                by_count[count] += chance / self.total;
            }
        }
        by_count
    }
}
