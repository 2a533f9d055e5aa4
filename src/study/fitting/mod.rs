//! A scenario fitted to its case data.

mod fitted;
mod save;
mod task;

pub use fitted::{Fitting, STARTS};
pub use save::Provenance;
pub use task::is_planned;
