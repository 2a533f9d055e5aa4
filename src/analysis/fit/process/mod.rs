//! Fits in which transmission gets a shock in each period.
//!
//! In each period the infection of people is multiplied by a random factor of mean 1 (`shock`).
//! Counts are negative binomial around the reported share μ of the cases that follow, with the
//! variance `μ + τ² μ²`.
//!
//! An extended Kalman `filter` gives the likelihood of the parameters and of the noise. `ascent`
//! finds their likeliest values, `sampler` draws from their posterior, and `future` carries a draw's
//! last state forward.

mod ascent;
mod belief;
mod filter;
mod future;
mod posterior;
mod sampler;
mod setup;
mod shock;
mod surprise;

pub use future::{Departure, Outset};
pub use posterior::{Posterior, Wandering};
pub use setup::{Obstacle, Setup};
pub use shock::Noise;

#[cfg(test)]
mod tests;
