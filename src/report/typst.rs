//! Running Typst, always as a child process.

use std::{
    fmt,
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Child, Command, ExitStatus, Stdio},
    time::{Duration, Instant},
};

use jiff::{civil::Date, tz::TimeZone};
use wait_timeout::ChildExt;

use super::folder::{LOG, MAIN, PDF, failed};
use crate::base::{
    diagnostic::{Error, Location, Result},
    progress::Progress,
    text::{Arg, Message, excerpt, msg},
};

/// The first version with alternative text for equations and figures.
const OLDEST: Version = Version {
    major: 0,
    minor: 14,
};

/// How long a program may take to tell its version.
const VERSION_TIME_LIMIT: Duration = Duration::from_secs(5);

/// How long one compilation may take. A user's template may never end.
const TIME_LIMIT: Duration = Duration::from_secs(120);

/// How often a compilation is checked for having been cancelled.
const CHECK_INTERVAL: Duration = Duration::from_millis(40);

/// The most characters of Typst's own words that an error repeats.
const QUOTED_LENGTH: usize = 300;

/// A finished report.
pub struct Pdf {
    pub bytes: Vec<u8>,
    /// Why it is not PDF/A, if it is not.
    pub warning: Option<Message>,
}

/// The kind of PDF to make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// PDF/A-2b.
    Archival,
    Plain,
}

/// A Typst that can compile reports.
pub enum Program {
    Installed(PathBuf),
    /// This executable, through its hidden subcommand.
    Bundled,
}

/// How a compilation ended, if the machine was not at fault.
enum Attempt {
    Compiled,
    /// Typst found fault with the document, in these words.
    Refused(String),
}

impl Program {
    /// The chosen program, or else `typst` on the path, or else the copy inside this executable.
    pub fn find(chosen: Option<&Path>) -> Result<Self> {
        let program = chosen.unwrap_or(Path::new("typst"));
        if Version::of(program).is_some_and(|found| found >= OLDEST) {
            return Self::installed(program);
        }

        let needed = OLDEST.to_string();
        if let Some(path) = chosen {
            Err(Error::input(
                Location::file(path.display()),
                msg!("error.not_typst", version = needed),
                msg!("hint.check_path"),
            ))
        } else if cfg!(feature = "bundled-typst") {
            Ok(Self::Bundled)
        } else {
            Err(Error::System(msg!("error.no_typst", version = needed)))
        }
    }

    /// The child runs in another folder, so anything but a bare name is made absolute.
    fn installed(program: &Path) -> Result<Self> {
        let is_bare_name = program.components().count() <= 1;
        if is_bare_name {
            return Ok(Self::Installed(program.to_owned()));
        }

        let path = std::path::absolute(program).map_err(failed)?;
        Ok(Self::Installed(path))
    }

    /// Compiles the report in a folder.
    pub fn compile(&self, folder: &Path, date: Date, progress: &Progress) -> Result<Pdf> {
        let attempt = |standard| self.attempt(folder, date, standard, progress);

        let Attempt::Refused(complaint) = attempt(Standard::Archival)? else {
            return read_pdf(folder, None);
        };

        // PDF/A forbids a letter that no font has. A plain PDF with a warning is better than none.
        if complaint.contains("PDF/A")
            && let Attempt::Compiled = attempt(Standard::Plain)?
        {
            let warning = msg!("warning.not_archival", cause = complaint);
            return read_pdf(folder, Some(warning));
        }

        Err(Error::input(
            Location::file(MAIN),
            msg!("error.typst", cause = complaint),
            msg!("hint.template"),
        ))
    }

