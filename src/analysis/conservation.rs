//! The totals that a model conserves, such as the size of a closed population.
//!
//! A total `Σ w[i] x[i]` is conserved if `Σ w[i] dx[i]/dt = 0` at every state. So the weights are
//! the null space of a matrix whose rows are the rates of change at many random states. Sampling
//! finds births that balance deaths, which the list of flows alone does not show.
//!
//! That costs the cube of the number of compartments. So a large model is taken population by
//! population, and of a large population only the plain total is tried.

use std::collections::HashSet;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{lumps::Lumps, size::WHOLE_MATRIX_LIMIT};
use crate::{
    expr::scalar::{Balance, Scalar},
    model::{Compartment, Evaluator, Model},
};

/// A singular value below this is zero. Rounding leaves about 1e-16; a leak slower than this
/// beside the fastest flows is not seen.
const NULL: f64 = 1e-13;

/// The least size of a pivot, in a first pass and in a second. A slow compartment has a tiny
/// entry, so it is a pivot only when no other will do.
const PIVOT_SIZES: [f64; 2] = [1e-4, 1e-12];

/// The error that an entry of a null vector may carry, as a share of its largest entry.
const NOISE: f64 = 1e-10;

/// A weight this close to a whole number is that number, however small the noise.
const WHOLE: f64 = 1e-7;

/// The states that are sampled beyond those that the number of compartments calls for.
const SPARE_SAMPLES: usize = 12;

/// A weighted sum of compartments that never changes.
#[derive(Clone, Debug, PartialEq)]
pub struct Law {
    /// The compartment that the total fixes, given the rest. Its weight is 1.
    pub dependent: Compartment,
    /// The compartments whose weight is not zero.
    pub terms: Vec<Term>,
}

/// One compartment's part in a conserved total.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    pub compartment: Compartment,
    pub weight: f64,
}

impl Law {
    /// The value of the sum at a state.
    pub fn total(&self, state: &[f64]) -> f64 {
        self.terms
            .iter()
            .map(|term| term.weight * state[term.compartment])
            .sum()
    }
}

/// The laws among the `active` compartments. `scales` has the size of each one's population.
pub fn conservation_laws(
    rates: &Evaluator<'_>,
    active: &[Compartment],
    scales: &[f64],
    lumps: &Lumps,
) -> Vec<Law> {
    let model = rates.model();
    let (small, large): (Vec<_>, Vec<_>) = groups(model, active)
        .into_iter()
        .partition(|group| group.len() <= WHOLE_MATRIX_LIMIT);

    let widest = small.iter().map(Vec::len).max().unwrap_or(0);
    let samples = sample_changes(rates, active, scales, lumps, samples_for(widest));

    let mut laws = Vec::new();
    for group in &small {
        let own = samples_of(group, active, &samples, samples_for(group.len()));
        let found = laws_among(model, group, &own).unwrap_or_default();
        laws.extend(found.into_iter().map(|law| unlumped(law, lumps)));
    }
    for group in &large {
        // Whoever stands for a lump has the changes of all its members.
        let led = group.iter().flat_map(|&at| lumps.led_by(at).iter().skip(1));
        let led: HashSet<&Compartment> = led.collect();
        let mut standing = group.clone();
        standing.retain(|at| !led.contains(at));

        let own = samples_of(&standing, active, &samples, SPARE_SAMPLES);
        laws.extend(plain_total(model, &standing, &own).map(|law| unlumped(law, lumps)));
    }
    laws
}

