//! Where an input comes from. Every input is read through here, so that a job can freeze it.

use std::{
    fmt,
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
};

use include_dir::{Dir, include_dir};

use crate::base::{
    diagnostic::{Error, Location, Result},
    frozen,
    text::msg,
};

/// The project's `scenarios` folder, compiled into the program.
static BUNDLED: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/scenarios");

/// How that folder is written in messages and in the command that a report prints.
pub const BUNDLED_FOLDER: &str = "(denguelab)";

/// A file or folder on disk, or one of those that are compiled into the program.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Disk(PathBuf),
    /// The path starts inside `scenarios`.
    Bundled(PathBuf),
}

impl Origin {
    pub fn path(&self) -> &Path {
        match self {
            Self::Disk(path) | Self::Bundled(path) => path,
        }
    }

    /// The path, if another program could open it.
    pub fn on_disk(&self) -> Option<&Path> {
        match self {
            Self::Disk(path) => Some(path),
            Self::Bundled(_) => None,
        }
    }

    /// The name without its folder and extension.
    pub fn stem(&self) -> String {
        let stem = self.path().file_stem().unwrap_or_default();
        stem.to_string_lossy().into_owned()
    }

    /// Whether the extension is one of these, in any letter case.
    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        let Some(found) = self.path().extension() else {
            return false;
        };
        extensions
            .iter()
            .any(|wanted| found.eq_ignore_ascii_case(wanted))
    }

    /// The file that `relative` names when it is written inside this one.
    pub fn sibling(&self, relative: &str) -> Self {
        // Paths typed on Windows have backslashes.
        let folder = self.path().parent().unwrap_or(Path::new(""));
        let path = folder.join(relative.replace('\\', "/"));

        if matches!(self, Self::Disk(_)) || path.is_absolute() {
            return Self::Disk(path);
        }

        // Bundled files are looked up by their exact path, so `..` is resolved here.
        match relative.strip_prefix("../") {
            Some(rest) if folder.parent().is_some() => {
                Self::Bundled(folder.to_owned()).sibling(rest)
            }
            _ => Self::Bundled(path),
        }
    }

    /// A file or folder inside this folder.
    pub fn join(&self, name: &str) -> Self {
        match self {
            Self::Disk(path) => Self::Disk(path.join(name)),
            Self::Bundled(path) => Self::Bundled(path.join(name)),
        }
    }

    /// Whether there is such a file. A folder does not count.
    pub fn exists(&self) -> bool {
        let Self::Disk(path) = self else {
            return BUNDLED.get_file(self.path()).is_some();
        };
        if let Some(surroundings) = frozen::replayed() {
            return surroundings.files.contains_key(path);
        }

        let is_file = path.exists() && !path.is_dir();
        if is_file {
            frozen::note_file(path);
        }
        is_file
    }

    /// The files directly in this folder, by name. Hidden ones and office programs' lock files are
    /// left out.
    pub fn files(&self) -> Result<Vec<Self>> {
        let mut files: Vec<Self> = match self {
            Self::Disk(path) => self
                .files_on_disk(path)?
                .into_iter()
                .map(Self::Disk)
                .collect(),
            Self::Bundled(path) => {
                let folder = BUNDLED.get_dir(path).unwrap_or(&BUNDLED);
                folder
                    .files()
                    .map(|file| Self::Bundled(file.path().to_owned()))
                    .collect()
            }
        };

        files.retain(|file| !file.stem().starts_with(['.', '~']));
        files.sort_by_cached_key(|file| (file.stem(), file.clone()));
        Ok(files)
    }

    fn files_on_disk(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        if let Some(surroundings) = frozen::replayed() {
            let files = surroundings.folders.get(folder);
            return files.cloned().ok_or_else(|| self.not_found());
        }

        let entries = fs::read_dir(folder).map_err(|error| self.unreadable(&error))?;
        let mut files: Vec<PathBuf> = entries
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.is_file())
            .collect();
        files.sort();

        frozen::note_folder(folder, &files);
        Ok(files)
    }

    /// The file's bytes. A file on disk that is larger than the limit is refused.
    pub fn read(&self, limit_megabytes: u64) -> Result<Vec<u8>> {
        let Self::Disk(path) = self else {
            let file = BUNDLED
                .get_file(self.path())
                .ok_or_else(|| self.not_found())?;
            return Ok(file.contents().to_vec());
        };

        // A job reads its own copy.
        let path = match frozen::replayed() {
            Some(surroundings) => surroundings
                .files
                .get(path)
                .ok_or_else(|| self.not_found())?,
            None => path,
        };

        let limit = limit_megabytes << 20;
        if fs::metadata(path).is_ok_and(|metadata| metadata.len() > limit) {
            return Err(self.too_large(limit_megabytes));
        }

        // A pipe or a device has no size, so the reading itself stops just past the limit.
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
            .map_err(|error| self.unreadable(&error))?;
        frozen::note_file(path);

        if bytes.len() as u64 > limit {
            return Err(self.too_large(limit_megabytes));
        }
        Ok(bytes)
    }

    fn too_large(&self, limit_megabytes: u64) -> Error {
        Error::input(
            Location::file(self),
            msg!("error.file_too_large", limit = limit_megabytes as usize),
            msg!("hint.file_too_large"),
        )
    }

    fn not_found(&self) -> Error {
        self.unreadable(&rustix::io::Errno::NOENT.into())
    }

    fn unreadable(&self, error: &io::Error) -> Error {
        Error::input(
            Location::file(self),
            msg!("error.unreadable", cause = error.to_string()),
            msg!("hint.check_path"),
        )
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Disk(path) => path.display().fmt(f),
            Self::Bundled(path) => write!(f, "{BUNDLED_FOLDER}/{}", path.display()),
        }
    }
}

/// Whether this is a folder, or in a job, whether it was one at submission.
pub fn is_folder(path: &Path) -> bool {
    match frozen::replayed() {
        Some(surroundings) => surroundings.folders.contains_key(path),
        None => path.is_dir(),
    }
}

/// The hash of an input, in hexadecimal digits.
pub fn hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}
