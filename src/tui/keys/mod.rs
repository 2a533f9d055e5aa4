//! Every command, declared once for the keys, the footer, the help and the palette.
//!
//! To add one, give it a variant of [`Command`] and an entry in the table of bindings, and handle
//! it in the app or in the screen that it belongs to.

mod bindings;
mod command;
mod lookup;

pub use bindings::Binding;
pub use command::{Bearing, Command, Scope, Way};
pub use lookup::{bindings, command, control, named_commands, plain};
