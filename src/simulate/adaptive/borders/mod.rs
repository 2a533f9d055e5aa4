//! Conditions on compartments, such as `if(I > 100, …)`.
//!
//! Where a condition changes is a *border*. Each condition keeps its value while a step is taken,
//! so that the rates are smooth, and the step is then cut back to the first border that it crossed.
//!
//! If the rates on both sides lead towards a border, the state *slides* along it. The rates are
//! then the mixture of the two sides' that keeps it there, as in Filippov's theory of differential
//! equations with discontinuous right-hand sides.

mod border;
mod crossing;
mod motion;
mod regime;
mod surroundings;

pub use crossing::first_crossing;
pub use motion::Motion;
pub use regime::Regime;
