//! The parts of a scenario's report, which are also the dashboard's tabs and the output of the
//! commands.
//!
//! Each module turns one result of `study` into blocks. `document` lists those that make up the
//! report, and `summary` is its first page.

pub mod branches;
mod calendar;
pub mod chance;
pub mod control;
pub mod course;
mod document;
pub mod equilibria;
mod fan;
pub mod fit;
pub mod levels;
pub mod listing;
mod matrix;
pub mod model;
pub mod observed;
pub mod published;
pub mod record;
pub mod review;
mod season;
pub mod sensitivity;
mod stability;
pub mod strategies;
pub mod summary;
pub mod threshold;
pub mod uncertainty;
mod wandering;
mod wording;

pub use document::document;
pub use wording::{described, described_parameter, labelled, people, time_axis, warnings};
