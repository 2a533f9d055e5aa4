//! A job's plan: its command, its inputs, and how its units are divided into parts and tasks.

use std::{
    collections::BTreeMap,
    ops::Range,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::storage::{altered, hash_of_file, read_json, refusal};
use crate::base::{
    diagnostic::Result,
    files::unwritable,
    frozen::{self, Surroundings},
    text::msg,
};

/// The version of the stored form of a plan.
const FORMAT: u32 = 1;

/// A plan with more parts than this is taken to be damaged.
const PART_LIMIT: u64 = 1 << 24;

/// Everything on which the result depends. Its hash seals each part.
///
/// A job's folder holds it as JSON, so the fields and their order are a stored format.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    format: u32,
    /// The command line, without the flags that only say where it runs.
    pub arguments: Vec<String>,
    /// The folder in which the command was given.
    pub directory: PathBuf,
    /// Its files lie in the job's folder, under the SHA-256 of their content.
    pub(super) inputs: Surroundings,
    /// How many units of work there are in all.
    pub units: u64,
    /// How many tasks share them.
    pub tasks: u64,
    parts_per_task: u64,
}

impl Plan {
    /// The plan of the running command, with the files and settings that it has used so far.
    ///
    /// There are no more tasks than units, and no part has more than `largest_part` units.
    pub fn new(arguments: Vec<String>, units: u64, tasks: u64, largest_part: u64) -> Result<Self> {
        let mut inputs = frozen::noted();
        inputs.files = places_of_copies(inputs.files.into_keys())?;

        let directory =
            std::env::current_dir().map_err(|error| unwritable(Path::new("."), &error))?;

        let tasks = tasks.clamp(1, units.max(1));
        let units_per_task = units.div_ceil(tasks);
        Ok(Self {
            format: FORMAT,
            arguments,
            directory,
            inputs,
            units,
            tasks,
            parts_per_task: units_per_task.div_ceil(largest_part),
        })
    }

    /// Reads a stored plan, and checks that its division makes sense.
    pub(super) fn read(path: &Path) -> Result<Self> {
        // The format is read first, since a newer plan may have other fields.
        let stored: Value = read_json(path)?;
        let format = stored["format"].as_u64();
        if format.is_some_and(|format| format > u64::from(FORMAT)) {
            let message = msg!("error.job_format");
            return Err(refusal(path, message, msg!("hint.job_format")));
        }

        let plan: Self = read_json(path)?;
        let sensible = 1..=plan.units.min(PART_LIMIT);
        match plan.tasks.checked_mul(plan.parts_per_task) {
            Some(parts) if sensible.contains(&parts) => Ok(plan),
            _ => Err(altered(path)),
        }
    }

    /// How many parts there are.
    pub fn part_count(&self) -> u64 {
        self.tasks * self.parts_per_task
    }

    /// The numbers of all the parts.
    pub fn parts(&self) -> Range<u64> {
        0..self.part_count()
    }

    /// The parts that one task makes.
    pub fn parts_of(&self, task: u64) -> Range<u64> {
        task * self.parts_per_task..(task + 1) * self.parts_per_task
    }

    /// The task that makes a part.
    pub fn task_of(&self, part: u64) -> u64 {
        part / self.parts_per_task
    }

    /// The units of a part. The sizes of two parts differ by one at most.
    pub fn units_of(&self, part: u64) -> Range<u64> {
        self.first_unit(part)..self.first_unit(part + 1)
    }

    fn first_unit(&self, part: u64) -> u64 {
        // The product may not fit in 64 bits.
        let product = u128::from(self.units) * u128::from(part);
        (product / u128::from(self.part_count())) as u64
    }
}

/// For each file, where its copy will lie within the job's folder.
fn places_of_copies(files: impl Iterator<Item = PathBuf>) -> Result<BTreeMap<PathBuf, PathBuf>> {
    let mut copies = BTreeMap::new();
    for path in files {
        if !path.is_file() {
            let message = msg!("error.job_pipe");
            return Err(refusal(&path, message, msg!("hint.job_pipe")));
        }

        // A file that cannot be read is as good as absent, and the work says so.
        if let Ok(hash) = hash_of_file(&path) {
            copies.insert(path, Path::new("inputs").join(hash));
        }
    }
    Ok(copies)
}
