//! YAML as a tree that keeps each scalar's own text and can tell where a node stands.
//!
//! serde_yaml is archived upstream, so only this module uses it. It gives a scalar's own text only
//! to a reader that asks for a string, and a position only with an error. So a file is read for its
//! shape (`shape`), again for its text (`fill`), and again for each position (`locate`).

mod commas;
mod fill;
mod locate;
mod node;
mod place;
mod raw;
mod read;
mod shape;
mod source;
mod write;

pub use node::{Entry, Node, Value};
pub use place::Place;
pub use read::parse;
pub use source::{EXTENSIONS, Source};
pub use write::Draft;
