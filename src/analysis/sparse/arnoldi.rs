//! The leading eigenvalue of a linear map that is known only by what it does to a vector, by
//! Arnoldi's iteration (1951). That eigenvalue must be real, as it is for the spread of infection.

use nalgebra::DVector;

use crate::analysis::linear::{Matrix, eigenvalues};

type Vector = DVector<f64>;

/// The most vectors that are kept. The iteration then starts again from the best so far.
const MOST_VECTORS: usize = 40;

/// The most times that it starts.
const MOST_STARTS: usize = 6;

/// Inverse iteration shifts by this share more than the eigenvalue, so as not to be singular.
const SHIFT: f64 = 1e-11;

/// The eigenvalue with the largest real part, once the map takes its vector to within the share
/// `tolerance` of the right multiple. `None` if that does not come about.
pub fn leading_eigenvalue(
    mut map: impl FnMut(&[f64]) -> Vec<f64>,
    first: Vec<f64>,
    tolerance: f64,
) -> Option<f64> {
    let mut best = Vector::from_vec(first);

    for _ in 0..MOST_STARTS {
        let mut basis = vec![best.normalize()];
        let mut projected = Matrix::zeros(MOST_VECTORS + 1, MOST_VECTORS);

        for size in 1..=MOST_VECTORS {
            // Rounding leaves something of the basis after one pass, so there are two.
            let mut next = Vector::from_vec(map(basis[size - 1].as_slice()));
            for (row, known) in basis.iter().enumerate().cycle().take(2 * size) {
                let part = known.dot(&next);
                projected[(row, size - 1)] += part;
                next.axpy(-part, known, 1.0);
            }

            let rest = length(&next)?;
            projected[(size, size - 1)] = rest;

            if let Some((value, weights)) = ritz_pair(projected.view((0, 0), (size, size)).into()) {
                if rest * weights[size - 1].abs() <= tolerance * value.abs() {
                    return Some(value);
                }
                if size == MOST_VECTORS {
                    best = basis
                        .iter()
                        .zip(&weights)
                        .map(|(own, weight)| own * *weight)
                        .sum();
                }
            }
            basis.push(next / rest);
        }
    }
    None
}

/// A vector's length, even if its square is too large for a number. `None` unless it is finite.
fn length(vector: &Vector) -> Option<f64> {
    let largest = vector.amax().max(f64::MIN_POSITIVE);
    let length = largest * (vector / largest).norm();
    length.is_finite().then_some(length)
}

/// A small matrix's rightmost eigenvalue and its vector. `None` unless it is real.
fn ritz_pair(matrix: Matrix) -> Option<(f64, Vector)> {
    let size = matrix.nrows();
    let leading = eigenvalues(&matrix)?[0];
    if leading.im != 0.0 {
        return None;
    }

    let shifted = matrix / leading.re - Matrix::identity(size, size) * (1.0 + SHIFT);
    let solver = shifted.lu();

    let mut vector = Vector::repeat(size, 1.0);
    for _ in 0..2 {
        vector = solver.solve(&vector)?.normalize();
    }
    Some((leading.re, vector))
}
