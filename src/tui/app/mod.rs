//! The dashboard's state, and how events change it. Nothing here draws.

mod choosing;
mod commands;
mod events;
mod exhibits;
mod offers;
mod state;
mod typing;

pub use state::{App, Request, Screen, Start};
