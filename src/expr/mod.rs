//! Expressions in two forms: a tree with names, for people, and a register tape, for speed.
//!
//! Text is parsed to an [`Expr`]. That tree can be differentiated, simplified ([`algebra`]) and
//! printed ([`mod@print`]), or compiled to a [`tape`]. A tape runs on any [`scalar`], so one
//! compilation gives values, exact slopes and bounds.

pub mod algebra;
mod build;
mod derive;
pub mod enclosure;
mod function;
pub mod numeral;
mod parse;
pub mod print;
pub mod scalar;
pub mod tape;
mod tree;
mod unit;

pub use function::Function;
pub use parse::{is_name, is_reserved, parse};
pub use tree::{Expr, Name};
pub use unit::TimeUnit;

#[cfg(test)]
mod tests;
