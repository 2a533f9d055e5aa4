//! Reading, writing and hashing the files of a job's folder.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::Path,
};

use serde::{Serialize, de::DeserializeOwned};
use sha2::{Digest, Sha256};

use crate::base::{
    diagnostic::{Error, Location, Result},
    files::{Existing, hex, unwritable, write_whole},
    text::{Message, msg},
};

/// The bytes that are read at a time, so that hashing a large file takes little memory.
const BUFFER_SIZE: usize = 1 << 16;

/// The SHA-256 of some bytes, in hexadecimal.
pub fn hash_of(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

/// The SHA-256 of a file's content, in hexadecimal.
pub fn hash_of_file(path: &Path) -> io::Result<String> {
    let mut file = File::open(path)?;
    let mut hasher = Sha256::new();
    let mut buffer = vec![0; BUFFER_SIZE];

    loop {
        let length = file.read(&mut buffer)?;
        if length == 0 {
            return Ok(hex(&hasher.finalize()));
        }
        hasher.update(&buffer[..length]);
    }
}

/// Reads a file of JSON. One that is missing or malformed is a fault of the input.
pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let unreadable = |error: io::Error| {
        let message = msg!("error.unreadable", cause = error.to_string());
        refusal(path, message, msg!("hint.job"))
    };

    let bytes = fs::read(path).map_err(unreadable)?;
    serde_json::from_slice(&bytes).map_err(|error| unreadable(error.into()))
}

/// Indented JSON, for the file at `path`.
pub fn to_json(value: &impl Serialize, path: &Path) -> Result<Vec<u8>> {
    serde_json::to_vec_pretty(value).map_err(|error| unwritable(path, &error.into()))
}

/// Writes a file whole or not at all.
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<()> {
    write_whole(path, Existing::Replace, |out| out.write_all(bytes))
}

/// An error about a file or folder as a whole.
pub fn refusal(path: &Path, message: Message, hint: Message) -> Error {
    Error::input(Location::file(path.display()), message, hint)
}

/// The error for something that has been changed or damaged since the job was made.
pub fn altered(path: &Path) -> Error {
    refusal(path, msg!("error.job_altered"), msg!("hint.job_altered"))
}
