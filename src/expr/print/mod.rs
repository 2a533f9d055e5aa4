//! Expressions as plain text that parses back, and as Typst mathematics.
//!
//! The plain text is an expression's `Display`.

mod brackets;
mod digits;
mod plain;
mod symbol;
mod typeset;

pub use digits::{number, rounded};
pub use plain::condition;
pub use symbol::typst_name;
pub use typeset::{typst_condition, typst_terms};
