//! The stochastic form of a model made of flows: each flow moves one individual at a time.
//!
//! A flow is then an *event*, which happens at random with the flow's rate. The result is a Markov
//! [`Process`] on whole numbers. A [`Sampler`] draws single runs of it, a [`Summary`] sums up many,
//! and for a small population the [`forward`] equation gives the whole distribution.

mod chain;
mod cost;
mod ensemble;
mod events;
mod exact;
pub mod forward;
mod leap;
mod path;
mod process;
mod record;
mod sampler;
mod sampling;
mod stride;
mod tally;
mod windows;

pub use cost::Cost;
pub use ensemble::Summary;
pub use process::{Process, check_form};
pub use record::Record;
pub use sampler::Sampler;
pub use tally::{Bin, Tally};

#[cfg(test)]
mod tests;
