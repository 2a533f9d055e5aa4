//! The matrix exponential less the identity, by scaling and squaring.
//!
//! Leaving the identity out keeps the digits of a slow rate beside one that is 1e13 times as fast,
//! which the usual exponential rounds away.

use std::mem::swap;

use crate::analysis::linear::Matrix;

/// A matrix is halved until no row of it sums to more than this.
const SMALL: f64 = 0.125;

/// The terms of Taylor's series. The next is below 1e-10 of the first.
const TERMS: u32 = 7;

/// Room for the exponentials of matrices of one size.
pub struct Exponential {
    /// The result of the last step.
    pub less_identity: Matrix,
    scratch: Matrix,
}

impl Exponential {
    pub fn new(size: usize) -> Self {
        Self {
            less_identity: Matrix::zeros(size, size),
            scratch: Matrix::zeros(size, size),
        }
    }

    /// Computes `exp(time * matrix) - I`. Only the first `rates` columns hold rates; any others
    /// are inflows, which need no scaling.
    pub fn compute(&mut self, matrix: &Matrix, rates: usize, time: f64) {
        let columns = matrix.columns(0, rates);
        let row_sums = columns
            .row_iter()
            .map(|row| row.iter().map(|x| x.abs()).sum());
        let norm = time * row_sums.fold(0.0, f64::max);
        let halvings = (norm / SMALL)
            .log2()
            .ceil()
            .clamp(0.0, f64::from(f64::MAX_EXP));
        let step = time / halvings.exp2();

        // Horner's rule: X = (A + A X) / k, from the last term down to the first.
        self.less_identity.copy_from(matrix);
        self.less_identity *= step / f64::from(TERMS);
        for term in (1..TERMS).rev() {
            let factor = step / f64::from(term);
            self.scratch.copy_from(matrix);
            multiply_add(
                &mut self.scratch,
                factor,
                matrix,
                &self.less_identity,
                factor,
            );
            swap(&mut self.scratch, &mut self.less_identity);
        }

        for _ in 0..halvings as usize {
            self.double();
        }
    }

    /// Goes on to twice the time: `(I + X)² - I = 2 X + X²`.
    pub fn double(&mut self) {
        let own = &self.less_identity;
        self.scratch.copy_from(own);
        multiply_add(&mut self.scratch, 1.0, own, own, 2.0);
        swap(&mut self.scratch, &mut self.less_identity);
    }

    /// Multiplies `product` by the whole exponential, from the left.
    pub fn advance(&mut self, product: &mut Matrix) {
        self.scratch.copy_from(product);
        multiply_add(product, 1.0, &self.less_identity, &self.scratch, 1.0);
    }
}

/// `out = factor * a * b + kept * out`, for square matrices. Most are tiny, and then the plain
/// loops are several times as fast as nalgebra's.
fn multiply_add(out: &mut Matrix, factor: f64, a: &Matrix, b: &Matrix, kept: f64) {
    let (sum, left, right) = (out.as_mut_slice(), a.as_slice(), b.as_slice());
    match a.nrows() {
        2 => multiply_add_small::<2>(sum, factor, left, right, kept),
        3 => multiply_add_small::<3>(sum, factor, left, right, kept),
        4 => multiply_add_small::<4>(sum, factor, left, right, kept),
        5 => multiply_add_small::<5>(sum, factor, left, right, kept),
        6 => multiply_add_small::<6>(sum, factor, left, right, kept),
        _ => out.gemm(factor, a, b, kept),
    }
}

fn multiply_add_small<const N: usize>(
    out: &mut [f64],
    factor: f64,
    a: &[f64],
    b: &[f64],
    kept: f64,
) {
    let (columns_of_a, _) = a.as_chunks::<N>();
    let (columns_of_b, _) = b.as_chunks::<N>();
    let (columns, _) = out.as_chunks_mut::<N>();

    for (column, weights) in columns.iter_mut().zip(columns_of_b) {
        let mut sum = [0.0; N];
        for (source, weight) in columns_of_a[..N].iter().zip(weights) {
            for row in 0..N {
                sum[row] += source[row] * weight;
            }
        }
        for row in 0..N {
            column[row] = factor * sum[row] + kept * column[row];
        }
    }
}
