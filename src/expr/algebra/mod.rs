//! Simplification of rational formulas, such as that of R0.
//!
//! A formula is kept as a product of polynomial factors, so that common factors cancel without a
//! greatest common divisor and results look as papers print them. The polynomials' variables are
//! *atoms*: names, and whatever else is not rational, such as `exp(-mu * tau)`.
//!
//! Every operation gives `None` when the result would be too large to be of use.

mod monomial;
mod polynomial;
mod rational;
mod simplify;

pub use monomial::Atom;
pub use rational::Rational;
pub use simplify::Algebra;
