//! Whole Jacobians, and eigenvalues.
//!
//! A model's rates can lie many orders of magnitude apart. So derivatives are exact, by dual
//! numbers, and a matrix is taken apart and balanced before its eigenvalues are sought.

use std::ops::Range;

use nalgebra::{Complex, DMatrix};

use super::components::irreducible_blocks;
use crate::{
    expr::scalar::Dual,
    model::{Compartment, Evaluator},
};

/// A dense matrix of any size.
pub type Matrix = DMatrix<f64>;

/// An eigenvalue of a real matrix, which may be complex.
pub type Eigenvalue = Complex<f64>;

/// A value with its derivatives in [`DIRECTIONS`] directions.
pub type Slopes = Dual<DIRECTIONS>;

/// Directions that one pass over the tape differentiates in.
pub const DIRECTIONS: usize = 8;

/// A part of an eigenvalue this small beside the matrix's entries cannot be told from zero.
const ZERO_EIGENVALUE: f64 = 1e-13;

/// Rounding splits a repeated real eigenvalue into a pair. An imaginary part below this share of
/// the real part is taken to be such a split.
const SPLIT_PAIR: f64 = 1e-7;

/// Eigenvalues this small beside the matrix's entries have lost half their digits, and are taken
/// from its inverse.
const SLOW_EIGENVALUE: f64 = 1e-8;

/// A matrix is singular but for rounding if changing each entry by the inverse of this share
/// could make it so.
const SINGULAR_ENTRYWISE: f64 = 1e14;

/// Balancing stops after this many sweeps, even if a further one would change something.
const BALANCING_SWEEPS: usize = 20;

/// A state in which each of `columns` moves along a direction of its own.
fn seeded(state: &[f64], columns: &[Compartment]) -> impl Iterator<Item = Slopes> {
    state.iter().enumerate().map(move |(compartment, &value)| {
        let slopes = std::array::from_fn(|direction| {
            let moves = columns.get(direction) == Some(&compartment);
            if moves { 1.0 } else { 0.0 }
        });
        Dual { value, slopes }
    })
}

/// Differentiates the rates with respect to the `compartments`, a batch of them at a time, and
/// shows `visit` each row with the columns that its slopes belong to.
pub fn visit_slopes(
    rates: &mut Evaluator<'_, Slopes>,
    state: &[f64],
    compartments: &[Compartment],
    mut visit: impl FnMut(&Evaluator<'_, Slopes>, usize, Range<usize>),
) {
    for (batch, columns) in compartments.chunks(DIRECTIONS).enumerate() {
        rates.load(seeded(state, columns));

        let first = batch * DIRECTIONS;
        for row in 0..compartments.len() {
            visit(rates, row, first..first + columns.len());
        }
    }
}

/// The matrix of these rows and columns.
pub fn select(matrix: &Matrix, rows: &[usize], columns: &[usize]) -> Matrix {
    Matrix::from_fn(rows.len(), columns.len(), |row, column| {
        matrix[(rows[row], columns[column])]
    })
}

/// Balanced diagonal blocks with the same eigenvalues as the matrix. Taken apart, a slow rate is
/// not drowned by a fast one elsewhere.
pub fn balanced_blocks(matrix: &Matrix) -> Vec<Matrix> {
    irreducible_blocks(matrix.nrows(), |row, column| matrix[(row, column)] != 0.0)
        .iter()
        .map(|block| balanced(select(matrix, block, block)))
        .collect()
}

/// A similar matrix in which each row is about as large as its column (Parlett and Reinsch, 1969).
fn balanced(mut matrix: Matrix) -> Matrix {
    for _ in 0..BALANCING_SWEEPS {
        let mut changed = false;
        for index in 0..matrix.nrows() {
            let row = off_diagonal_sum(matrix.row(index).iter(), index);
            let column = off_diagonal_sum(matrix.column(index).iter(), index);

            // The square root of their ratio, as a power of two so that nothing is rounded.
            let factor = ((row / column).log2() / 2.0).trunc().exp2();
            if factor.is_normal() && factor != 1.0 {
                matrix.column_mut(index).scale_mut(factor);
                matrix.row_mut(index).unscale_mut(factor);
                changed = true;
            }
        }

        if !changed {
            break;
        }
    }
    matrix
}

/// The sum of the sizes in a row or a column, without the entry on the `diagonal`.
fn off_diagonal_sum<'a>(entries: impl Iterator<Item = &'a f64>, diagonal: usize) -> f64 {
    entries
        .enumerate()
        .filter(|&(at, _)| at != diagonal)
        .map(|(_, entry)| entry.abs())
        .sum()
}

