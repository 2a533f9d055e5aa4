//! What a model implies without running it: equilibria, reproduction numbers and stability.
//!
//! Start at [`Analysis`], which takes these steps:
//!
//! 1. `space` finds the compartments that matter, and `conservation` the totals that they keep.
//! 2. `disease_free` finds the state that the model settles in without infection.
//! 3. `reproduction` builds the next-generation matrix there, and `closed_form` its formula.
//!    Where rates repeat, `seasonal` finds R0. A model with `flaws` gets none.
//! 4. `equilibria` searches every one of the `faces` with `newton`, or in a large model follows a
//!    `continuation`.
//! 5. `stability` judges each equilibrium by its eigenvalues and by `routh`, or with delays by
//!    the `characteristic` equation of its `lagged` slopes.
//! 6. `judge` says what all this means for the spread of infection, with the run as `witness`.
//!
//! Jacobians follow the model's `pattern`, and `sparse` has the algebra for large ones.
//!
//! The other modules ask how these results, and those of a run, answer to the parameters.

pub mod bifurcation;
mod branching;
mod characteristic;
mod closed_form;
mod components;
mod conservation;
mod continuation;
pub mod control;
mod cost;
mod design;
mod disease_free;
mod equilibria;
mod faces;
pub mod fit;
mod flaws;
mod judge;
mod lagged;
mod linear;
mod lumps;
mod newton;
mod outlook;
mod overview;
mod pattern;
mod reproduction;
mod response;
mod routh;
mod seasonal;
pub mod sensitivity;
mod settling;
mod sides;
mod size;
mod space;
mod sparse;
mod stability;
mod threshold;
mod tipping;
mod witness;

pub use branching::{extinction_chances, seasonal_chances};
pub use closed_form::{Derivation, Entry, starred};
pub use conservation::Law;
pub use cost::afford_runs;
pub use design::{Axis, Design};
pub use disease_free::without_infection;
pub use linear::{Eigenvalue, Matrix};
pub use outlook::Outlook;
pub use overview::Analysis;
pub use response::{Output, Response};
pub use routh::{Repair, RouthRow, RouthTable};
pub use seasonal::Season;
pub use space::Space;
pub use stability::{Equilibrium, Kind, Test, Verdict};
pub use threshold::Threshold;
pub use tipping::Tipping;

#[cfg(test)]
mod tests;
