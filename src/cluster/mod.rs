//! Work in parts that outlives the command that started it. docs/cluster.md describes the folder.

mod parts;
pub mod slurm;

use std::{
    collections::BTreeMap,
    fs::{self, File},
    io::{self, Read},
    ops::Range,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use sha2::{Digest, Sha256};

use crate::base::{
    diagnostic::{Error, Location, Result},
    files::{Existing, hex, unwritable, write_whole},
    frozen::{self, Surroundings},
    text::{Message, msg},
};

const FORMAT: u32 = 1;
pub const HOME: &str = "output/jobs";
const PLAN: &str = "job.json";

/// Everything on which the result depends. Its hash seals each part.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    format: u32,
    /// The command line, without the flags that only say where it runs.
    pub arguments: Vec<String>,
    /// The folder in which the command was given.
    pub directory: PathBuf,
    /// Its files lie in the job's folder, under the SHA-256 of their content.
    inputs: Surroundings,
    pub units: u64,
    pub tasks: u64,
    parts_per_task: u64,
}

pub struct Job {
    pub folder: PathBuf,
    pub plan: Plan,
    pub fingerprint: String,
}

fn content_hash(path: &Path) -> io::Result<String> {
    let (mut file, mut hasher, mut buffer) = (File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(hex(&hasher.finalize())),
            length => hasher.update(&buffer[..length]),
        }
    }
}

fn refusal(path: &Path, message: Message, hint: Message) -> Error {
    Error::input(Location::file(path.display()), message, hint)
}

pub fn altered(path: &Path) -> Error {
    refusal(path, msg!("error.job_altered"), msg!("hint.job_altered"))
}

fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let found = fs::read(path).and_then(|bytes| Ok(serde_json::from_slice(&bytes)?));
    found.map_err(|error| {
        refusal(
            path,
            msg!("error.unreadable", cause = error.to_string()),
            msg!("hint.job"),
        )
    })
}

fn write_bytes(path: &Path, bytes: &[u8]) -> Result<()> {
    write_whole(path, Existing::Replace, |out| out.write_all(bytes))
}

impl Plan {
    /// The plan of the running command, with the files and settings that it has used so far.
    pub fn new(arguments: Vec<String>, units: u64, tasks: u64, largest_part: u64) -> Result<Self> {
        let (mut inputs, tasks) = (frozen::noted(), tasks.clamp(1, units.max(1)));
        let mut copies = BTreeMap::new();
        for path in inputs.files.into_keys() {
            if !path.is_file() {
                return Err(refusal(
                    &path,
                    msg!("error.job_pipe"),
                    msg!("hint.job_pipe"),
                ));
            }
            // A file that cannot be read is as good as absent, and the work says so.
            copies.extend(
                content_hash(&path)
                    .ok()
                    .map(|hash| (path, Path::new("inputs").join(hash))),
            );
        }
        inputs.files = copies;
        let directory =
            std::env::current_dir().map_err(|error| unwritable(Path::new("."), &error))?;
        Ok(Self {
            format: FORMAT,
            arguments,
            directory,
            inputs,
            units,
            tasks,
            parts_per_task: units.div_ceil(tasks).div_ceil(largest_part),
        })
    }

    pub fn parts(&self) -> Range<u64> {
        0..self.tasks * self.parts_per_task
    }

    pub fn parts_of(&self, task: u64) -> Range<u64> {
        task * self.parts_per_task..(task + 1) * self.parts_per_task
    }

    pub fn task_of(&self, part: u64) -> u64 {
        part / self.parts_per_task
    }

    pub fn units_of(&self, part: u64) -> Range<u64> {
        let edge = |part: u64| {
            (u128::from(self.units) * u128::from(part) / u128::from(self.parts().end)) as u64
        };
        edge(part)..edge(part + 1)
    }
}

