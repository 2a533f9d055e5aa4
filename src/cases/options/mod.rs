//! The choices that settle a file which can be read in two ways.
//!
//! Users give them as flags on the command line, as the same flags typed into the dashboard, and
//! as the keys of a scenario's `data`. The last two are read here, and `cli` has a test that all
//! three agree.

mod choices;
mod flag;
mod parse;

pub use choices::Options;
pub use flag::Flag;
