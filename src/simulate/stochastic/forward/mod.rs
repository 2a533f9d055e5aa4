//! The whole probability distribution of a small population, from Kolmogorov's forward equation.
//!
//! With `p(x)` for the chance of the counts `x`, and events of rate `aⱼ` that add `νⱼ` to them,
//!
//! ```text
//! dp(x)/dt = Σⱼ aⱼ(x − νⱼ)·p(x − νⱼ) − aⱼ(x)·p(x)
//! ```
//!
//! States are listed up to a ceiling on each count, and the chance that leaks past it is tracked
//! (Munsky and Khammash, 2006). If too much leaks, the ceilings are raised and all is done again.
//! Time advances by uniformisation (Jensen, 1953), with rates averaged over each window.

mod generator;
mod lattice;
mod limits;
mod snapshot;
mod solver;

pub use limits::Limits;
pub use snapshot::Snapshot;
pub use solver::solve;