impl Job {
    /// Freezes the inputs in a new folder, or opens the one that already holds this very plan.
    pub fn start(plan: Plan, folder: Option<&Path>, name: &str) -> Result<Self> {
        let text = serde_json::to_vec_pretty(&plan)
            .map_err(|error| unwritable(Path::new(PLAN), &error.into()))?;
        let fingerprint = hex(&Sha256::digest(&text));
        let folder = folder.map_or_else(
            || Path::new(HOME).join(format!("{name}-{}", &fingerprint[..8])),
            Path::to_owned,
        );
        let is_free = || fs::read_dir(&folder).map_or(true, |mut entries| entries.next().is_none());
        match fs::read(folder.join(PLAN)) {
            Ok(found) if found != text => {
                return Err(refusal(
                    &folder,
                    msg!("error.job_taken"),
                    msg!("hint.job_taken"),
                ));
            }
            Ok(_) => {}
            Err(_) if !is_free() => {
                return Err(refusal(
                    &folder,
                    msg!("error.job_taken"),
                    msg!("hint.job_taken"),
                ));
            }
            Err(_) => write_bytes(&folder.join(PLAN), &text)?,
        }
        let job = Self {
            folder,
            plan,
            fingerprint,
        };
        for (original, copy) in job
            .plan
            .inputs
            .files
            .iter()
            .filter(|(_, copy)| !job.is_intact(copy))
        {
            write_whole(&job.folder.join(copy), Existing::Replace, |out| {
                io::copy(&mut File::open(original)?, out).map(drop)
            })?;
        }
        job.check_inputs().map(|()| job)
    }

    pub fn is_at(folder: &Path) -> bool {
        folder.join(PLAN).is_file()
    }

    pub fn open(folder: &Path) -> Result<Self> {
        let path = &folder.join(PLAN);
        if read_json::<serde_json::Value>(path)?["format"].as_u64() > Some(FORMAT.into()) {
            return Err(refusal(
                path,
                msg!("error.job_format"),
                msg!("hint.job_format"),
            ));
        }
        let (plan, fingerprint): (Plan, _) =
            (read_json(path)?, content_hash(path).unwrap_or_default());
        if !plan
            .tasks
            .checked_mul(plan.parts_per_task)
            .is_some_and(|parts| (1..=plan.units.min(1 << 24)).contains(&parts))
        {
            return Err(altered(path));
        }
        Ok(Self {
            folder: folder.to_owned(),
            plan,
            fingerprint,
        })
    }

    pub fn name(&self) -> String {
        self.folder
            .strip_prefix(HOME)
            .unwrap_or(&self.folder)
            .display()
            .to_string()
    }

    fn is_intact(&self, copy: &Path) -> bool {
        content_hash(&self.folder.join(copy)).is_ok_and(|hash| copy.ends_with(hash))
    }

    pub fn check_inputs(&self) -> Result<()> {
        let damaged = self
            .plan
            .inputs
            .files
            .values()
            .find(|copy| !self.is_intact(copy));
        damaged.map_or(Ok(()), |copy| Err(altered(&self.folder.join(copy))))
    }

    /// Makes this process see the frozen inputs, and write where the command would have written.
    pub fn enter(&mut self) -> Result<()> {
        self.check_inputs()?;
        self.folder =
            std::path::absolute(&self.folder).map_err(|error| unwritable(&self.folder, &error))?;
        let mut inputs = self.plan.inputs.clone();
        inputs
            .files
            .values_mut()
            .for_each(|copy| *copy = self.folder.join(&*copy));
        frozen::replay(inputs);
        // A job that was copied to another machine writes into the current folder.
        let _ = std::env::set_current_dir(&self.plan.directory);
        Ok(())
    }

    /// Held while a process outside Slurm works on the job. `None` if another one does.
    pub fn claim(&self) -> Result<Option<File>> {
        let path = &self.folder.join("lock");
        let file = File::create(path).map_err(|error| unwritable(path, &error))?;
        // Some network file systems have no locks. Doing a part twice does no harm.
        Ok((!matches!(file.try_lock(), Err(fs::TryLockError::WouldBlock))).then_some(file))
    }

    pub fn is_claimed(&self) -> bool {
        File::open(self.folder.join("lock"))
            .is_ok_and(|file| matches!(file.try_lock_shared(), Err(fs::TryLockError::WouldBlock)))
    }

    /// Removes the folder, and the folders of `HOME` if nothing else is in them.
    pub fn remove(self) {
        let _ = fs::remove_dir_all(&self.folder);
        let _ = Path::new(HOME).ancestors().try_for_each(fs::remove_dir);
    }
}
