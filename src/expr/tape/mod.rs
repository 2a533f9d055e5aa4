//! The register tape: expressions as a flat list of operations, each shared part computed once.
//!
//! A [`Builder`] compiles expressions to a [`Tape`]. To run it, put the inputs in their registers,
//! run each [`Stage`] whose inputs have changed, and read the results from their registers.

mod builder;
mod instruction;
mod past;
mod program;

pub use builder::Builder;
pub use instruction::{Instruction, Operation, Register, execute};
pub use past::{Past, PastInput};
pub use program::{Stage, Tape};
