//! From MathML to expressions. An operator that scenarios lack is rewritten in those they have.

mod angles;
mod arithmetic;
mod budget;
mod literal;
mod logic;
mod reader;

pub use literal::number;
pub use reader::{Reader, Scope};
