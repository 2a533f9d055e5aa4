//! Expressions in two forms: a tree with names, for people, and a register tape, for speed.
//!
//! Text is parsed to an [`Expr`]. That tree can be differentiated, simplified ([`algebra`]) and
//! printed ([`mod@print`]), or compiled to a [`tape`]. A tape runs on any [`scalar`], so one
//! compilation gives values, exact slopes and bounds.

pub mod algebra;
mod build;
pub mod curve;
mod derive;
pub mod enclosure;
mod function;
mod name;
pub mod numeral;
mod parse;
pub mod print;
pub mod scalar;
pub mod tape;
mod tree;
mod unit;

pub use function::{Arity, Function};
pub use name::{Indexed, Name, stem_of};
pub use parse::{is_name, is_reserved, parse, parse_condition};
pub use tree::{Expr, Total};
pub use unit::TimeUnit;

#[cfg(test)]
mod tests;
