//! Where a command speaks: results to standard output, and all else to standard error.

use std::{
    io::{self, BufWriter, IsTerminal, Write},
    path::Path,
    sync::{
        Mutex, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use super::{
    common::{Common, refuse},
    duty::Assignment,
    flags::{DataFlags, ScenarioArgument},
    inputs::refuse_if_read,
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        files::{Existing, write_whole},
        frozen,
        progress::Progress,
        text::{Lang, Locale, Message, inert, msg},
    },
    scenario::{self, Override, Scenario},
    view::{Block, json, lines},
};

/// The width of text that does not go to a terminal, or to one narrower than [`NARROWEST`].
pub const USUAL_WIDTH: usize = 120;
const NARROWEST: usize = 40;

/// The width of text that goes to standard error beside a table.
const ASIDE_WIDTH: usize = 100;

/// The bytes that are gathered before standard output is written to.
const BUFFER_SIZE: usize = 1 << 16;

/// How often the progress bar is drawn. Work that ends sooner shows none.
const BAR_INTERVAL: Duration = Duration::from_millis(400);

/// The common flags of one command, and its way to the user.
pub struct Console<'a> {
    pub common: &'a Common,
    pub locale: Locale,
    /// Set when `jobs` runs the command.
    pub assignment: Option<Assignment<'a>>,
    /// If set, lines for standard error are gathered here instead.
    held: Option<&'a Mutex<Vec<String>>>,
}

/// The result of work whose notes and warnings were held back.
pub struct Held<T> {
    pub result: T,
    /// What would have been written to standard error.
    pub notes: Vec<String>,
}

impl<'a> Console<'a> {
    /// The console of a command that the user gave.
    pub fn new(common: &'a Common) -> Self {
        let lang = common.lang.unwrap_or_else(language_of_environment);
        Self {
            common,
            locale: Locale::terminal(lang),
            assignment: None,
            held: None,
        }
    }

    /// The console of a command that is run again from a job's folder.
    pub fn for_job(common: &'a Common, assignment: Assignment<'a>) -> Self {
        Self {
            assignment: Some(assignment),
            ..Self::new(common)
        }
    }

    /// Loads a scenario with its case file and the common flags, and shows its warnings.
    pub fn scenario(&self, argument: &ScenarioArgument) -> Result<Scenario> {
        self.scenario_with(&argument.scenario, &argument.data)
    }

    /// The same from the two parts. Flags for reading are refused without a file to read.
    pub fn scenario_with(&self, path: &Path, data: &DataFlags) -> Result<Scenario> {
        let options = data.reading.options();
        let mut overrides = Vec::new();
        match (&data.data, options.words().first()) {
            (Some(file), _) => overrides = Override::of_data(file.clone(), &options),
            (None, Some(flag)) => refuse(flag, true)?,
            (None, None) => {}
        }
        self.scenario_at(path, overrides)
    }

    /// Loads a scenario with these overrides and the common flags, and shows its warnings.
    pub fn scenario_at(&self, path: &Path, mut overrides: Vec<Override>) -> Result<Scenario> {
        overrides.extend_from_slice(&self.common.set);
        let scenario = Scenario::load(&scenario::find(path)?, &overrides)?;
        let scenario = scenario.under(self.common.strategy.as_deref())?;

        for warning in &scenario.warnings {
            for line in warning.render(self.locale) {
                self.warn(&line);
            }
        }
        Ok(scenario)
    }
}

/// Standard output.
impl Console<'_> {
    /// Prints a result as JSON or as text. Only the form that was asked for is made.
    pub fn show<J: Serialize>(
        &self,
        json: impl FnOnce() -> J,
        blocks: impl FnOnce() -> Vec<Block>,
    ) -> Result<()> {
        if self.common.json {
            return self.print_json(&json());
        }

        let width = terminal_width().unwrap_or(USUAL_WIDTH);
        self.print(&lines::text(&blocks(), width))
    }

    /// Prints a result as indented JSON.
    pub fn print_json(&self, result: &impl Serialize) -> Result<()> {
        self.print(&format!("{:#}\n", json::to_value(result)))
    }

    /// Prints text as it is.
    pub fn print(&self, text: &str) -> Result<()> {
        self.write(None, |out| out.write_all(text.as_bytes()))
    }

    /// Writes to a file, whole or not at all, or else to standard output. An input is refused.
    pub fn write(
        &self,
        file: Option<&Path>,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        if let Some(path) = file {
            refuse_if_read(path)?;
            return write_whole(path, Existing::Replace, fill);
        }

        let mut out = BufWriter::with_capacity(BUFFER_SIZE, io::stdout().lock());
        fill(&mut out).map_err(output_error)?;
        out.flush().map_err(output_error)
    }
}

