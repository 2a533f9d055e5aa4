//! Optimal control: the schedule of bounded parameters that makes the running cost least.
//!
//! The objective is the integral of the running cost over the period of control. The schedule is
//! constant on each of [`INTERVALS`] equal stretches. Its exact gradient comes from the adjoint
//! equations, and a spectral projected gradient method (Birgin, Martínez and Raydan, 2000)
//! descends along it.

mod adjoint;
mod conditions;
mod descent;
mod grid;
mod limits;
mod optimum;

pub use adjoint::Problem;
pub use conditions::Conditions;
pub use grid::INTERVALS;
pub use optimum::Optimum;
