//! Which files the dashboard lists, how it reads them, and how it notices that one has changed.

use std::{fs, slice, time::SystemTime};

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
