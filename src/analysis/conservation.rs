//! The totals that a model conserves, such as the size of a closed population.
//!
//! A total `Σ w[i] x[i]` is conserved if `Σ w[i] dx[i]/dt = 0` at every state. So the weights are
//! the null space of a matrix whose rows are the rates of change at many random states. Sampling
//! finds births that balance deaths, which the list of flows alone does not show.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::lumps::Lumps;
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
///
/// `None` if the rates are undefined at too many states to tell.
pub fn conservation_laws(
    rates: &Evaluator<'_>,
    active: &[Compartment],
    scales: &[f64],
    lumps: &Lumps,
) -> Option<Vec<Law>> {
    let samples = sample_changes(rates, active, scales, lumps);
    if active.is_empty() || samples.len() <= active.len() {
        return None;
    }

    let units: Vec<f64> = (0..active.len())
        .map(|column| unit(&samples, column))
        .collect();
    let mut basis = null_space(&samples, &units)?;
    let pivots = reduce(&mut basis, &pivot_order(rates.model(), active));

    let laws = basis.iter().zip(pivots);
    Some(
        laws.map(|(row, pivot)| unlumped(law(active, &units, row, pivot), lumps))
            .collect(),
    )
}

/// The rate of change of each active compartment at one state.
type Sample = Vec<Balance<f64>>;

/// The rates of change at random states, of which there are well more than compartments. States
/// at which a rate is undefined are left out.
fn sample_changes(
    rates: &Evaluator<'_>,
    active: &[Compartment],
    scales: &[f64],
    lumps: &Lumps,
) -> Vec<Sample> {
    let count = active.len() + active.len() / 2 + 12;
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
