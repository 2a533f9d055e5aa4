//! From SBML to a scenario.
//!
//! 1. `xml` parses the file, and `support` refuses what cannot be honoured.
//! 2. `declare` and `laws` read the model into a `network`, with its formulas read by `math`.
//! 3. `plan` sorts the network into compartments, parameters and definitions.
//! 4. `write` makes the scenario's text, which `stage` loads like any other.
//! 5. The `annotation` of an exported file says which compartments are infected. In any other
//!    file `infection` looks for them.

mod annotation;
mod changes;
mod declare;
mod direction;
mod heading;
mod imported;
mod infection;
mod laws;
mod marks;
mod math;
mod network;
mod plan;
mod series;
mod stage;
mod start;
mod support;
mod symbols;
mod translation;
mod words;
mod write;
mod xml;

pub use imported::{Imported, Marking};
pub use translation::Translation;