/// The sets of active compartments within which laws are sought.
fn groups(model: &Model, active: &[Compartment]) -> Vec<Vec<Compartment>> {
    let mut groups = if active.len() <= WHOLE_MATRIX_LIMIT {
        vec![active.to_vec()]
    } else {
        model.populations()
    };

    for group in &mut groups {
        group.retain(|at| active.binary_search(at).is_ok());
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// How many states are sampled for so many compartments: well more.
fn samples_for(compartments: usize) -> usize {
    compartments + compartments / 2 + SPARE_SAMPLES
}

/// The part of the first `count` samples that belongs to a group.
fn samples_of(
    group: &[Compartment],
    active: &[Compartment],
    samples: &[Sample],
    count: usize,
) -> Vec<Sample> {
    let places = group.iter().filter_map(|at| active.binary_search(at).ok());
    let places: Vec<usize> = places.collect();
    let part = |sample: &Sample| places.iter().map(|&at| sample[at]).collect();
    samples.iter().take(count).map(part).collect()
}

/// All laws among some compartments. `None` if the rates are undefined at too many states to tell.
fn laws_among(model: &Model, group: &[Compartment], samples: &[Sample]) -> Option<Vec<Law>> {
    if samples.len() <= group.len() {
        return None;
    }

    let units: Vec<f64> = (0..group.len())
        .map(|column| unit(samples, column))
        .collect();
    let mut basis = null_space(samples, &units)?;
    let pivots = reduce(&mut basis, &pivot_order(model, group));

    let rows = basis.iter().zip(pivots);
    let laws = rows.map(|(row, pivot)| law(group, &units, row, pivot));
    Some(laws.collect())
}

/// The plain total of some compartments, if it is conserved.
fn plain_total(model: &Model, group: &[Compartment], samples: &[Sample]) -> Option<Law> {
    let adds_up_to_zero = |sample: &Sample| {
        let change: f64 = sample.iter().map(|own| own.value()).sum();
        let turnover: f64 = sample.iter().map(|own| own.turnover()).sum();
        change.abs() <= NULL * turnover
    };
    if samples.is_empty() || !samples.iter().all(adds_up_to_zero) {
        return None;
    }

    let terms = group.iter().map(|&compartment| Term {
        compartment,
        weight: 1.0,
    });
    Some(Law {
        dependent: group[pivot_order(model, group)[0]],
        terms: terms.collect(),
    })
}

/// The rate of change of each active compartment at one state.
type Sample = Vec<Balance<f64>>;

/// The rates of change at `count` random states. Those at which a rate is undefined are left out.
fn sample_changes(
    rates: &Evaluator<'_>,
    active: &[Compartment],
    scales: &[f64],
    lumps: &Lumps,
    count: usize,
) -> Vec<Sample> {
    let mut balances = rates.lift::<Balance<f64>>();

    // The seed is fixed, so that a model always gets the same laws.
    let mut random = ChaCha8Rng::seed_from_u64(0);

    let mut samples = Vec::new();
    for _ in 0..count {
        // Each compartment holds between a ten-thousandth of its population and all of it.
        balances.load(scales.iter().map(|scale| {
            let exponent = random.random_range(-4.0..0.0);
            Balance::of(scale * 10f64.powf(exponent))
        }));

        let sample: Sample = active
            .iter()
            .map(|&at| lumps.change(&balances, at))
            .collect();
        if sample.iter().all(|change| change.turnover().is_finite()) {
            samples.push(sample);
        }
    }
    samples
}

/// The size that a compartment's changes are measured in: its largest turnover, or 1 without any.
fn unit(samples: &[Sample], column: usize) -> f64 {
    let turnovers = samples.iter().map(|sample| sample[column].turnover());
    let largest = turnovers.fold(0.0, f64::max);
    if largest > 0.0 { largest } else { 1.0 }
}

/// The largest turnover of a sample, in the compartments' own units. It is never zero.
fn height(sample: &Sample, units: &[f64]) -> f64 {
    let turnovers = sample.iter().zip(units);
    turnovers
        .map(|(change, unit)| change.turnover() / unit)
        .fold(f64::MIN_POSITIVE, f64::max)
}

/// A basis of the weights under which every sample adds up to zero, from the singular value
/// decomposition. Columns and rows are scaled first, so that one threshold serves them all.
fn null_space(samples: &[Sample], units: &[f64]) -> Option<Vec<Vec<f64>>> {
    let size = units.len();
    let heights: Vec<f64> = samples.iter().map(|own| height(own, units)).collect();
    let scaled = faer::Mat::from_fn(samples.len(), size, |row, column| {
        samples[row][column].value() / units[column] / heights[row]
    });
    let svd = scaled.thin_svd().ok()?;

    let mut basis = Vec::new();
    for index in 0..size {
        if svd.S()[index] < NULL {
            basis.push((0..size).map(|column| svd.V()[(column, index)]).collect());
        }
    }
    Some(basis)
}

/// The columns in the order in which they are tried as a law's dependent compartment: from the
/// last to the first, and the infected ones after all others.
fn pivot_order(model: &Model, active: &[Compartment]) -> Vec<usize> {
    let mut columns: Vec<usize> = (0..active.len()).rev().collect();
    columns.sort_by_key(|&column| model.is_infected(active[column]));
    columns
}

/// Brings the basis into reduced echelon form, so that each law has a compartment of its own.
/// Returns the column of each row's pivot.
fn reduce(basis: &mut [Vec<f64>], columns: &[usize]) -> Vec<usize> {
    let mut pivots = Vec::new();
    for least in PIVOT_SIZES {
        for &column in columns {
            let next = pivots.len();
            let size = |row: usize| basis[row][column].abs();
            let largest = (next..basis.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));

            if let Some(best) = largest
                && size(best) > least
            {
                basis.swap(best, next);
                eliminate(basis, next, column);
                pivots.push(column);
            }
        }
    }
    pivots
}

/// One step of Gauss-Jordan elimination: leaves 1 at this place, and 0 in the rest of its column.
fn eliminate(basis: &mut [Vec<f64>], row: usize, column: usize) {
    let pivot = basis[row][column];
    let normalised: Vec<f64> = basis[row].iter().map(|value| value / pivot).collect();

    for other in basis.iter_mut() {
        let factor = other[column];
        for (value, entry) in other.iter_mut().zip(&normalised) {
            *value -= factor * entry;
        }
    }
    basis[row] = normalised;
}

/// Turns a row of the reduced basis back into weights of the compartments themselves.
fn law(active: &[Compartment], units: &[f64], row: &[f64], pivot: usize) -> Law {
    let largest = row.iter().map(|value| value.abs()).fold(0.0, f64::max);

    let mut terms = Vec::new();
    for (column, &compartment) in active.iter().enumerate() {
        let mut weight = row[column] * units[pivot] / units[column];

        // Weights are mostly 0 or 1, and only rounding hides it.
        let noise = NOISE * largest * units[pivot] / units[column];
        if (weight - weight.round()).abs() < noise.max(WHOLE) {
            weight = weight.round();
        }

        if weight != 0.0 {
            terms.push(Term {
                compartment,
                weight,
            });
        }
    }

    Law {
        dependent: active[pivot],
        terms,
    }
}

/// Gives all members of a group the weight of the one that stood for it.
fn unlumped(mut law: Law, lumps: &Lumps) -> Law {
    for term in law.terms.clone() {
        let others = lumps.led_by(term.compartment).iter().skip(1);
        law.terms.extend(others.map(|&compartment| Term {
            compartment,
            ..term
        }));
    }
    law.terms.sort_by_key(|term| term.compartment);
    law
}
