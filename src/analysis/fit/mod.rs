//! Parameters from case counts.
//!
//! A `smooth` fit takes the counts to scatter around one run of the model. A `shocked` one lets
//! transmission wander from period to period, by the methods in `process`.

mod climb;
mod draws;
mod fitted;
mod likelihood;
mod prediction;
mod problem;
mod process;
mod profile;
mod quality;
mod recall;
mod result;
mod saved;
mod search;
mod shocked;
mod smooth;

pub use fitted::{Doubt, Fitted};
pub use likelihood::Observations;
pub use process::{Departure, Obstacle, Outset, Setup, Wandering};
pub use result::Fit;
pub use shocked::Shocked;
