//! The optimal control of a scenario.

pub use crate::analysis::control::Control;