/// Standard error.
impl Console<'_> {
    /// Writes one line.
    pub fn note(&self, line: &str) {
        if let Some(held) = self.held {
            let mut lines = held.lock().unwrap_or_else(PoisonError::into_inner);
            lines.push(line.to_owned());
        } else {
            // Nothing can be done about a standard error that cannot be written.
            let _ = writeln!(io::stderr(), "{}", inert(line));
        }
    }

    /// Writes blocks as such lines.
    pub fn note_blocks(&self, blocks: &[Block]) {
        let width = terminal_width().unwrap_or(USUAL_WIDTH);
        for line in lines::text(blocks, width).lines() {
            self.note(line);
        }
    }

    /// Writes one line, marked as a warning.
    pub fn warn(&self, line: &str) {
        self.note(&format!("{}: {line}", self.locale.word("word.warning")));
    }

    /// Shows each warning, and gives their sentences for the JSON.
    pub fn warn_of(&self, warnings: &[Message]) -> Vec<String> {
        let mut sentences = Vec::new();
        for warning in warnings {
            let sentence = self.locale.say(warning);
            self.warn(&sentence);
            sentences.push(sentence);
        }
        sentences
    }

    /// Shows an error, with its places and hints.
    pub fn error(&self, error: &Error) {
        for line in error.render(self.locale) {
            self.note(&line);
        }
    }

    /// Shows blocks to a person, beside results that go to standard output as CSV.
    pub fn aside(&self, blocks: &[Block]) {
        for line in lines::text(blocks, ASIDE_WIDTH).lines() {
            self.note(line);
        }
    }

    /// Does the work with a console that holds back its notes and warnings.
    pub fn holding<T>(&self, work: impl FnOnce(&Console<'_>) -> T) -> Held<T> {
        let held = Mutex::default();
        let result = work(&Console {
            held: Some(&held),
            ..*self
        });

        let notes = held.into_inner().unwrap_or_else(PoisonError::into_inner);
        Held { result, notes }
    }

    /// Does the work, and shows a bar on a terminal once it has taken long enough to need one.
    pub fn with_progress<T>(&self, work: impl FnOnce(&Progress) -> T) -> T {
        let progress = &Progress::default();
        if !io::stderr().is_terminal() {
            return work(progress);
        }

        // Nothing is ever sent: the bar ends when the channel closes.
        let (running, ended) = mpsc::channel();
        std::thread::scope(|scope| {
            scope.spawn(move || draw_bar(progress, &ended));
            let result = work(progress);
            drop(running);
            result
        })
    }
}

/// Keeps a bar up to date until the channel closes, and then clears it.
fn draw_bar(progress: &Progress, ended: &Receiver<()>) {
    const STEPS: u64 = 1000;

    let style = match ProgressStyle::with_template("{percent:>3}% [{bar:40}] {elapsed}") {
        Ok(style) => style.progress_chars("=> "),
        Err(_) => ProgressStyle::default_bar(),
    };
    let bar = ProgressBar::new(STEPS).with_style(style);

    while ended.recv_timeout(BAR_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        bar.set_position((STEPS as f64 * progress.share()) as u64);
    }
    bar.finish_and_clear();
}

/// The width of the terminal that standard output goes to, if it is wide enough to use.
fn terminal_width() -> Option<usize> {
    if !io::stdout().is_terminal() {
        return None;
    }

    let (columns, _) = crossterm::terminal::size().ok()?;
    let width = usize::from(columns);
    (width >= NARROWEST).then_some(width)
}

/// Indonesian if the first of the usual variables that is set asks for it, and otherwise English.
pub fn language_of_environment() -> Lang {
    let setting = frozen::setting("language", || {
        ["DENGUELAB_LANG", "LC_ALL", "LC_MESSAGES", "LANG"]
            .into_iter()
            .filter_map(|name| std::env::var(name).ok())
            .find(|value| !value.is_empty())
    });

    match setting {
        Some(value) if value == "id" || value.starts_with("id_") => Lang::Id,
        _ => Lang::En,
    }
}

/// What a failure to write to standard output means.
///
/// It may carry an error of the work that was being written. A closed pipe cancels the work.
pub fn output_error(error: io::Error) -> Error {
    match error.downcast::<Error>() {
        Ok(error) => error,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Error::Cancelled,
        Err(error) => {
            let cause = error.to_string();
            Error::System(msg!("error.unwritable", path = "stdout", cause = cause))
        }
    }
}

/// Shows the errors of several inputs but for one, which is returned to end the command.
///
/// That one decides the exit code, so a fault of the machine is chosen over bad input.
pub fn all_errors(console: &Console<'_>, errors: impl IntoIterator<Item = Error>) -> Result<()> {
    let mut errors: Vec<Error> = errors.into_iter().collect();
    errors.sort_by_key(|error| !matches!(error, Error::Input(_)));

    let Some(last) = errors.pop() else {
        return Ok(());
    };
    for error in &errors {
        console.error(error);
    }
    Err(last)
}
