//! Keeping a result from replacing what it was made from.

use std::{fs, os::unix::fs::MetadataExt, path::Path};

use crate::base::{
    diagnostic::{Error, Location, Result},
    frozen,
    text::msg,
};

/// Refuses a path that leads to a file that the command has read so far, by whatever name.
pub fn refuse_if_read(path: &Path) -> Result<()> {
    let surroundings = frozen::replayed().cloned().unwrap_or_else(frozen::noted);

    // A job knows each file by the user's name for it, and reads a copy.
    for (named, copy) in &surroundings.files {
        refuse_if_same(path, named)?;
        refuse_if_same(path, copy)?;
    }
    Ok(())
}

/// Refuses a path that leads to this input.
pub fn refuse_if_same(path: &Path, input: &Path) -> Result<()> {
    let identity = |path: &Path| {
        let file = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some((file.dev(), file.ino()))
    };
    if identity(path).is_none() || identity(path) != identity(input) {
        return Ok(());
    }

    let place = Location::file(path.display());
    Err(Error::input(
        place,
        msg!("output.is_input"),
        msg!("output.other_name"),
    ))
}
