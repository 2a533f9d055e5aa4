//! The model as written: strata, flows, equations, parameters, series and initial values.
//!
//! Whatever has indices is shown once, with them, as a paper would show it.

mod by_level;
mod equations;
mod flows;
mod initial;
mod length;
mod parameters;
mod series;
mod strata;

pub use by_level::span;
pub use equations::equations;
pub use flows::flows;
pub use initial::initial;
pub use length::{listed, omitted};
pub use parameters::{parameters, range, source, unit};
pub use series::series;
