//! R0 where rates repeat (Bacaër and Guernaoui, 2006; Wang and Zhao, 2008).
//!
//! 1. `leaping` finds the `orbit` that the model repeats without infection, or in a large model
//!    `stepping` does.
//! 2. `floquet` takes F and V along it, or with delays or in a large model `marched` does. `spread`
//!    finds the number by which F must be divided for infection to come back to the same level
//!    after one period.
//! 3. `periodic` does both with ever finer `slices`, and `season` adds what is shown beside R0.
//!
//! On each slice of the period the rates are held still. The error of that falls as the square of a
//! slice.

mod exponential;
mod floquet;
mod leaping;
mod march;
mod marched;
mod orbit;
mod periodic;
mod season;
mod slices;
mod spread;
mod stepping;
#[cfg(test)]
mod tests;

pub use exponential::Exponential;
pub use periodic::{Periodic, Way};
pub use season::Season;
pub use slices::Slices;
