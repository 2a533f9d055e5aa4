//! The decision brief, which is also what `compare --data` prints and the dashboard shows.

mod checks;
mod document;
mod figures;
mod page;
mod tables;
mod words;

pub use checks::caveats;
pub use document::{blocks, document};
pub use words::{finding, flaw};
