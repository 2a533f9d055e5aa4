//! What a command takes from its surroundings.
//!
//! A job notes it at submission and replays it in each task, so that later changes to files,
//! variables or the date cannot reach its result.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, OnceLock, PoisonError},
};

use serde::{Deserialize, Serialize};

/// All that a command looked at. Its serde form is part of the job format.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Surroundings {
    /// Each file as the command names it, and where its content is.
    pub files: BTreeMap<PathBuf, PathBuf>,
    /// Each folder that was listed, and the files in it.
    pub folders: BTreeMap<PathBuf, Vec<PathBuf>>,
    /// What came from variables and the clock, by the name given to [`setting`].
    pub settings: BTreeMap<String, String>,
}

/// Set while a job is being made.
static NOTED: OnceLock<Mutex<Surroundings>> = OnceLock::new();

/// Set while a job is being run.
static REPLAYED: OnceLock<Surroundings> = OnceLock::new();

/// From now on the process notes what it looks at.
pub fn start_noting() {
    NOTED.get_or_init(Mutex::default);
}

/// The notes so far, if any are being taken.
fn notes() -> Option<MutexGuard<'static, Surroundings>> {
    let notes = NOTED.get()?;
    Some(notes.lock().unwrap_or_else(PoisonError::into_inner))
}

/// Notes that the command needs this file.
pub fn note_file(path: &Path) {
    if let Some(mut notes) = notes() {
        notes.files.insert(path.to_owned(), path.to_owned());
    }
}

/// Notes that the command found these files in a folder.
pub fn note_folder(folder: &Path, files: &[PathBuf]) {
    if let Some(mut notes) = notes() {
        notes.folders.insert(folder.to_owned(), files.to_vec());
    }
}

/// A copy of the notes so far.
pub fn noted() -> Surroundings {
    notes().map(|notes| notes.clone()).unwrap_or_default()
}

/// From now on the process sees these surroundings and no others.
pub fn replay(surroundings: Surroundings) {
    REPLAYED.get_or_init(|| surroundings);
}

/// The surroundings of the job that this process runs, if it runs one.
pub fn replayed() -> Option<&'static Surroundings> {
    REPLAYED.get()
}

/// What `look` finds now, or what it found when the job was made.
pub fn setting(name: &str, look: impl FnOnce() -> Option<String>) -> Option<String> {
    if let Some(surroundings) = replayed() {
        return surroundings.settings.get(name).cloned();
    }

    let value = look()?;
    if let Some(mut notes) = notes() {
        notes.settings.insert(name.to_owned(), value.clone());
    }
    Some(value)
}
