//! The ways to draw a stochastic run.

use serde::Serialize;

/// How a run of the process is drawn. In JSON it is the key `method`, with the chain's `dt` beside.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase", tag = "method")]
pub enum Sampler {
    /// Gillespie's process, one event at a time and with no approximation.
    Exact,
    /// Tau-leaping, which fires many events at once where counts are large.
    Leap,
    /// A Markov chain in discrete time, with at most one event in each step.
    #[serde(rename = "dtmc")]
    Chain {
        /// The length of a step.
        dt: f64,
    },
}
