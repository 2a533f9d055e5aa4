//! A job's tasks as Slurm arrays: sending them, following them and cancelling them.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::{Path, PathBuf},
    time::Duration,
};

use serde::{Deserialize, Serialize};

use super::{
    job::Job,
    slurm::{self, Activity, Array, Receipt, Resources},
    storage::{read_json, to_json, write_bytes},
};
use crate::base::{diagnostic::Result, files::unwritable, progress::Progress};

/// The file that lists what was sent.
const SUBMISSIONS: &str = "submissions.json";

/// The pause between two questions to Slurm starts short, so that a quick job is soon seen to have
/// ended. It then grows, to spare the controller.
const FIRST_PAUSE: Duration = Duration::from_millis(200);
const PAUSE_GROWTH: f64 = 1.15;
const LONGEST_PAUSE: Duration = Duration::from_secs(15);

/// How many questions in a row may go unanswered. A busy controller fails to answer now and then.
const PATIENCE: u32 = 5;

/// One array that was sent. A job has another for each time that it is resumed.
///
/// A job's folder holds it as JSON, so the fields are a stored format.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Submission {
    /// Slurm's number for the array.
    pub id: u64,
    cluster: Option<String>,
    pub tasks: BTreeSet<u64>,
    resources: Resources,
}

impl Job {
    /// All that was sent to Slurm, the earliest first.
    pub fn submissions(&self) -> Result<Vec<Submission>> {
        let path = self.folder.join(SUBMISSIONS);
        if path.exists() {
            read_json(&path)
        } else {
            Ok(Vec::new())
        }
    }

    /// The tasks that Slurm has yet to finish.
    pub(super) fn active(&self) -> Result<BTreeMap<u64, Activity>> {
        let submissions = self.submissions()?;
        let clusters: BTreeSet<Option<&str>> = submissions
            .iter()
            .map(|submission| submission.cluster.as_deref())
            .collect();

        // The same plan in another folder has the same name, so the numbers are checked too.
        let mut active = BTreeMap::new();
        for cluster in clusters {
            for listed in slurm::queue(&self.slurm_name(), cluster)? {
                if submissions.iter().any(|own| own.id == listed.id) {
                    active.insert(listed.task, listed.activity);
                }
            }
        }
        Ok(active)
    }

    /// Whether any process is known to be working on the job, or Slurm to have a task waiting.
    pub fn is_under_way(&self) -> bool {
        self.is_claimed() || self.active().is_ok_and(|active| !active.is_empty())
    }

    /// Sends the tasks that have a part missing and are not under way. `None` if there are none.
    ///
    /// Resources that are not given stay as they were the last time.
    pub fn submit(&self, mut resources: Resources) -> Result<Option<Submission>> {
        // In this order, a task that ends meanwhile is not sent again.
        let active = self.active()?;
        let missing = self.missing();
        let mut submissions = self.submissions()?;

        let tasks: BTreeSet<u64> = missing
            .iter()
            .map(|part| self.plan.task_of(*part))
            .filter(|task| !active.contains_key(task))
            .collect();
        if tasks.is_empty() {
            return Ok(None);
        }

        if let Some(last) = submissions.last() {
            resources = resources.or(last.resources.clone());
        }
        let Receipt { id, cluster } = self.send(&tasks, &resources)?;

        submissions.push(Submission {
            id,
            cluster,
            tasks,
            resources,
        });
        self.store(&submissions)?;
        Ok(submissions.pop())
    }

    /// Prepares the folder for these tasks, and hands them to Slurm.
    fn send(&self, tasks: &BTreeSet<u64>, resources: &Resources) -> Result<Receipt> {
        let failed = |error| unwritable(&self.folder, &error);
        let program = std::env::current_exe().map_err(failed)?;
        let folder = std::path::absolute(&self.folder).map_err(failed)?;

        let script = write_script(&program, &folder)?;
        fs::create_dir_all(self.logs()).map_err(failed)?;

        slurm::submit(&Array {
            name: &self.slurm_name(),
            tasks,
            resources,
            script: &script,
            folder: &folder,
        })
    }

    fn store(&self, submissions: &[Submission]) -> Result<()> {
        let path = self.folder.join(SUBMISSIONS);
        let mut text = to_json(&submissions, &path)?;
        text.push(b'\n');
        write_bytes(&path, &text)
    }

    /// Stops all of the job's arrays, and gives the number of tasks that were under way.
    pub fn cancel(&self) -> Result<usize> {
        let under_way = self.active()?.len();
        if under_way == 0 {
            return Ok(0);
        }

        for submission in self.submissions()? {
            let cluster = submission.cluster.as_deref();
            slurm::cancel(&self.slurm_name(), submission.id, cluster)?;
        }
        Ok(under_way)
    }

    /// Returns once Slurm has no task left.
    pub fn wait(&self, progress: &Progress) -> Result<()> {
        let mut pause = FIRST_PAUSE;
        let mut failures = 0;

        loop {
            match self.active() {
                Ok(active) if active.is_empty() => return Ok(()),
                Ok(_) => failures = 0,
                Err(error) if failures == PATIENCE => return Err(error),
                Err(_) => failures += 1,
            }

            progress.expect(self.plan.part_count());
            progress.advance(self.written());

            std::thread::sleep(pause);
            pause = pause.mul_f64(PAUSE_GROWTH).min(LONGEST_PAUSE);
        }
    }
}

/// Writes the script with which each task starts `program` on the job in `folder`.
fn write_script(program: &Path, folder: &Path) -> Result<PathBuf> {
    /// Slurm tells each task its number and its cores through these variables.
    const TASK_AND_CORES: &str = r#""$SLURM_ARRAY_TASK_ID" --threads "${SLURM_CPUS_PER_TASK:-1}""#;

    let command = shell_words::join([
        &*program.to_string_lossy(),
        "jobs",
        "task",
        &*folder.to_string_lossy(),
    ]);
    let text = format!("#!/bin/sh\nexec {command} {TASK_AND_CORES}\n");

    let path = folder.join("task.sh");
    write_bytes(&path, text.as_bytes())?;
    Ok(path)
}
