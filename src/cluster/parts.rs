//! A part's file: one line that seals it, and then its result as JSON.
//!
//! A part whose seal does not fit is damaged or belongs to another job, and counts as missing.

use std::{fs, path::PathBuf};

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{
    job::Job,
    storage::{hash_of, refusal},
};
use crate::base::{
    diagnostic::Result,
    files::{Existing, unwritable, write_whole},
    text::msg,
};

/// The version of denguelab that is running.
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The first line of a part's file. Its fields are a stored format.
#[derive(PartialEq, Serialize, Deserialize)]
struct Seal {
    /// The job's fingerprint.
    job: String,
    /// The part's number.
    part: u64,
    /// The version of denguelab that made it.
    version: String,
    /// The hash of the body.
    sha256: String,
}

/// A part whose seal has been checked.
struct Unsealed {
    /// The version of denguelab that made it.
    version: String,
    /// All that follows the seal, from the line break on.
    body: Vec<u8>,
}

impl Job {
    /// Saves a part's result, whole or not at all.
    pub fn save(&self, part: u64, result: &impl Serialize) -> Result<()> {
        let path = self.path_of(part);

        let mut body = vec![b'\n'];
        serde_json::to_writer(&mut body, result)
            .map_err(|error| unwritable(&path, &error.into()))?;

        let seal = self.seal(part, VERSION, &body);
        write_whole(&path, Existing::Replace, |out| {
            serde_json::to_writer(&mut *out, &seal)?;
            out.write_all(&body)
        })
    }

    /// Loads a part's result, whichever version made it.
    pub fn load<T: DeserializeOwned>(&self, part: u64) -> Result<T> {
        if let Some(found) = self.unseal(part)
            && let Ok(result) = serde_json::from_slice(&found.body)
        {
            return Ok(result);
        }

        let message = msg!("error.job_altered");
        let hint = msg!("hint.job_resume", job = self.argument());
        Err(refusal(&self.path_of(part), message, hint))
    }

    /// Whether this version has made the part already.
    pub fn has(&self, part: u64) -> bool {
        self.unseal(part)
            .is_some_and(|found| found.version == VERSION)
    }

    /// The parts that have yet to be made, in rising order.
    ///
    /// Parts of two versions are never merged, since their numbers may differ. So what an older
    /// version left unfinished is done again.
    pub fn missing(&self) -> Vec<u64> {
        let mut versions = Vec::new();
        for part in self.plan.parts() {
            versions.push(self.unseal(part).map(|found| found.version));
        }

        let is_finished_by_one_version = versions
            .iter()
            .all(|version| version.is_some() && *version == versions[0]);
        if is_finished_by_one_version {
            return Vec::new();
        }

        let parts = self.plan.parts().zip(&versions);
        parts
            .filter(|(_, version)| version.as_deref() != Some(VERSION))
            .map(|(part, _)| part)
            .collect()
    }

    /// How many parts have a file. Quick, but it checks no seal.
    pub(super) fn written(&self) -> u64 {
        let parts = self.plan.parts();
        parts.filter(|part| self.path_of(*part).exists()).count() as u64
    }

    fn path_of(&self, part: u64) -> PathBuf {
        self.folder.join(format!("parts/{part:05}.part"))
    }

    fn seal(&self, part: u64, version: &str, body: &[u8]) -> Seal {
        Seal {
            job: self.fingerprint.clone(),
            part,
            version: version.to_owned(),
            sha256: hash_of(body),
        }
    }

    /// Reads a part, if it is whole and is this part of this job.
    fn unseal(&self, part: u64) -> Option<Unsealed> {
        let mut bytes = fs::read(self.path_of(part)).ok()?;
        let line_break = bytes.iter().position(|byte| *byte == b'\n')?;
        let body = bytes.split_off(line_break);

        let seal: Seal = serde_json::from_slice(&bytes).ok()?;
        if seal != self.seal(part, &seal.version, &body) {
            return None;
        }

        let version = seal.version;
        Some(Unsealed { version, body })
    }
}
