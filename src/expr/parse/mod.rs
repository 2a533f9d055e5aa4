//! From text to an expression, by recursive descent through this grammar:
//!
//! ```text
//! sum      = product { ("+" | "-") product }
//! product  = signed { ("*" | "/") signed }
//! signed   = ("+" | "-") signed | power
//! power    = atom [ "^" signed ]
//! atom     = number [ unit ] | unit | "t" | "pi" | name | call | "(" sum ")"
//! call     = function "(" sum { ("," | ";") sum } ")"
//! ```

mod comma;
mod fault;
mod grammar;
mod literal;
mod names;

#[cfg(test)]
pub use fault::Fault;
pub use grammar::parse;
pub use names::{is_name, is_reserved};
