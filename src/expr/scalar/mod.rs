//! The kinds of number that a tape can run on.
//!
//! Running the same tape on another kind answers another question about the same rates:
//!
//! - `f64` gives their values.
//! - [`Dual`] gives their exact slopes too, as for a Jacobian.
//! - [`Balance`] keeps their gains apart from their losses.
//! - [`Enclosure`](super::enclosure::Enclosure) gives bounds on them.

mod arithmetic;
mod balance;
mod dual;

pub use arithmetic::{Scalar, sum_without_noise};
pub use balance::Balance;
pub use dual::Dual;
