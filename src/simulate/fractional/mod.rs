//! Runs of a model whose derivatives are Caputo derivatives of an order `α` below 1.
//!
//! `Dᵅy = f(t, y)` is the integral equation
//!
//! ```text
//! y(t) = y(0) + 1/Γ(α) · ∫₀ᵗ (t − s)^(α−1) · f(s, y(s)) ds
//! ```
//!
//! A pulse adds its jump to `y(0)` from then on, and the integral still begins at 0.

mod kernel;
mod solver;

pub use solver::Fractional;
