//! The dashboard's state, and how events change it. Nothing here draws.

mod commands;
mod events;
mod state;
mod typing;

pub use state::{App, Request, Screen, Start};
