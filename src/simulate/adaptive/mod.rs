//! Integration with steps that the solver chooses itself.
//!
//! The steps are diffsol's, taken one [`stretch`] at a time. Between stretches, the [`driver`]
//! changes the method when the system proves stiff, and renews the tolerances when infection has
//! moved far from its [`floors`]. A stretch also ends where the state meets one of the model's
//! [`borders`].

mod borders;
mod driver;
mod field;
mod floors;
mod rest;
mod scaled;
mod stretch;

pub use driver::Adaptive;
pub use rest::{Settled, come_to_rest};
