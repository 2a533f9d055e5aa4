//! A job's folder: making it, finding it, and working from its frozen inputs.

use std::{
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
};

use super::{
    plan::Plan,
    storage::{altered, hash_of, hash_of_file, refusal, to_json, write_bytes},
};
use crate::base::{
    diagnostic::Result,
    files::{Existing, unwritable, write_whole},
    frozen,
    text::msg,
};

/// Where jobs lie, unless the user names a folder.
pub const HOME: &str = "output/jobs";

/// The file that holds the plan. A folder that has one is a job.
const PLAN: &str = "job.json";

/// The file that a process locks while it works on the job.
const LOCK: &str = "lock";

/// The leading digits of the fingerprint that go into names.
const NAME_DIGITS: usize = 8;

/// A plan, and the folder in which it is carried out.
pub struct Job {
    pub folder: PathBuf,
    pub plan: Plan,
    /// The SHA-256 of the stored plan.
    pub(super) fingerprint: String,
}

/// Held while a process outside Slurm works on a job. Dropping it sets the job free.
pub struct Claim {
    _lock: File,
}

impl Job {
    /// Freezes the inputs in a new folder, or opens the one that already holds this very plan.
    ///
    /// Without a folder, the job lies under [`HOME`] and is named after its command and its plan.
    pub fn start(plan: Plan, folder: Option<&Path>, command: &str) -> Result<Self> {
        let text = to_json(&plan, Path::new(PLAN))?;
        let fingerprint = hash_of(&text);
        let folder = match folder {
            Some(folder) => folder.to_owned(),
            None => Path::new(HOME).join(format!("{command}-{}", &fingerprint[..NAME_DIGITS])),
        };
        store_plan(&folder, &text)?;

        let job = Self {
            folder,
            plan,
            fingerprint,
        };
        job.copy_inputs()?;
        job.check_inputs()?;
        Ok(job)
    }

    /// Opens the job in this folder.
    pub fn open(folder: &Path) -> Result<Self> {
        let path = folder.join(PLAN);
        Ok(Self {
            folder: folder.to_owned(),
            plan: Plan::read(&path)?,
            fingerprint: hash_of_file(&path).unwrap_or_default(),
        })
    }

    /// Whether the folder holds a job.
    pub fn is_at(folder: &Path) -> bool {
        folder.join(PLAN).is_file()
    }

    /// The folders of all jobs under [`HOME`], in the order of their names.
    pub fn folders_at_home() -> Vec<PathBuf> {
        let Ok(entries) = fs::read_dir(HOME) else {
            return Vec::new();
        };

        let mut folders: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        folders.retain(|folder| Self::is_at(folder));
        folders.sort();
        folders
    }

    /// What the user calls the job: its folder, without [`HOME`].
    pub fn name(&self) -> String {
        let name = self.folder.strip_prefix(HOME).unwrap_or(&self.folder);
        name.display().to_string()
    }

    /// The name as one word of a command line.
    pub fn argument(&self) -> String {
        shell_words::quote(&self.name()).into_owned()
    }

    /// What Slurm calls the job.
    pub(super) fn slurm_name(&self) -> String {
        let digits = self.fingerprint.get(..NAME_DIGITS).unwrap_or_default();
        format!("denguelab-{digits}")
    }

    /// The folder for the messages of Slurm's tasks.
    pub fn logs(&self) -> PathBuf {
        self.folder.join("logs")
    }

    /// Copies each input that has no intact copy yet.
    fn copy_inputs(&self) -> Result<()> {
        for (original, copy) in &self.plan.inputs.files {
            if self.is_intact(copy) {
                continue;
            }

            write_whole(&self.folder.join(copy), Existing::Replace, |out| {
                io::copy(&mut File::open(original)?, out)?;
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Fails if the copy of any input is missing or has been changed.
    pub fn check_inputs(&self) -> Result<()> {
        for copy in self.plan.inputs.files.values() {
            if !self.is_intact(copy) {
                return Err(altered(&self.folder.join(copy)));
            }
        }
        Ok(())
    }

    /// Whether a copy still has the hash after which it is named.
    fn is_intact(&self, copy: &Path) -> bool {
        hash_of_file(&self.folder.join(copy)).is_ok_and(|hash| copy.ends_with(hash))
    }

    /// Makes this process see the frozen inputs, and write where the command would have written.
    pub fn enter(&mut self) -> Result<()> {
        self.check_inputs()?;

        // The paths must stay true when the current folder changes.
        self.folder =
            std::path::absolute(&self.folder).map_err(|error| unwritable(&self.folder, &error))?;
        let mut inputs = self.plan.inputs.clone();
        for copy in inputs.files.values_mut() {
            *copy = self.folder.join(&*copy);
        }
        frozen::replay(inputs);

        // A job that was copied to another machine writes into the current folder.
        let _ = std::env::set_current_dir(&self.plan.directory);
        Ok(())
    }

    /// Claims the job for this process. `None` if another one has it.
    pub fn claim(&self) -> Result<Option<Claim>> {
        let path = self.folder.join(LOCK);
        let file = File::create(&path).map_err(|error| unwritable(&path, &error))?;

        match file.try_lock() {
            Err(TryLockError::WouldBlock) => Ok(None),
            // Some network file systems have no locks. Doing a part twice does no harm.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Some(Claim { _lock: file })),
        }
    }

    /// Whether a process outside Slurm is working on the job.
    pub fn is_claimed(&self) -> bool {
        let Ok(file) = File::open(self.folder.join(LOCK)) else {
            return false;
        };
        matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock))
    }

    /// Removes the folder, and the folders of [`HOME`] if nothing else is in them.
    pub fn remove(self) {
        let _ = fs::remove_dir_all(&self.folder);

        for folder in Path::new(HOME).ancestors() {
            if fs::remove_dir(folder).is_err() {
                break;
            }
        }
    }
}

/// Writes the plan into a folder that is new or empty. Any other must hold the same plan already.
fn store_plan(folder: &Path, text: &[u8]) -> Result<()> {
    let path = folder.join(PLAN);
    match fs::read(&path) {
        Ok(stored) if stored == text => Ok(()),
        Err(_) if !has_entries(folder) => write_bytes(&path, text),
        _ => {
            let message = msg!("error.job_taken");
            Err(refusal(folder, message, msg!("hint.job_taken")))
        }
    }
}

fn has_entries(folder: &Path) -> bool {
    fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some())
}
