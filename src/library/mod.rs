//! The way in for Rust programs. Like the command line, it asks `study` and computes nothing.
//!
//! All that is public here is a promise. So results are copied into small types of their own, and
//! those of the layers below stay free to change.

mod analysis;
mod case_file;
mod comparison;
mod error;
mod forecast;
mod json;
mod judgement;
mod scenario;
mod simulation;

pub use analysis::{Analysis, Equilibrium};
pub use case_file::{CaseFile, RegionCounts};
pub use comparison::{Comparison, StrategyResult};
pub use error::Error;
pub use forecast::{Forecast, Prediction, RegionForecast};
pub use json::study_as_json;
pub use judgement::{Judgement, Standing};
pub use scenario::Scenario;
pub use simulation::{Outcome, Series, Simulation};
