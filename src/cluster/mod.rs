//! Work in parts that outlives the command that started it.
//!
//! A job is a folder with a plan, a frozen copy of every input, and the parts that are finished.
//! docs/cluster.md describes it.
//!
//! Work is counted in *units*, such as the runs of a sweep. Consecutive units make a *part*, which
//! is saved as one file. Consecutive parts make a *task*, which is one process of a Slurm array.

mod job;
mod parts;
mod plan;
mod slurm;
mod standing;
mod storage;
mod submissions;

pub use job::{Claim, HOME, Job};
pub use plan::Plan;
pub use slurm::{Resources, TASK_LIMIT};
pub use standing::{Standing, State};
pub use storage::altered;
pub use submissions::Submission;
