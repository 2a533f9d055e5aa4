//! The parts of a situation report, which are also the dashboard's view of a case file and the
//! commands' output.

pub mod charts;
mod document;
pub mod estimates;
pub mod forecast;
pub mod interpolation;
pub mod maps;
mod names;
pub mod people;
pub mod reading;
pub mod season_ahead;
pub mod seasons;
pub mod signals;
pub mod standings;
pub mod summary;
pub mod unfinished;

pub use document::report;
pub use names::name;
