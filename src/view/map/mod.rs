//! What a map shows, apart from how a terminal or a page draws it.

mod picture;
mod raster;

pub use picture::{Area, Class, Fill, Map};
pub use raster::{Alphabet, Raster, Zoom};
