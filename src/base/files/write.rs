//! Writing a file whole or not at all.

use std::{
    fs::{self, File, Permissions},
    io::{self, BufWriter, Seek, Write},
    os::unix::fs::PermissionsExt,
    path::Path,
};

use crate::base::{
    diagnostic::{Error, Location, Result},
    text::msg,
};

/// Read and write for all, as for any new file. The user's umask takes from it.
const NEW_FILE_MODE: u32 = 0o666;

const BUFFER_BYTES: usize = 1 << 16;

/// What becomes of a file that is already there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Replace,
    /// The writing fails instead.
    Keep,
}

/// Writes beside the target and renames, so that a reader never sees half a file.
///
/// `fill` may wrap an [`Error`] in its `io::Error`, which then comes back as it was.
pub fn write_whole(
    path: &Path,
    existing: Existing,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let Err(error) = write_and_rename(path, existing, fill) else {
        return Ok(());
    };

    Err(match error.downcast::<Error>() {
        Ok(error) => error,
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists && path.exists() => {
            already_exists(path)
        }
        Err(error) => unwritable(path, &error),
    })
}

fn write_and_rename(
    path: &Path,
    existing: Existing,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let permissions = match fs::metadata(path) {
        Ok(old) if old.is_file() => old.permissions(),
        // Renaming would replace a device or a pipe such as /dev/stdout.
        Ok(_) => return write_in_place(path, fill),
        Err(_) => Permissions::from_mode(NEW_FILE_MODE),
    };

    // A link stays a link, and the file behind it is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = folder_of(&path);
    fs::create_dir_all(folder)?;

    let mut content = fill_nameless_file(folder, fill)?;
    let mut draft = tempfile::Builder::new()
        .prefix(".denguelab-")
        .permissions(permissions)
        .tempfile_in(folder)
        .map_err(without_path)?;
    io::copy(&mut content, draft.as_file_mut())?;
    draft.as_file().sync_all()?;

    match existing {
        Existing::Replace => draft.persist(&path)?,
        Existing::Keep => draft.persist_noclobber(&path)?,
    };
    Ok(())
}

fn write_in_place(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(File::options().write(true).open(path)?);
    fill(&mut out)?;
    out.flush()
}

/// Filling may take hours. A file with no name leaves nothing behind if the process is killed
/// meanwhile.
fn fill_nameless_file(
    folder: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<File> {
    let file = tempfile::tempfile_in(folder).map_err(without_path)?;
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, file);
    fill(&mut out)?;

    let mut file = out.into_inner()?;
    file.rewind()?;
    Ok(file)
}

/// A temporary file's name would only puzzle the user.
fn without_path(error: io::Error) -> io::Error {
    io::Error::from(error.kind())
}

/// The error for a file that the machine would not let us write.
pub fn unwritable(path: &Path, error: &io::Error) -> Error {
    Error::System(msg!(
        "error.unwritable",
        path = path.display().to_string(),
        cause = error.to_string()
    ))
}

/// The refusal to replace a file unasked.
pub fn already_exists(path: &Path) -> Error {
    Error::input(
        Location::file(path.display()),
        msg!("error.exists"),
        msg!("hint.exists"),
    )
}

/// The folder that holds a file: `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.txt");
        fs::write(&path, "old").unwrap();

        let broken_off = write_whole(&path, Existing::Replace, |out| {
            out.write_all(b"half")?;
            Err(io::Error::other("disk full"))
        });
        assert!(broken_off.is_err());

        let refused = write_whole(&path, Existing::Keep, |out| out.write_all(b"new"));
        assert_eq!(refused, Err(already_exists(&path)));

        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
