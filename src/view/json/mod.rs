//! Results as JSON. The keys are a public interface: add to them, but never rename one.
//!
//! Each command's JSON is a struct in this folder, with its fields in the order of the keys.

pub mod alerts;
pub mod analysis;
pub mod bifurcation;
pub mod cases;
pub mod compare;
pub mod control;
pub mod decision;
pub mod estimate;
pub mod exchange;
pub mod fit;
pub mod forecast;
pub mod interpolate;
pub mod jobs;
pub mod legend;
pub mod outbreak;
mod published;
pub mod report;
pub mod scenarios;
pub mod season;
pub mod sensitivity;
mod shared;
pub mod simulate;

pub use shared::{ByName, OriginJson, OutcomeJson, named, to_value};
