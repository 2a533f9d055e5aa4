//! One regression for each horizon, learned from all regions of a file together.
//!
//! It explains how far `ln(1 + count)` will lie from the region's own usual year (`normals`) by how
//! far the region, all regions and the weather have lain from theirs of late (`terms`). It is fitted
//! at every origin from what had been seen by then (`fit`), and so is the choice to use the weather.

mod fit;
mod normals;
mod pooled;
mod terms;

pub use pooled::{Pool, Pooled, Weather};
pub use terms::Input;
