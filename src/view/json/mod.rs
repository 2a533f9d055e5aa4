//! Results as JSON. The keys are a public interface: add to them, but never rename one.
//!
//! Each command's JSON is a struct in this folder, with its fields in the order of the keys.

pub mod analysis;
// slice 1

// slice 2
pub mod alerts;
pub mod cases;
pub mod estimate;
pub mod forecast;
pub mod interpolate;

// slice 3
mod published;
pub mod scenarios;

// slice 4
pub mod bifurcation;
pub mod compare;
pub mod control;
pub mod fit;
pub mod sensitivity;

// slice 5

pub mod legend;

// slice 8
pub mod jobs;
pub mod outbreak;
pub mod report;
pub mod simulate;

mod shared;

pub use shared::*;
