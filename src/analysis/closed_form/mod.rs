//! R0 as a formula, derived from the model and checked against the number.
//!
//! The steps are those of van den Driessche and Watmough (2002), taken with symbols: the matrices
//! F and V, the disease-free state, the product F·V⁻¹, and its spectral radius. Any step may give
//! up when its formulas grow too large, and what was derived until then is kept.

mod derivation;
mod matrices;
mod radius;
mod state;
mod symbols;

pub use derivation::{Derivation, derive};
pub use matrices::Entry;
pub use symbols::starred;
