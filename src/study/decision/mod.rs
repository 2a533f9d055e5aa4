//! What to do now, given a district's own counts.
//!
//! The scenario is fitted with shocks. Each draw's last state is carried forward with fresh ones,
//! under every strategy alike. The model is then tried on the file's own past and against the
//! statistical forecast, and `trust` decides whether its figures may be given.

mod brief;
mod choice;
mod futures;
mod record;
mod roles;
mod sway;
mod trust;
mod year;

pub use brief::Decision;
pub use choice::{Choice, Course};
pub use record::Record;
pub use sway::Dependence;
pub use trust::{Agreement, FEWEST_CASES, FEWEST_YEARS, Flaw, SecondOpinion};
pub use year::MONTHS;
