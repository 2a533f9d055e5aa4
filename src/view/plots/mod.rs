//! What only a file shows: figures of results that the terminal has as numbers, and the reverse.

pub mod branches;
pub mod counts;
mod numbers;
pub mod runs;

pub use numbers::Numbers;