    /// Runs Typst once.
    fn attempt(
        &self,
        folder: &Path,
        date: Date,
        standard: Standard,
        progress: &Progress,
    ) -> Result<Attempt> {
        let mut command = match self {
            Self::Installed(program) => installed_command(program, date, standard),
            Self::Bundled => bundled_command(date, standard)?,
        };

        let log = File::create(folder.join(LOG)).map_err(failed)?;
        let mut child = command
            .current_dir(folder)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(log)
            .spawn()
            .map_err(|error| broken(error.to_string()))?;

        let status = wait(&mut child, progress)?;
        if status.success() {
            return Ok(Attempt::Compiled);
        }

        // A failure that names no error is a crash, and no fault of the document.
        let log = fs::read_to_string(folder.join(LOG)).unwrap_or_default();
        match log.lines().find(|line| line.contains("error")) {
            Some(line) => Ok(Attempt::Refused(excerpt(line, QUOTED_LENGTH))),
            None => {
                let said = excerpt(log.trim(), QUOTED_LENGTH);
                Err(broken(format!("{status} {said}")))
            }
        }
    }
}

/// With a fixed date and without the system's fonts, the same input gives the same bytes.
fn installed_command(program: &Path, date: Date, standard: Standard) -> Command {
    let midnight = date.to_zoned_datetime(TimeZone::UTC);
    let seconds = midnight.map_or(0, |time| time.timestamp().as_second());

    let mut command = Command::new(program);
    command
        .args(["compile", "--root", ".", "--ignore-system-fonts"])
        .args(["--diagnostic-format", "short"])
        .arg(format!("--creation-timestamp={seconds}"));
    if standard == Standard::Archival {
        command.arg("--pdf-standard=a-2b");
    }
    command.args([MAIN, PDF]);
    command
}

fn bundled_command(date: Date, standard: Standard) -> Result<Command> {
    let mut command = Command::new(std::env::current_exe().map_err(failed)?);
    command.arg("typeset").arg(date.to_string());
    if standard == Standard::Archival {
        command.arg("--archival");
    }
    Ok(command)
}

/// Waits for the child, and ends it if the work is cancelled or takes too long.
fn wait(child: &mut Child, progress: &Progress) -> Result<ExitStatus> {
    let started = Instant::now();
    loop {
        let ended = child.wait_timeout(CHECK_INTERVAL);
        if let Some(status) = ended.map_err(|error| broken(error.to_string()))? {
            return Ok(status);
        }

        if progress.check().is_err() || started.elapsed() > TIME_LIMIT {
            end(child);
            progress.check()?;

            let limit = TIME_LIMIT.as_secs() as usize;
            return Err(Error::System(msg!("error.typst_slow", limit = limit)));
        }
    }
}

/// Kills the child and waits for it, so that nothing of it is left behind.
fn end(child: &mut Child) {
    if child.kill().is_ok() {
        let _ = child.wait();
    }
}

/// Reads what Typst made. A program may claim success and yet leave no PDF.
fn read_pdf(folder: &Path, warning: Option<Message>) -> Result<Pdf> {
    match fs::read(folder.join(PDF)) {
        Ok(bytes) if bytes.starts_with(b"%PDF") => Ok(Pdf { bytes, warning }),
        _ => Err(broken(msg!("cause.no_pdf"))),
    }
}

/// The error for a Typst that does not work.
fn broken(cause: impl Into<Arg>) -> Error {
    let cause: Arg = cause.into();
    Error::System(msg!("error.typst", cause = cause))
}

/// A version of Typst, without its patch number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Version {
    major: u32,
    minor: u32,
}

impl Version {
    /// Asks a program for its version. `None` if it does not answer as Typst would.
    fn of(program: &Path) -> Option<Self> {
        let mut child = Command::new(program)
            .arg("--version")
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;

        let Ok(Some(_)) = child.wait_timeout(VERSION_TIME_LIMIT) else {
            end(&mut child);
            return None;
        };

        // The answer begins like "typst 0.14.2".
        let answer = std::io::read_to_string(child.stdout.take()?).ok()?;
        let mut numbers = answer.split_whitespace().nth(1)?.split('.');
        Some(Self {
            major: numbers.next()?.parse().ok()?,
            minor: numbers.next()?.parse().ok()?,
        })
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}
