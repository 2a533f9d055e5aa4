//! Running the program's own commands about jobs. All of this is for a worker's thread.

use std::{
    env, fs, io,
    os::unix::process::CommandExt,
    path::Path,
    process::{Command, Output, Stdio},
};

use serde::Deserialize;

use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Locale, inert, msg, say},
    },
    tui::files::free_path,
};

/// What `jobs --json` prints.
#[derive(Debug, Deserialize)]
pub struct Listing {
    pub jobs: Vec<Job>,
    /// What it remarked beside that, such as that Slurm does not answer.
    #[serde(skip)]
    pub warnings: Vec<String>,
}

/// How far one job has come.
#[derive(Clone, Debug, Deserialize)]
pub struct Job {
    pub name: String,
    pub folder: String,
    /// Its command line.
    pub arguments: Vec<String>,
    pub state: State,
    pub parts: usize,
    pub done: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Complete,
    Unknown,
    Running,
    Queued,
    Incomplete,
}

impl State {
    /// The catalogue's key for its name.
    pub fn title(self) -> &'static str {
        match self {
            Self::Complete => "job.complete",
            Self::Unknown => "job.unknown",
            Self::Running => "job.running",
            Self::Queued => "job.queued",
            Self::Incomplete => "job.incomplete",
        }
    }

    /// Whether it may change without the user.
    pub fn is_open(self) -> bool {
        matches!(self, Self::Unknown | Self::Running | Self::Queued)
    }
}

impl Job {
    /// Whether its command names the files for its result. If not, the result is printed.
    fn writes_files(&self) -> bool {
        let says_so = |word: &String| {
            word == "report" || word.starts_with("-o") || word.starts_with("--output")
        };
        self.arguments.iter().any(says_so)
    }
}

/// Asks how far all jobs have come.
pub fn list(locale: Locale) -> Result<Listing> {
    let output = finish(program(locale).args(["jobs", "--json"]))?;

    let mut listing: Listing = serde_json::from_slice(&output.stdout).map_err(failure)?;
    listing.warnings = lines_of(&output.stderr);
    Ok(listing)
}

/// Gives a command, and says the first thing that it printed, and its warnings.
pub fn give(words: &[String], locale: Locale) -> Result<Vec<String>> {
    let output = finish(program(locale).args(words))?;

    // Further paragraphs name the command to type next, for which there is a key here.
    let printed = String::from_utf8_lossy(&output.stdout);
    let news = printed.split("\n\n").next().unwrap_or_default();

    let mut lines = vec![lines_of(news.as_bytes()).join(" ")];
    lines.extend(lines_of(&output.stderr));
    lines.retain(|line| !line.is_empty());
    Ok(lines)
}

/// Has a finished job's result written. One that would be printed goes to a file in `output`.
pub fn collect(job: &Job, locale: Locale) -> Result<Vec<String>> {
    let words = ["jobs", "collect", &job.folder].map(str::to_owned);
    if job.writes_files() {
        let mut lines = give(&words, locale)?;
        if lines.is_empty() {
            lines.push(say!(locale, "tui.jobs.collected", job = &job.name));
        }
        return Ok(lines);
    }

    let is_json = job.arguments.iter().any(|word| word == "--json");
    let name = Path::new(&job.folder).file_name().unwrap_or_default();
    let path = free_path(
        &name.to_string_lossy(),
        if is_json { "json" } else { "csv" },
    );

    // Half a result must never stand under the name of the whole.
    let draft = path.with_added_extension("part");
    let file = fs::File::create(&draft).map_err(failure)?;
    let outcome = finish(program(locale).args(words).stdout(file)).and_then(|output| {
        fs::rename(&draft, &path).map_err(failure)?;
        Ok(output)
    });
    let _ = fs::remove_file(&draft);

    let mut lines = vec![say!(locale, "done.new", path = path.display().to_string())];
    lines.extend(lines_of(&outcome?.stderr));
    Ok(lines)
}

/// This program, cut off from the terminal, so that a dropped link does not end it halfway.
fn program(locale: Locale) -> Command {
    let mut command = Command::new(env::current_exe().unwrap_or_else(|_| "denguelab".into()));
    command.env("DENGUELAB_LANG", locale.lang.code());
    command.stdin(Stdio::null()).process_group(0);
    command
}

/// Runs a command to its end. If it fails, what it said is the error.
fn finish(command: &mut Command) -> Result<Output> {
    let output = command.output().map_err(failure)?;
    if output.status.success() {
        return Ok(output);
    }

    let mut cause = lines_of(&output.stderr).join("\n");
    if cause.is_empty() {
        cause = output.status.to_string();
    }
    Err(Error::System(msg!("tui.jobs.failed", cause = cause)))
}

fn failure(cause: impl Into<io::Error>) -> Error {
    Error::System(msg!("tui.jobs.failed", cause = cause.into().to_string()))
}

fn lines_of(bytes: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(bytes);
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.map(inert).collect()
}
