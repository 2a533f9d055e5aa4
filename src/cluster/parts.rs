//! A part's file: one line that seals it, and then its result as JSON.

use std::{fs, path::PathBuf};

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use sha2::{Digest, Sha256};

use super::{Job, refusal};
use crate::base::{
    diagnostic::Result,
    files::{Existing, hex, unwritable, write_whole},
    text::msg,
};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(PartialEq, Serialize, Deserialize)]
struct Seal {
    job: String,
    part: u64,
    version: String,
    sha256: String,
}

impl Job {
    fn path_of(&self, part: u64) -> PathBuf {
        self.folder.join(format!("parts/{part:05}.part"))
    }

    fn seal(&self, part: u64, version: &str, body: &[u8]) -> Seal {
        Seal {
            job: self.fingerprint.clone(),
            part,
            version: version.to_owned(),
            sha256: hex(&Sha256::digest(body)),
        }
    }

    /// The version that made a part and its body, if it is whole and is this part of this job.
    fn unseal(&self, part: u64) -> Option<(String, Vec<u8>)> {
        let mut bytes = fs::read(self.path_of(part)).ok()?;
        let body = bytes.split_off(bytes.iter().position(|byte| *byte == b'\n')?);
        let seal: Seal = serde_json::from_slice(&bytes).ok()?;
        (seal == self.seal(part, &seal.version, &body)).then_some((seal.version, body))
    }

    pub fn save(&self, part: u64, result: &impl Serialize) -> Result<()> {
        let (path, mut body) = (&self.path_of(part), vec![b'\n']);
        serde_json::to_writer(&mut body, result)
            .map_err(|error| unwritable(path, &error.into()))?;
        write_whole(path, Existing::Replace, |out| {
            serde_json::to_writer(&mut *out, &self.seal(part, VERSION, &body))?;
            out.write_all(&body)
        })
    }

    pub fn load<T: DeserializeOwned>(&self, part: u64) -> Result<T> {
        let found = self
            .unseal(part)
            .and_then(|(_, body)| serde_json::from_slice(&body).ok());
        found.ok_or_else(|| {
            refusal(
                &self.path_of(part),
                msg!("error.job_altered"),
                msg!("hint.job_resume", job = self.argument()),
            )
        })
    }

    pub fn has(&self, part: u64) -> bool {
        self.unseal(part)
            .is_some_and(|(version, _)| version == VERSION)
    }

    /// Parts of two versions are never merged, since their numbers may differ: what an older one left unfinished is done again.
    pub fn missing(&self) -> Vec<u64> {
        let versions: Vec<Option<String>> = self
            .plan
            .parts()
            .map(|part| Some(self.unseal(part)?.0))
            .collect();
        let is_whole = versions
            .iter()
            .all(|version| version.is_some() && *version == versions[0]);
        self.plan
            .parts()
            .zip(&versions)
            .filter(|(_, version)| !is_whole && version.as_deref() != Some(VERSION))
            .map(|(part, _)| part)
            .collect()
    }

    /// How many parts have a file. Quick, but it checks no seal.
    pub fn written(&self) -> u64 {
        self.plan
            .parts()
            .filter(|part| self.path_of(*part).exists())
            .count() as u64
    }

    /// The job as a word of a command line.
    pub fn argument(&self) -> String {
        shell_words::quote(&self.name()).into_owned()
    }
}
