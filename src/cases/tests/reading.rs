//! Reading a text or bytes as a case file, and saying what came of it.

use std::fs;

use crate::{
    base::{diagnostic::Result, files::Origin, progress::Progress, yaml::Place},
    cases::{Dataset, Options},
};

/// Saves the same bytes under each of these names, and reads them together.
pub fn read_as(names: &[&str], bytes: &[u8], flags: &str) -> Result<Dataset> {
    let folder = tempfile::tempdir().unwrap();
    let mut files = Vec::new();
    for name in names {
        let path = folder.path().join(name);
        fs::write(&path, bytes).unwrap();
        files.push(Origin::Disk(path));
    }

    let words = shell_words::split(flags).unwrap();
    let options = Options::from_words(words, &Place::Flag(String::new()))?;
    Dataset::read(&files, &options, &Progress::default())
}

/// Reads one text file.
pub fn read(text: &str, flags: &str) -> Result<Dataset> {
    read_as(&["file.csv"], text.as_bytes(), flags)
}

/// What was read, as "first..last regions total".
#[track_caller]
pub fn gist(outcome: Result<Dataset>) -> String {
    let data = match outcome {
        Ok(data) => data,
        Err(error) => panic!("{error}"),
    };

    let first = data.timeline.code(0);
    let last = data.timeline.code(data.timeline.periods.len() - 1);
    format!("{first}..{last} {} {}", data.regions.len(), data.total())
}

/// Asserts the gist of a text that is read with these flags.
#[track_caller]
pub fn assert_reads(text: &str, flags: &str, expected: &str) {
    assert_eq!(gist(read(text, flags)), expected, "{text}");
}

/// Whether a warning has this key of the catalogue.
pub fn warns(data: &Dataset, key: &str) -> bool {
    let warnings = &data.account.warnings;
    warnings.iter().any(|warning| warning.message.key == key)
}

/// The key of the message with which a text is refused.
#[track_caller]
pub fn refusal(text: &str, flags: &str) -> &'static str {
    match read(text, flags) {
        Ok(data) => panic!("read as {}: {text}", gist(Ok(data))),
        Err(error) => error.diagnostics()[0].message.key,
    }
}

/// The names of the regions.
pub fn names(data: &Dataset) -> Vec<&str> {
    data.regions.iter().map(|region| &*region.name).collect()
}
