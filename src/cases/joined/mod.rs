//! What other files add to the regions: populations, the weather and shapes.

pub mod map;
pub mod population;
mod search;
pub mod weather;
