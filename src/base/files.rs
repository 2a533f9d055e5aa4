//! Reading files as people save them, and writing them whole or not at all.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Read, Seek, Write},
    os::unix::fs::PermissionsExt,
    path::{Path, PathBuf},
};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use include_dir::{Dir, include_dir};

use crate::base::{
    diagnostic::{Error, Location, Result},
    frozen,
    text::msg,
};

static BUNDLED: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/scenarios");

/// How that folder is written in messages and in the command that a report prints.
pub const BUNDLED_FOLDER: &str = "(denguelab)";

/// A file on disk, or one of those under `scenarios/` that are compiled into the program.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Disk(PathBuf),
    Bundled(PathBuf),
}

impl Origin {
    pub fn path(&self) -> &Path {
        match self {
            Self::Disk(path) | Self::Bundled(path) => path,
        }
    }

    pub fn on_disk(&self) -> Option<&Path> {
        match self {
            Self::Disk(path) => Some(path),
            Self::Bundled(_) => None,
        }
    }

    pub fn stem(&self) -> String {
        self.path()
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }

    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        self.path().extension().is_some_and(|found| {
            extensions
                .iter()
                .any(|wanted| found.eq_ignore_ascii_case(wanted))
        })
    }

    /// The file that `relative` names when it is written inside this one.
    pub fn sibling(&self, relative: &str) -> Self {
        // Paths typed on Windows have backslashes.
        let folder = self.path().parent().unwrap_or(Path::new(""));
        let path = folder.join(relative.replace('\\', "/"));
        match self {
            Self::Bundled(_) if relative.starts_with("../") && folder.parent().is_some() => {
                Self::Bundled(folder.to_owned()).sibling(&relative[3..])
            }
            Self::Bundled(_) if path.is_relative() => Self::Bundled(path),
            _ => Self::Disk(path),
        }
    }

    /// A file or folder inside this folder.
    pub fn join(&self, name: &str) -> Self {
        match self {
            Self::Disk(path) => Self::Disk(path.join(name)),
            Self::Bundled(path) => Self::Bundled(path.join(name)),
        }
    }

    pub fn exists(&self) -> bool {
        match (self, frozen::replayed()) {
            (Self::Bundled(path), _) => BUNDLED.get_file(path).is_some(),
            (Self::Disk(path), Some(frozen)) => frozen.files.contains_key(path),
            (Self::Disk(path), None) => (path.exists() && !path.is_dir())
                .then(|| frozen::note_file(path))
                .is_some(),
        }
    }

    fn listing(&self, path: &Path) -> Result<Vec<PathBuf>> {
        if let Some(frozen) = frozen::replayed() {
            return frozen
                .folders
                .get(path)
                .cloned()
                .ok_or_else(|| self.not_found());
        }
        let entries = fs::read_dir(path).map_err(|error| self.unreadable(&error))?;
        let mut files: Vec<PathBuf> = entries
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.is_file())
            .collect();
        files.sort();
        frozen::note(|noted| drop(noted.folders.insert(path.to_owned(), files.clone())));
        Ok(files)
    }

    /// The files directly in this folder by name, without hidden ones and office programs' lock files.
    pub fn files(&self) -> Result<Vec<Self>> {
        let mut files: Vec<Self> = match self {
            Self::Disk(path) => self.listing(path)?.into_iter().map(Self::Disk).collect(),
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

    pub fn read(&self, limit_megabytes: u64) -> Result<Vec<u8>> {
        let Self::Disk(path) = self else {
            return Ok(BUNDLED
                .get_file(self.path())
                .ok_or_else(|| self.not_found())?
                .contents()
                .to_vec());
        };
        let path = match frozen::replayed() {
            Some(frozen) => frozen.files.get(path).ok_or_else(|| self.not_found())?,
            None => path,
        };
        let limit = limit_megabytes << 20;
        let too_large = || {
            Error::input(
                Location::file(self),
                msg!("error.file_too_large", limit = limit_megabytes as usize),
                msg!("hint.file_too_large"),
            )
        };
        if fs::metadata(path).is_ok_and(|metadata| metadata.len() > limit) {
            return Err(too_large());
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
            .map_err(|error| self.unreadable(&error))?;
        frozen::note_file(path);
        if bytes.len() as u64 > limit {
            Err(too_large())
        } else {
            Ok(bytes)
        }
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

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Disk(path) => path.display().fmt(f),
            Self::Bundled(path) => write!(f, "{BUNDLED_FOLDER}/{}", path.display()),
        }
    }
}

pub fn is_folder(path: &Path) -> bool {
    frozen::replayed().map_or_else(|| path.is_dir(), |frozen| frozen.folders.contains_key(path))
}

/// Text from bytes in any common encoding, with `\n` for every line ending.
pub fn decode(bytes: &[u8]) -> (String, &'static Encoding) {
    let (text, encoding, _) = guess_encoding(bytes).decode(bytes);
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    };
    (text, encoding)
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Latin text in UTF-16 has a zero in every other byte.
    let head = &bytes[..bytes.len().min(2048)];
    let zeros = |first: usize| {
        head.iter()
            .skip(first)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    if zeros(0).max(zeros(1)) * 4 > head.len() {
        return if zeros(1) > zeros(0) {
            UTF_16LE
        } else {
            UTF_16BE
        };
    }
    let Err(invalid) = std::str::from_utf8(bytes) else {
        return UTF_8;
    };
    let start = invalid.valid_up_to().saturating_sub(64);
    let sample = &bytes[start..bytes.len().min(start + 65_536)];
    // A few accents or dashes are too little for the detector, and Windows in Indonesia writes this code page.
    if sample.iter().filter(|byte| !byte.is_ascii()).count() < 8 {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, start + sample.len() == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Replace,
    Keep,
}

/// Writes beside the target and renames, so that a reader never sees half a file.
pub fn write_whole(
    path: &Path,
    existing: Existing,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    write_and_rename(path, existing, fill).map_err(|error| match error.downcast::<Error>() {
        Ok(error) => error,
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists && path.exists() => {
            already_exists(path)
        }
        Err(error) => unwritable(path, &error),
    })
}

pub fn unwritable(path: &Path, error: &io::Error) -> Error {
    Error::System(msg!(
        "error.unwritable",
        path = path.display().to_string(),
        cause = error.to_string()
    ))
}

pub fn already_exists(path: &Path) -> Error {
    Error::input(
        Location::file(path.display()),
        msg!("error.exists"),
        msg!("hint.exists"),
    )
}

fn write_and_rename(
    path: &Path,
    existing: Existing,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // Renaming would replace a device or a pipe such as /dev/stdout.
        let mut out = BufWriter::new(File::options().write(true).open(path)?);
        return fill(&mut out).and_then(|()| out.flush());
    }
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = folder_of(path);
    fs::create_dir_all(folder)?;
    let permissions = old.map_or(fs::Permissions::from_mode(0o666), |metadata| {
        metadata.permissions()
    });
    let without_path = |error: io::Error| io::Error::from(error.kind());
    // Filling may take hours. A file with no name leaves nothing behind if the process is killed meanwhile.
    let mut out = BufWriter::with_capacity(
        1 << 16,
        tempfile::tempfile_in(folder).map_err(without_path)?,
    );
    fill(&mut out)?;
    let mut content = out.into_inner()?;
    content.rewind()?;
    let mut draft = tempfile::Builder::new()
        .prefix(".denguelab-")
        .permissions(permissions)
        .tempfile_in(folder)
        .map_err(without_path)?;
    io::copy(&mut content, draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    match existing {
        Existing::Replace => draft.persist(path)?,
        Existing::Keep => draft.persist_noclobber(path)?,
    };
    Ok(())
}

pub fn hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.txt");
        fs::write(&path, "old").unwrap();
        let failing = |out: &mut dyn Write| {
            out.write_all(b"half")
                .and(Err(io::Error::other("disk full")))
        };
        assert!(write_whole(&path, Existing::Replace, failing).is_err());
        assert_eq!(
            write_whole(&path, Existing::Keep, |out| out.write_all(b"new")),
            Err(already_exists(&path))
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn windows_encodings_give_the_same_text() {
        let text = "title: Café\r\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let marked = [
            [&[0xff, 0xfe], &little[..]].concat(),
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
        ];
        for bytes in marked
            .into_iter()
            .chain([little, big, b"title: Caf\xe9\r\n".to_vec()])
        {
            assert_eq!(decode(&bytes).0, "title: Café\n");
        }
    }
}
