//! The space in which equilibria live: compartments other than tallies, with their conserved totals.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::linear::{Matrix, jacobian};
use crate::{
    expr::scalar::{Balance, Scalar},
    model::{Compartment, Evaluator, Model},
};

/// A weighted sum of compartments that never changes. It fixes `dependent`, whose weight is 1, given the rest.
#[derive(Clone, Debug, PartialEq)]
pub struct Law {
    pub dependent: Compartment,
    pub weights: Vec<(Compartment, f64)>,
}

impl Law {
    pub fn total(&self, state: &[f64]) -> f64 {
        self.weights
            .iter()
            .map(|(compartment, weight)| weight * state[*compartment])
            .sum()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Space {
    pub active: Vec<Compartment>,
    pub tallies: Vec<Compartment>,
    pub laws: Vec<Law>,
    /// The size of each compartment's population.
    pub scales: Vec<f64>,
}

pub fn random() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(0)
}

pub fn population_sizes(model: &Model, state: &[f64]) -> Vec<f64> {
    let everyone: f64 = state.iter().sum();
    let mut sizes = vec![0.0; state.len()];
    for population in model.populations() {
        let size = [
            population.iter().map(|member| state[*member]).sum(),
            everyone,
        ]
        .into_iter()
        .find(|size| *size > 0.0)
        .unwrap_or(1.0);
        population.iter().for_each(|member| sizes[*member] = size);
    }
    sizes
}

impl Space {
    pub fn new(rates: &Evaluator<'_>, start: &[f64]) -> Self {
        let tallies = rates.system.tallies();
        let active = (0..start.len())
            .filter(|compartment| !tallies.contains(compartment))
            .collect();
        let mut space = Self {
            active,
            tallies,
            laws: Vec::new(),
            scales: population_sizes(rates.model(), start),
        };
        space.laws = space.conservation_laws(rates).unwrap_or_default();
        space
    }

    /// The combinations of the rates of change that vanish at every one of many random states.
    /// Sampling finds births that balance deaths, which the list of flows alone does not show.
    fn conservation_laws(&self, rates: &Evaluator<'_>) -> Option<Vec<Law>> {
        /// Rounding leaves about 1e-16; a leak slower than this beside the fastest flows is not seen.
        const NULL: f64 = 1e-13;
        let (size, mut random, mut balances) =
            (self.active.len(), random(), rates.lift::<Balance<f64>>());
        let mut samples: Vec<Vec<Balance<f64>>> = Vec::new();
        for _ in 0..size + size / 2 + 12 {
            balances.load(
                self.scales
                    .iter()
                    .map(|scale| Balance::of(scale * 10f64.powf(random.random_range(-4.0..0.0)))),
            );
            let sample: Vec<_> = self
                .active
                .iter()
                .map(|compartment| balances.derivative(*compartment))
                .collect();
            samples.extend(
                sample
                    .iter()
                    .all(|balance| balance.turnover().is_finite())
                    .then_some(sample),
            );
        }
        if size == 0 || samples.len() <= size {
            return None;
        }
        let units: Vec<f64> = (0..size)
            .map(|column| {
                samples
                    .iter()
                    .map(|sample| sample[column].turnover())
                    .fold(0.0, f64::max)
            })
            .map(|unit| if unit > 0.0 { unit } else { 1.0 })
            .collect();
        let heights: Vec<f64> = samples
            .iter()
            .map(|sample| {
                sample
                    .iter()
                    .zip(&units)
                    .map(|(balance, unit)| balance.turnover() / unit)
                    .fold(f64::MIN_POSITIVE, f64::max)
            })
            .collect();
        let svd = faer::Mat::from_fn(samples.len(), size, |row, column| {
            samples[row][column].value() / units[column] / heights[row]
        })
        .thin_svd()
        .ok()?;
        let null = (0..size).filter(|index| svd.S()[*index] < NULL);
        let basis = null
            .map(|index| (0..size).map(|column| svd.V()[(column, index)]).collect())
            .collect();
        Some(self.in_echelon_form(rates.model(), basis, &units))
    }

    /// Each law gets a dependent compartment of its own: the last one that is not infected, if possible.
    fn in_echelon_form(&self, model: &Model, mut basis: Vec<Vec<f64>>, units: &[f64]) -> Vec<Law> {
        let mut columns: Vec<usize> = (0..self.active.len()).rev().collect();
        columns.sort_by_key(|column| model.is_infected(self.active[*column]));
        let mut pivots = Vec::new();
        // A slow compartment has a tiny entry, so it is a pivot only when no other will do.
        for (column, least) in [1e-4, 1e-12]
            .into_iter()
            .flat_map(|least| columns.iter().map(move |column| (*column, least)))
        {
            let Some(best) = (pivots.len()..basis.len())
                .max_by(|a, b| basis[*a][column].abs().total_cmp(&basis[*b][column].abs()))
                .filter(|best| basis[*best][column].abs() > least)
            else {
                continue;
            };
            basis.swap(best, pivots.len());
            let pivot: Vec<f64> = basis[pivots.len()]
                .iter()
                .map(|value| value / basis[pivots.len()][column])
                .collect();
            for row in &mut basis {
                let factor = row[column];
                row.iter_mut()
                    .zip(&pivot)
                    .for_each(|(value, pivot)| *value -= factor * pivot);
            }
            basis[pivots.len()] = pivot;
            pivots.push(column);
        }
        let law = |(row, pivot): (&Vec<f64>, usize)| {
            let largest = row
                .iter()
                .fold(0.0, |largest: f64, value| largest.max(value.abs()));
            let weight = |column: usize| {
                let (weight, noise) = (
                    row[column] * units[pivot] / units[column],
                    1e-10 * largest * units[pivot] / units[column],
                );
                if (weight - weight.round()).abs() < noise.max(1e-7) {
                    weight.round()
                } else {
                    weight
                }
            };
            Law {
                dependent: self.active[pivot],
                weights: (0..row.len())
                    .map(|column| (self.active[column], weight(column)))
                    .filter(|(_, weight)| *weight != 0.0)
                    .collect(),
            }
        };
        basis.iter().zip(pivots).map(law).collect()
    }

    /// The compartments that are left when each conserved total has fixed one.
    pub fn independent(&self) -> Vec<Compartment> {
        self.active
            .iter()
            .copied()
            .filter(|compartment| self.laws.iter().all(|law| law.dependent != *compartment))
            .collect()
    }

    /// The Jacobian over [`Self::independent`], which lacks the zero eigenvalue of each conserved total.
    pub fn reduced_jacobian(&self, rates: &Evaluator<'_>, state: &[f64]) -> Matrix {
        let mut full = jacobian(rates, state, &self.active, |slopes, compartment| {
            slopes.derivative(compartment)
        });
        let index = |compartment: Compartment| self.active.binary_search(&compartment).unwrap_or(0);
        for law in &self.laws {
            for (compartment, weight) in law
                .weights
                .iter()
                .filter(|(compartment, _)| *compartment != law.dependent)
            {
                let (column, dependent) = (index(*compartment), index(law.dependent));
                (0..full.nrows()).for_each(|row| {
                    full[(row, column)] = crate::expr::scalar::sum_without_noise(
                        full[(row, column)],
                        -weight * full[(row, dependent)],
                    )
                });
            }
        }
        let kept: Vec<usize> = self.independent().into_iter().map(index).collect();
        super::linear::select(&full, &kept, &kept)
    }
}
