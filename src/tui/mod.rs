//! The dashboard.
//!
//! Workers and the keyboard feed one channel of events. Each event changes the state in `app`,
//! and only then does `draw` turn that state into a frame.
//!
//! The state is one of three screens: the `browser`, an open `scenario`, or open `cases`. A screen
//! does not know the app. It is lent a `context`, through which it starts `jobs` and speaks to the
//! user, and a job's results come back to it as an `update`. A `menu`, or the board of the jobs on
//! `slurm`, may cover any screen.

mod app;
mod appraisal;
mod browser;
mod cases;
mod changes;
mod context;
mod cursor;
mod deciding;
mod draw;
mod event;
mod event_loop;
mod export;
mod files;
mod gist;
mod jobs;
mod keyboard;
mod keys;
mod menu;
mod page;
mod prompt;
mod rival;
mod scenario;
mod slurm;
mod terminal;
mod theme;
mod update;
mod watcher;

pub use app::Start;
pub use event_loop::run;
pub use theme::Glyphs;

#[cfg(test)]
mod tests;
