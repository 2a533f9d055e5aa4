//! The JSON of `jobs`, and of any command that sends its work to Slurm.

use serde::Serialize;

/// What `jobs status` prints.
#[derive(Debug, Serialize)]
pub struct JobsJson {
    pub jobs: Vec<JobJson>,
}

/// How far one job has come.
#[derive(Debug, Serialize)]
pub struct JobJson {
    pub name: String,
    pub folder: String,
    /// The job's command line.
    pub arguments: Vec<String>,
    pub state: &'static str,
    pub tasks: u64,
    /// The number of all parts, and then of those done and those missing.
    pub parts: usize,
    pub done: usize,
    pub missing: usize,
    /// The number of tasks that are running, and then of those queued.
    pub running: usize,
    pub queued: usize,
    /// One for each time that the job was sent.
    pub slurm_ids: Vec<u64>,
}

/// A job that was sent to Slurm.
#[derive(Debug, Serialize)]
pub struct SentJson {
    pub name: String,
    pub folder: String,
    /// `None` if nothing was left to send.
    pub slurm_id: Option<u64>,
    /// How many tasks were sent.
    pub submitted: usize,
}

/// What `jobs cancel` prints.
#[derive(Debug, Serialize)]
pub struct CancelledJson {
    pub name: String,
    /// How many tasks were under way.
    pub cancelled: usize,
}
