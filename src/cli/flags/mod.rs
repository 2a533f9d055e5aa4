//! Flags that stand for the options of lower layers, which need not know clap.
//!
//! The doc comments of flags and of their values are the help. So what is said here about the
//! types themselves is in plain comments, which clap does not read.

mod cases;
mod jobs;
mod style;
pub mod words;

pub use cases::{DataFlags, EstimateFlags, ReadingFlags, ScenarioArgument, SignalFlags};
pub use jobs::{JobFlags, ResourceFlags, essential_arguments};
pub use style::StyleFlags;

#[cfg(test)]
mod tests;
