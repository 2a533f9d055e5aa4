//! Where the eigenvalues of a sparse matrix lie.
//!
//! The matrix is taken apart into irreducible blocks. One that is too large for its eigenvalues to
//! be found is held against its comparison matrix, in which every entry off the diagonal is made
//! positive. No eigenvalue lies further right than that matrix's rightmost, which is real. Where
//! no sign had to change, as in the spread of a few infections, the test is exact.

use super::{Elimination, Sparse};
use crate::analysis::linear::{Eigenvalue, eigenvalues, sort_rightmost_first};

/// The largest block whose eigenvalues are found. That takes about a second, and grows as the cube.
pub const LARGEST_BLOCK: usize = 800;

/// Up to this size, finding the eigenvalues is as quick as any test that does without them.
const SMALL_BLOCK: usize = 32;

/// All eigenvalues, the largest real part first. `None` if a block is too large, an entry is not
/// finite, or the iteration fails.
pub fn all_eigenvalues(matrix: &Sparse) -> Option<Vec<Eigenvalue>> {
    let blocks = matrix.irreducible_blocks();
    if !matrix.is_finite() || blocks.iter().any(|block| block.height() > LARGEST_BLOCK) {
        return None;
    }

    let mut all = Vec::new();
    for block in blocks {
        all.extend(eigenvalues(&block.dense())?);
    }
    sort_rightmost_first(&mut all);
    Some(all)
}

/// Whether every eigenvalue of a block has a real part below `line`, by its comparison matrix.
/// `None` where that cannot tell.
pub fn is_left_of(block: &Sparse, line: f64) -> Option<bool> {
    let negated = block.map(|row, column, value| if row == column { -value } else { -value.abs() });
    let shifted = negated.plus(line, &Sparse::identity(block.height()));

    if Elimination::new(&shifted).factors(&shifted).is_some() {
        Some(true)
    } else {
        block.couplings().all(|own| own >= 0.0).then_some(false)
    }
}

/// How many eigenvalues have a real part of at least `line`. `None` where that cannot be told.
///
/// A large block whose rightmost eigenvalue lies within `margin` of the line counts one, since that
/// eigenvalue is simple (Perron and Frobenius).
pub fn count_right_of(matrix: &Sparse, line: f64, margin: f64) -> Option<usize> {
    if !matrix.is_finite() {
        return None;
    }
    if matrix.height() <= SMALL_BLOCK {
        return count_by_eigenvalues(matrix, line);
    }

    let mut count = 0;
    for block in matrix.irreducible_blocks() {
        let is_large = block.height() > SMALL_BLOCK;
        count += match is_large.then(|| is_left_of(&block, line)).flatten() {
            Some(true) => 0,
            Some(false) if is_left_of(&block, line + margin) == Some(true) => 1,
            _ => count_by_eigenvalues(&block, line)?,
        };
    }
    Some(count)
}

fn count_by_eigenvalues(block: &Sparse, line: f64) -> Option<usize> {
    if block.height() > LARGEST_BLOCK {
        return None;
    }
    let values = eigenvalues(&block.dense())?;
    Some(values.iter().filter(|value| value.re >= line).count())
}
