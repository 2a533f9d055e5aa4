//! What every layer stands on. Nothing here knows about dengue.

pub mod bounds;
pub mod diagnostic;
pub mod files;
pub mod frozen;
pub mod progress;
pub mod stats;
pub mod text;
pub mod today;
pub mod yaml;
