//! A scenario fitted to its case data.

mod fitted;
mod notes;
mod save;
mod task;

pub use fitted::{Fitting, Noise, STARTS};
pub(super) use notes::check_notes;
pub use save::Provenance;
pub use task::is_planned;
pub(super) use task::{Task, counts, source_of};
