//! A job's tasks as a Slurm job array. It needs `sbatch`, `squeue` and `scancel`, and no accounting.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    process::{Command, Stdio},
    time::Duration,
};

use serde::{Deserialize, Serialize};

use super::{Job, read_json, write_bytes};
use crate::base::{
    diagnostic::{Error, Result},
    files::unwritable,
    progress::Progress,
    text::{excerpt, msg},
};

/// Slurm's default MaxArraySize allows the indices 0 to 1000.
pub const TASK_LIMIT: u64 = 1000;
const SUBMISSIONS: &str = "submissions.json";

#[derive(Clone, Debug, Default, clap::Args, Serialize, Deserialize)]
#[group(skip)]
pub struct Resources {
    /// Slurm's partition
    #[arg(long, value_name = "NAME")]
    pub partition: Option<String>,
    /// Slurm's time limit for each task, such as 30 or 2:00:00
    #[arg(long, value_name = "LIMIT")]
    pub time: Option<String>,
    /// Slurm's account
    #[arg(long, value_name = "NAME")]
    pub account: Option<String>,
    /// For each task.
    #[arg(skip)]
    pub cores: Option<u16>,
}

impl Resources {
    pub fn flags(&self) -> Vec<String> {
        let cores = self.cores.map(|cores| cores.to_string());
        let values = [
            ("partition", &self.partition),
            ("time", &self.time),
            ("account", &self.account),
            ("cpus-per-task", &cores),
        ];
        values
            .into_iter()
            .filter_map(|(flag, value)| Some(format!("--{flag}={}", value.as_ref()?)))
            .collect()
    }

    fn or(self, earlier: Self) -> Self {
        Self {
            partition: self.partition.or(earlier.partition),
            time: self.time.or(earlier.time),
            account: self.account.or(earlier.account),
            cores: self.cores.or(earlier.cores),
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Submission {
    pub id: u64,
    cluster: Option<String>,
    pub tasks: BTreeSet<u64>,
    resources: Resources,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Queued,
    Running,
}

fn call(program: &str, arguments: impl IntoIterator<Item = String>) -> Result<String> {
    let mut command = Command::new(program);
    // Inside an allocation these would leak into the new job; squeue's own would hide tasks.
    let leaks = |name: &str| {
        (name.starts_with("SLURM_") && !name.starts_with("SLURM_CONF"))
            || name.starts_with("SQUEUE_")
    };
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_str().is_some_and(leaks)) {
        command.env_remove(name);
    }
    let output = command.args(arguments).stdin(Stdio::null()).output();
    let output = output.map_err(|error| {
        Error::System(msg!(
            "error.no_slurm",
            program = program,
            cause = error.to_string()
        ))
    })?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }
    Err(Error::System(msg!(
        "error.slurm",
        program = program,
        cause = excerpt(String::from_utf8_lossy(&output.stderr).trim(), 600)
    )))
}

fn on(cluster: Option<&String>) -> Option<String> {
    cluster.map(|name| format!("--clusters={name}"))
}

/// "0-2,5".
fn array(tasks: &BTreeSet<u64>) -> String {
    let tasks: Vec<u64> = tasks.iter().copied().collect();
    let run = |run: &[u64]| {
        if let [first, .., last] = run {
            format!("{first}-{last}")
        } else {
            run[0].to_string()
        }
    };
    tasks
        .chunk_by(|a, b| a + 1 == *b)
        .map(run)
        .collect::<Vec<_>>()
        .join(",")
}

impl Job {
    fn slurm_name(&self) -> String {
        format!(
            "denguelab-{}",
            self.fingerprint.get(..8).unwrap_or_default()
        )
    }

    pub fn submissions(&self) -> Result<Vec<Submission>> {
        let path = self.folder.join(SUBMISSIONS);
        if path.exists() {
            read_json(&path)
        } else {
            Ok(Vec::new())
        }
    }

