//! Linear algebra for models in which each compartment meets only a few of the others.
//!
//! - `matrix` stores only the entries that can differ from zero.
//! - `elimination` solves with an M-matrix, and tells whether a matrix is one.
//! - `radius` finds a reproduction number between bounds that prove it.
//! - `arnoldi` finds the leading eigenvalue of a map that has no matrix.
//! - `least_squares` gives Newton's steps.
//! - `spectrum` says on which side of a line the eigenvalues lie, without finding them.

mod arnoldi;
mod elimination;
mod least_squares;
mod matrix;
mod radius;
mod spectrum;
#[cfg(test)]
mod tests;

pub use arnoldi::leading_eigenvalue;
pub use elimination::Elimination;
pub use least_squares::damped_solution;
pub use matrix::{Element, Sparse};
pub use radius::generation_radius;
pub use spectrum::{LARGEST_BLOCK, all_eigenvalues, count_right_of, is_left_of};