/// All eigenvalues, the largest real part first. `None` when an entry is not finite or the
/// iteration fails.
pub fn eigenvalues(matrix: &Matrix) -> Option<Vec<Eigenvalue>> {
    if matrix.iter().any(|entry| !entry.is_finite()) {
        return None;
    }

    let mut all = Vec::new();
    for block in balanced_blocks(matrix) {
        if block.nrows() == 1 {
            // Adding zero turns -0.0 into 0.0.
            all.push(Complex::new(block[(0, 0)] + 0.0, 0.0));
        } else {
            all.extend(fast_and_slow(&block)?);
        }
    }
    sort_rightmost_first(&mut all);

    let is_finite = |value: &Eigenvalue| value.re.is_finite() && value.im.is_finite();
    all.iter().all(is_finite).then_some(all)
}

/// Puts the largest real part first, and of a pair the one above the real axis.
pub fn sort_rightmost_first(values: &mut [Eigenvalue]) {
    values.sort_by(|a, b| b.re.total_cmp(&a.re).then(b.im.total_cmp(&a.im)));
}

/// The eigenvalues of an irreducible block. Rounding drowns the slow ones beside very fast ones,
/// but they are the largest of the inverse.
fn fast_and_slow(block: &Matrix) -> Option<Vec<Eigenvalue>> {
    let mut values = eigenvalues_of_block(block)?;
    values.sort_by(|a, b| modulus(a).total_cmp(&modulus(b)));
    let slow = values.partition_point(|own| modulus(own) < SLOW_EIGENVALUE * block.amax());
    if slow == 0 {
        return Some(values);
    }

    if let Some(mut inverses) = eigenvalues_of_inverse(block) {
        inverses.sort_by(|a, b| modulus(b).total_cmp(&modulus(a)));
        for (value, inverse) in values[..slow].iter_mut().zip(inverses) {
            if modulus(&inverse) > 0.0 {
                *value = inverse.inv() + 0.0;
            }
        }
    }
    Some(values)
}

/// `None` where a zero eigenvalue is real, by the condition number of Bauer and Skeel, which no
/// scaling of the rates changes.
fn eigenvalues_of_inverse(block: &Matrix) -> Option<Vec<Eigenvalue>> {
    let inverse = block.clone().lu().try_inverse()?;
    let condition = (inverse.abs() * block.abs()).trace();
    if condition.is_nan() || condition > SINGULAR_ENTRYWISE {
        return None;
    }
    eigenvalues_of_block(&balanced(inverse))
}

/// The eigenvalues of an irreducible block, cleared of what is only rounding.
fn eigenvalues_of_block(block: &Matrix) -> Option<Vec<Eigenvalue>> {
    // With the largest entry scaled to 1, the same tolerance serves every block.
    let size = block.amax();
    let scaled = faer::Mat::from_fn(block.nrows(), block.ncols(), |row, column| {
        block[(row, column)] / size
    });

    let mut eigenvalues = Vec::new();
    for value in scaled.eigenvalues().ok()? {
        let is_real = value.im.abs() < SPLIT_PAIR * value.re.abs();
        let im = if is_real { 0.0 } else { value.im };
        eigenvalues.push(Complex::new(unscaled(value.re, size), unscaled(im, size)));
    }
    Some(eigenvalues)
}

/// A part of a scaled block's eigenvalue at the block's true `size`, or zero if it is too small
/// to tell.
fn unscaled(part: f64, size: f64) -> f64 {
    if part.abs() < ZERO_EIGENVALUE {
        0.0
    } else {
        part * size
    }
}

/// An eigenvalue's distance from zero.
pub fn modulus(value: &Eigenvalue) -> f64 {
    value.re.hypot(value.im)
}

/// The largest modulus of an eigenvalue.
pub fn spectral_radius(matrix: &Matrix) -> Option<f64> {
    let eigenvalues = eigenvalues(matrix)?;
    let moduli = eigenvalues.iter().map(modulus);
    Some(moduli.fold(0.0, f64::max))
}
