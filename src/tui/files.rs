//! Which files the dashboard lists, how it reads them, and how it notices that one has changed.

use std::{
    env, fs,
    path::{Path, PathBuf},
    slice,
    time::SystemTime,
};

use crate::{
    base::{diagnostic::Result, files::Origin, progress::Progress, yaml},
    cases::{Dataset, Options, is_case_file},
    study::{Assumptions, Criteria, Situation},
};

/// Whether a file is a scenario or a case file by its name, and is not hidden.
pub fn is_listed(file: &Origin) -> bool {
    let is_known = file.has_extension(&yaml::EXTENSIONS) || is_case_file(file);
    is_known && !file.stem().starts_with('.')
}

/// The folders directly in a folder, by name and without the hidden ones.
pub fn subfolders(folder: &Origin) -> Vec<Origin> {
    let Some(Ok(entries)) = folder.on_disk().map(fs::read_dir) else {
        return Vec::new();
    };

    // The listing tells plain files, so only the rest need be looked at.
    let others = entries
        .flatten()
        .filter(|entry| !entry.file_type().is_ok_and(|kind| kind.is_file()));
    let paths = others.map(|entry| entry.path());
    let mut folders: Vec<Origin> = paths
        .filter(|path| path.is_dir())
        .map(Origin::Disk)
        .collect();
    folders.retain(|folder| !folder.stem().starts_with('.'));
    folders.sort();
    folders
}

/// One name for a file, by whatever way the user has come to it.
pub fn identity(file: &Origin) -> Origin {
    match file.on_disk().map(fs::canonicalize) {
        Some(Ok(path)) => Origin::Disk(path),
        _ => file.clone(),
    }
}

/// A folder's path from the working folder if it lies within that, and else its whole path.
pub fn shortest(folder: &Path) -> PathBuf {
    let whole = fs::canonicalize(folder).unwrap_or_else(|_| folder.to_owned());
    let here = env::current_dir().unwrap_or_default();

    match whole.strip_prefix(here) {
        Ok(within) if within.as_os_str().is_empty() => PathBuf::from("."),
        Ok(within) => within.to_owned(),
        Err(_) => whole,
    }
}

/// A path in `output` that no file has yet, so that an export replaces nothing.
pub fn free_path(stem: &str, extension: &str) -> PathBuf {
    let folder = Path::new("output");
    let mut path = folder.join(format!("{stem}.{extension}"));

    let mut number = 1;
    while path.exists() {
        number += 1;
        path = folder.join(format!("{stem}-{number}.{extension}"));
    }
    path
}

/// Whether a case file is one that a text editor would damage.
pub fn is_workbook(file: &Origin) -> bool {
    is_case_file(file) && !file.has_extension(&["csv", "tsv"])
}

/// Reads a case file, and has it judged under the usual assumptions and rules.
pub fn read_situation(file: &Origin, options: &Options, progress: &Progress) -> Result<Situation> {
    let data = Dataset::read(slice::from_ref(file), options, progress)?;
    Situation::new(
        data,
        &Assumptions::default(),
        &Criteria::default(),
        progress,
    )
}

/// Enough to tell that a file has changed, without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    modified: SystemTime,
    length: u64,
}

impl Stamp {
    /// `None` for a file that is bundled, or that cannot be looked at.
    pub fn of(file: &Origin) -> Option<Self> {
        let metadata = fs::metadata(file.on_disk()?).ok()?;
        Some(Self {
            modified: metadata.modified().ok()?,
            length: metadata.len(),
        })
    }
}
