//! The parts of a situation report, which are also the dashboard's view of a case file and the
//! commands' output.

pub mod caveats;
pub mod charts;
mod document;
pub mod estimates;
pub mod forecast;
pub mod interpolation;
mod leaflet;
pub mod maps;
mod names;
pub mod people;
pub mod reading;
pub mod season_ahead;
pub mod seasons;
pub mod signals;
pub mod standings;
mod steps;
pub mod summary;
pub mod unfinished;
mod year;

pub use document::report;
pub use leaflet::leaflet;
pub use names::{name, place};
