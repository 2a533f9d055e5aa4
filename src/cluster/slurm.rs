//! Calling Slurm's programs. Only `sbatch`, `squeue` and `scancel` are needed, and no accounting.

use std::{
    collections::BTreeSet,
    path::Path,
    process::{Command, Stdio},
};

use serde::{Deserialize, Serialize};

use crate::base::{
    diagnostic::{Error, Result},
    text::{excerpt, msg},
};

/// The most tasks of a job. Slurm's default MaxArraySize allows the indices 0 to 1000.
pub const TASK_LIMIT: u64 = 1000;

/// The most characters of Slurm's own words that an error repeats.
const QUOTED_LENGTH: usize = 600;

/// What each task asks of Slurm. What is not given is left to Slurm's defaults.
///
/// A job's folder holds it as JSON, so the fields are a stored format.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Resources {
    pub partition: Option<String>,
    /// The time limit, in any form that Slurm takes.
    pub time: Option<String>,
    pub account: Option<String>,
    pub cores: Option<u16>,
}

impl Resources {
    /// What is given, as flags of `sbatch`.
    pub fn flags(&self) -> Vec<String> {
        let cores = self.cores.map(|cores| cores.to_string());

        let mut flags = Vec::new();
        for (name, value) in [
            ("partition", &self.partition),
            ("time", &self.time),
            ("account", &self.account),
            ("cpus-per-task", &cores),
        ] {
            if let Some(value) = value {
                flags.push(format!("--{name}={value}"));
            }
        }
        flags
    }

    /// Takes what is not given here from an earlier submission.
    pub(super) fn or(self, earlier: Self) -> Self {
        Self {
            partition: self.partition.or(earlier.partition),
            time: self.time.or(earlier.time),
            account: self.account.or(earlier.account),
            cores: self.cores.or(earlier.cores),
        }
    }
}

/// A job array that is to be sent.
pub struct Array<'a> {
    pub name: &'a str,
    /// The indices of its tasks.
    pub tasks: &'a BTreeSet<u64>,
    pub resources: &'a Resources,
    /// What each task runs.
    pub script: &'a Path,
    /// The job's folder, as an absolute path. The tasks' messages go to `logs` within it.
    pub folder: &'a Path,
}

/// Slurm's answer to an array that it has taken.
pub struct Receipt {
    pub id: u64,
    /// The cluster's name, where Slurm gives one.
    pub cluster: Option<String>,
}

/// Sends an array with `sbatch`.
pub fn submit(array: &Array<'_>) -> Result<Receipt> {
    // In the name of a log, Slurm puts the array's number for %A and the task's for %a.
    let folder = array.folder.to_string_lossy().replace('%', "%%");
    let mut arguments = vec![
        "--parsable".to_owned(),
        format!("--job-name={}", array.name),
        format!("--array={}", index_list(array.tasks)),
        format!("--output={folder}/logs/%A_%a.log"),
    ];
    arguments.extend(array.resources.flags());
    arguments.push(array.script.to_string_lossy().into_owned());
    let answer = call("sbatch", &arguments)?;

    // The last line is "ID" or "ID;CLUSTER".
    let last_line = answer.trim().lines().last().unwrap_or_default();
    let mut fields = last_line.split(';');
    let Some(Ok(id)) = fields.next().map(str::parse) else {
        return Err(failure("sbatch", &answer));
    };
    let cluster = fields.next().map(str::to_owned);
    Ok(Receipt { id, cluster })
}

/// Indices as Slurm writes them, such as "0-2,5".
fn index_list(tasks: &BTreeSet<u64>) -> String {
    let tasks: Vec<u64> = tasks.iter().copied().collect();

    let mut items = Vec::new();
    for consecutive in tasks.chunk_by(|a, b| a + 1 == *b) {
        match consecutive {
            [first, .., last] => items.push(format!("{first}-{last}")),
            single => items.push(single[0].to_string()),
        }
    }
    items.join(",")
}

/// What Slurm is doing with a task that it has yet to finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Queued,
    Running,
}

/// A task in Slurm's queue.
pub struct Listed {
    /// The number of its array.
    pub id: u64,
    pub task: u64,
    pub activity: Activity,
}

/// Asks `squeue` for the unfinished tasks of all arrays with this name.
///
/// It asks by name, because `squeue` fails on the number of a job that it has forgotten.
pub fn queue(name: &str, cluster: Option<&str>) -> Result<Vec<Listed>> {
    let mut arguments = vec![
        "--noheader".to_owned(),
        "--all".to_owned(),
        "--array".to_owned(),
        "--format=%F %K %T".to_owned(),
        format!("--name={name}"),
    ];
    if let Some(cluster) = cluster {
        arguments.push(format!("--clusters={cluster}"));
    }

    let answer = call("squeue", &arguments)?;
    Ok(answer.lines().filter_map(read_queue_line).collect())
}

/// Reads "ID TASK STATE". `None` for any other line, and for a task whose work is over.
fn read_queue_line(line: &str) -> Option<Listed> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let [id, task, state] = words[..] else {
        return None;
    };

    let activity = match state {
        "COMPLETING" => return None,
        "RUNNING" => Activity::Running,
        _ => Activity::Queued,
    };
    Some(Listed {
        id: id.parse().ok()?,
        task: task.parse().ok()?,
        activity,
    })
}

/// Stops an array with `scancel`. The name is needed too, because Slurm uses its numbers again.
pub fn cancel(name: &str, id: u64, cluster: Option<&str>) -> Result<()> {
    let mut arguments = Vec::new();
    if let Some(cluster) = cluster {
        arguments.push(format!("--clusters={cluster}"));
    }
    arguments.push("--quiet".to_owned());
    arguments.push(format!("--name={name}"));
    arguments.push(id.to_string());

    call("scancel", &arguments)?;
    Ok(())
}

/// Runs one of Slurm's programs, and gives what it printed.
fn call(program: &str, arguments: &[String]) -> Result<String> {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null());
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(would_mislead) {
            command.env_remove(name);
        }
    }

    let output = command.output().map_err(|error| {
        let cause = error.to_string();
        Error::System(msg!("error.no_slurm", program = program, cause = cause))
    })?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(failure(program, complaint.trim()));
    }

    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Whether a variable of the environment must be kept from Slurm's programs.
///
/// Inside an allocation, Slurm's variables would leak into the new job. Those of `squeue` would
/// hide tasks.
fn would_mislead(name: &str) -> bool {
    let is_of_allocation = name.starts_with("SLURM_") && !name.starts_with("SLURM_CONF");
    is_of_allocation || name.starts_with("SQUEUE_")
}

/// The error for a program that did not do as it was asked, with what it said.
fn failure(program: &str, words: &str) -> Error {
    let cause = excerpt(words, QUOTED_LENGTH);
    Error::System(msg!("error.slurm", program = program, cause = cause))
}
