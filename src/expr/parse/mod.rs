//! From text to an expression, by recursive descent through this grammar:
//!
//! ```text
//! sum        = product { ("+" | "-") product }
//! product    = signed { ("*" | "/") signed }
//! signed     = ("+" | "-") signed | power
//! power      = atom [ "^" signed ]
//! atom       = number [ unit ] | unit | "t" | "pi" | name [ subscripts ] | call | "(" sum ")"
//! subscripts = "[" text { "," text } "]"
//! call       = function "(" sum { comma sum } ")"
//!            | "if" "(" condition comma sum comma sum ")"
//!            | "sum" "(" name [ "!=" text ] comma sum ")"
//! comma      = "," | ";"
//! condition  = clause { "or" clause }
//! clause     = test { "and" test }
//! test       = "(" condition ")" | sum comparison sum { comparison sum }
//! ```

mod comma;
mod fault;
mod grammar;
mod literal;
mod names;

#[cfg(test)]
pub use fault::Fault;
pub use grammar::{parse, parse_condition};
pub use names::{is_name, is_reserved};