    /// The tasks that Slurm has yet to finish.
    pub fn active(&self) -> Result<BTreeMap<u64, Activity>> {
        let (submissions, mut active) = (self.submissions()?, BTreeMap::new());
        for cluster in submissions
            .iter()
            .map(|submission| submission.cluster.as_ref())
            .collect::<BTreeSet<_>>()
        {
            // By name, because squeue fails on the number of a job that it has forgotten.
            let flags = [
                "--noheader",
                "--all",
                "--array",
                "--format=%F %K %T",
                &format!("--name={}", self.slurm_name()),
            ]
            .map(str::to_owned);
            for line in call("squeue", flags.into_iter().chain(on(cluster)))?.lines() {
                let [id, task, state] = line.split_whitespace().collect::<Vec<_>>()[..] else {
                    continue;
                };
                let is_own = submissions
                    .iter()
                    .any(|submission| id.parse() == Ok(submission.id));
                if let (Ok(task), true) = (task.parse(), is_own && state != "COMPLETING") {
                    active.insert(
                        task,
                        if state == "RUNNING" {
                            Activity::Running
                        } else {
                            Activity::Queued
                        },
                    );
                }
            }
        }
        Ok(active)
    }

    /// Sends the tasks that have a part missing and are not under way. Resources that are not given stay as they were.
    pub fn submit(&self, resources: Resources) -> Result<Option<Submission>> {
        // In this order, a task that ends meanwhile is not sent again.
        let (active, missing, mut submissions) =
            (self.active()?, self.missing(), self.submissions()?);
        let tasks: BTreeSet<u64> = missing
            .iter()
            .map(|part| self.plan.task_of(*part))
            .filter(|task| !active.contains_key(task))
            .collect();
        if tasks.is_empty() {
            return Ok(None);
        }
        let resources = resources.or(submissions
            .last()
            .map(|last| last.resources.clone())
            .unwrap_or_default());
        let failed = |error| unwritable(&self.folder, &error);
        let (program, folder) = (
            std::env::current_exe().map_err(failed)?,
            std::path::absolute(&self.folder).map_err(failed)?,
        );
        let (script, folder) = (folder.join("task.sh"), folder.to_string_lossy());
        let task = shell_words::join([&*program.to_string_lossy(), "jobs", "task", &folder]);
        write_bytes(
            &script,
            format!("#!/bin/sh\nexec {task} \"$SLURM_ARRAY_TASK_ID\" --threads \"${{SLURM_CPUS_PER_TASK:-1}}\"\n").as_bytes(),
        )?;
        fs::create_dir_all(self.folder.join("logs")).map_err(failed)?;
        let flags = [
            "--parsable".to_owned(),
            format!("--job-name={}", self.slurm_name()),
            format!("--array={}", array(&tasks)),
            format!("--output={}/logs/%A_%a.log", folder.replace('%', "%%")),
        ];
        let answer = call(
            "sbatch",
            flags
                .into_iter()
                .chain(resources.flags())
                .chain([script.to_string_lossy().into_owned()]),
        )?;
        let mut words = answer.trim().lines().last().unwrap_or_default().split(';');
        let id = words.next().and_then(|id| id.parse().ok());
        let id = id.ok_or_else(|| {
            Error::System(msg!(
                "error.slurm",
                program = "sbatch",
                cause = excerpt(&answer, 600)
            ))
        })?;
        submissions.push(Submission {
            id,
            cluster: words.next().map(str::to_owned),
            tasks,
            resources,
        });
        write_bytes(
            &self.folder.join(SUBMISSIONS),
            format!("{:#}\n", serde_json::json!(submissions)).as_bytes(),
        )?;
        Ok(submissions.pop())
    }

    /// Gives the number of tasks that were under way.
    pub fn cancel(&self) -> Result<usize> {
        let active = self.active()?.len();
        for submission in self.submissions()?.iter().filter(|_| active > 0) {
            // With the name too, because Slurm uses its numbers again.
            let flags = [
                "--quiet".to_owned(),
                format!("--name={}", self.slurm_name()),
                submission.id.to_string(),
            ];
            call(
                "scancel",
                on(submission.cluster.as_ref()).into_iter().chain(flags),
            )?;
        }
        Ok(active)
    }

    /// Returns once Slurm has no task left.
    pub fn wait(&self, progress: &Progress) -> Result<()> {
        /// A busy controller fails to answer now and then.
        const PATIENCE: u32 = 5;
        let (mut pause, mut failures) = (Duration::from_millis(200), 0);
        loop {
            match self.active() {
                Ok(active) if active.is_empty() => return Ok(()),
                Ok(_) => failures = 0,
                Err(error) if failures == PATIENCE => return Err(error),
                Err(_) => failures += 1,
            }
            progress.expect(self.plan.parts().end);
            progress.advance(self.written());
            std::thread::sleep(pause);
            pause = pause.mul_f64(1.15).min(Duration::from_secs(15));
        }
    }
}
