//! From a scenario to SBML Level 3 Version 2.
//!
//! Compartments become species, counted as amounts in one container of size 1. Flows become
//! reactions, and equations rate rules. A chosen strategy becomes rules for its `changes` and
//! `events` for its pulses. What SBML has no words for goes into an `annotation`.

mod annotation;
mod changes;
mod document;
mod events;
mod ids;
mod math;
mod model;
mod series;
mod xml;

pub use document::Export;
