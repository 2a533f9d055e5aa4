//! The weather, from a case file's own columns or from a file beside it.

mod element;
mod file;

pub use element::{Element, Observation, WeatherColumn, by_period, columns_among};
pub use file::join;
