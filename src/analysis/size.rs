//! The sizes at which the analysis changes its methods.

use crate::model::Model;

/// A model with more compartments than this has no whole matrices: they would fill megabytes, and
/// working on them costs the cube of their size.
pub const WHOLE_MATRIX_LIMIT: usize = 500;

/// With more compartments than this in play, equilibria are no longer searched for from many
/// starts, and every step is taken with sparse matrices.
pub const SEARCH_LIMIT: usize = 200;

/// Whether the model is small enough for whole matrices.
pub fn has_whole_matrices(model: &Model) -> bool {
    model.size() <= WHOLE_MATRIX_LIMIT
}
