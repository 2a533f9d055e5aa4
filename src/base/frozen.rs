//! What a command takes from its surroundings. A job notes it at submission and replays it in each task,
//! so that later changes to files, variables or the date cannot reach its result.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{Mutex, OnceLock, PoisonError},
};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Surroundings {
    /// Each file as the command names it, and where its content is.
    pub files: BTreeMap<PathBuf, PathBuf>,
    /// Each folder that was listed, and the files in it.
    pub folders: BTreeMap<PathBuf, Vec<PathBuf>>,
    pub settings: BTreeMap<String, String>,
}

static NOTED: OnceLock<Mutex<Surroundings>> = OnceLock::new();
static REPLAYED: OnceLock<Surroundings> = OnceLock::new();

pub fn start_noting() {
    NOTED.get_or_init(Mutex::default);
}

pub fn note(change: impl FnOnce(&mut Surroundings)) {
    if let Some(noted) = NOTED.get() {
        change(&mut noted.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

pub fn note_file(path: &Path) {
    note(|noted| drop(noted.files.insert(path.to_owned(), path.to_owned())));
}

pub fn noted() -> Surroundings {
    let mut copy = Surroundings::default();
    note(|noted| copy = noted.clone());
    copy
}

/// From now on the process sees these surroundings and no others.
pub fn replay(surroundings: Surroundings) {
    REPLAYED.get_or_init(|| surroundings);
}

pub fn replayed() -> Option<&'static Surroundings> {
    REPLAYED.get()
}

/// What `look` finds now, or what it found when the job was made.
pub fn setting(name: &str, look: impl FnOnce() -> Option<String>) -> Option<String> {
    if let Some(surroundings) = replayed() {
        return surroundings.settings.get(name).cloned();
    }
    look()
        .inspect(|value| note(|noted| drop(noted.settings.insert(name.to_owned(), value.clone()))))
}
