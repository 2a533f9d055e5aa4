//! Long work on a cluster.
//!
//! A job freezes the command line and the files of the process that sends it. So the dashboard
//! gives the commands that a user would type, each to a child process.

mod board;
pub mod errands;
pub mod offers;

pub use board::Board;
