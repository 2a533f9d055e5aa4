//! The bifurcation diagram, and the map of R0 over two parameters.

mod along_one;
mod over_two;

pub use along_one::diagram;
pub use over_two::{map, map_table};
