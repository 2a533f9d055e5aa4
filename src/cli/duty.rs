//! What a command is to do when `jobs` runs it again from a job's folder.

use std::path::Path;

use crate::cluster::Job;

/// A job, and this process's share in it.
#[derive(Clone, Copy)]
pub struct Assignment<'a> {
    pub job: &'a Job,
    pub duty: Duty,
    /// The file to write in place of the one that the job's command names.
    pub output: Option<&'a Path>,
}

/// A process's share in a job.
#[derive(Clone, Copy, Debug)]
pub enum Duty {
    /// Make the parts of the task with this number, and show nothing.
    Task(u64),
    /// Make the missing parts, and show the result.
    Finish,
}
