//! Running a model forward in time.
//!
//! A [`Run`] holds all that one course of a scenario needs. There are three ways to solve it:
//!
//! - alone, by a [`Method`], which gives an [`Outcome`] or a whole [`Trajectory`];
//! - in a [`Batch`], beside many runs that differ from it only in the values of some parameters;
//! - as a [`stochastic`] process, in which whole individuals move at random times.
//!
//! Throughout, a *state* is the compartments in the model's order, followed by the cumulative
//! cases. A *row* is the state at one of the times that the caller asked for.

mod adaptive;
mod batch;
mod cubic;
mod fractional;
mod guard;
mod itinerary;
mod landmarks;
mod leg;
mod memory;
mod method;
mod outcome;
mod pace;
mod phase;
mod piece;
mod rk4;
mod run;
mod solve;
mod step;
pub mod stochastic;
mod times;
mod tracker;
mod trajectory;

pub use adaptive::{Settled, come_to_rest};
pub use batch::{Batch, Course, Relay};
pub use cubic::Cubic;
pub use method::Method;
pub use outcome::{Outcome, Peak};
pub use phase::Phase;
pub use run::Run;
pub use times::even_times;
pub use trajectory::Trajectory;

#[cfg(test)]
mod tests;
