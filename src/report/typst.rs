//! Running Typst, always as a child process.

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use jiff::{civil::Date, tz::TimeZone};
use wait_timeout::ChildExt;

use super::{MAIN, failed};
use crate::base::{
    diagnostic::{Error, Location, Result},
    progress::Progress,
    text::{Message, excerpt, msg},
};

pub const PDF: &str = "report.pdf";
const LOG: &str = "typst.log";
const TIME_LIMIT: Duration = Duration::from_secs(120);
/// The first version with alternative text for equations and figures.
const OLDEST: (u32, u32) = (0, 14);

pub enum Program {
    Installed(PathBuf),
    /// This executable, through its hidden subcommand.
    Bundled,
}

fn version(program: &Path) -> Option<(u32, u32)> {
    let mut child = Command::new(program)
        .arg("--version")
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    if !matches!(child.wait_timeout(Duration::from_secs(5)), Ok(Some(_))) {
        let _ = child.kill().and_then(|()| child.wait());
        return None;
    }
    let text = std::io::read_to_string(child.stdout.take()?).ok()?;
    let mut numbers = text.split_whitespace().nth(1)?.split('.').map(str::parse);
    Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
}

impl Program {
    pub fn find(chosen: Option<&Path>) -> Result<Self> {
        let program = chosen.unwrap_or(Path::new("typst"));
        let needed = || format!("{}.{}", OLDEST.0, OLDEST.1);
        match (
            version(program).is_some_and(|found| found >= OLDEST),
            chosen,
        ) {
            // The child runs in another folder.
            (true, _) if program.components().count() > 1 => Ok(Self::Installed(
                std::path::absolute(program).map_err(failed)?,
            )),
            (true, _) => Ok(Self::Installed(program.to_owned())),
            (false, Some(path)) => Err(Error::input(
                Location::file(path.display()),
                msg!("error.not_typst", version = needed()),
                msg!("hint.check_path"),
            )),
            (false, None) if cfg!(feature = "bundled-typst") => Ok(Self::Bundled),
            (false, None) => Err(Error::System(msg!("error.no_typst", version = needed()))),
        }
    }

    /// PDF/A forbids a letter that no font has. Then a plain PDF with a warning is better than none.
    pub fn compile(
        &self,
        folder: &Path,
        date: Date,
        progress: &Progress,
    ) -> Result<(Vec<u8>, Option<Message>)> {
        let mut warning = None;
        if let Some(complaint) = self.attempt(folder, date, true, progress)? {
            let is_about_standard = complaint.contains("PDF/A");
            if !is_about_standard || self.attempt(folder, date, false, progress)?.is_some() {
                return Err(Error::input(
                    Location::file(MAIN),
                    msg!("error.typst", cause = complaint),
                    msg!("hint.template"),
                ));
            }
            warning = Some(msg!("warning.not_archival", cause = complaint));
        }
        let pdf = fs::read(folder.join(PDF))
            .ok()
            .filter(|bytes| bytes.starts_with(b"%PDF"));
        Ok((
            pdf.ok_or_else(|| Error::System(msg!("error.typst", cause = msg!("cause.no_pdf"))))?,
            warning,
        ))
    }

    /// Gives Typst's complaint, if it has one.
    fn attempt(
        &self,
        folder: &Path,
        date: Date,
        archival: bool,
        progress: &Progress,
    ) -> Result<Option<String>> {
        let mut command = match self {
            Self::Installed(program) => {
                let seconds = date
                    .to_zoned_datetime(TimeZone::UTC)
                    .map_or(0, |time| time.timestamp().as_second());
                let mut command = Command::new(program);
                command.args([
                    "compile",
                    "--root",
                    ".",
                    "--ignore-system-fonts",
                    "--diagnostic-format",
                    "short",
                    &format!("--creation-timestamp={seconds}"),
                ]);
                command
                    .args(archival.then_some("--pdf-standard=a-2b"))
                    .args([MAIN, PDF]);
                command
            }
            Self::Bundled => {
                let mut command = Command::new(std::env::current_exe().map_err(failed)?);
                command
                    .args(["typeset", &date.to_string()])
                    .args(archival.then_some("--archival"));
                command
            }
        };
        let log = File::create(folder.join(LOG)).map_err(failed)?;
        let system = |cause: String| Error::System(msg!("error.typst", cause = cause));
        let mut child = command
            .current_dir(folder)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(log)
            .spawn()
            .map_err(|error| system(error.to_string()))?;
        let started = Instant::now();
        let status = loop {
            if let Some(status) = child
                .wait_timeout(Duration::from_millis(40))
                .map_err(|error| system(error.to_string()))?
            {
                break status;
            }
            if progress.check().is_err() || started.elapsed() > TIME_LIMIT {
                let _ = child.kill().and_then(|()| child.wait());
                return progress.check().and(Err(Error::System(msg!(
                    "error.typst_slow",
                    limit = TIME_LIMIT.as_secs() as usize
                ))));
            }
        };
        let log = fs::read_to_string(folder.join(LOG)).unwrap_or_default();
        match log.lines().find(|line| line.contains("error")) {
            _ if status.success() => Ok(None),
            Some(line) => Ok(Some(excerpt(line, 300))),
            None => Err(system(format!("{status} {}", excerpt(log.trim(), 300)))),
        }
    }
}
