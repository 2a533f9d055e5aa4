//! Flags that stand for the options of lower layers. Their doc comments are the help.

mod cases;
pub mod words;

pub use cases::{EstimateFlags, ReadingFlags, SignalFlags};
