//! Results to standard output; warnings and errors to standard error.

use std::{
    io::{self, BufWriter, IsTerminal, Write},
    path::Path,
    sync::{Mutex, PoisonError, mpsc},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};

use serde::Serialize;

use super::{
    common::Common,
    csv::{Format, Rows},
    divided::Duty,
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        progress::Progress,
        text::{Lang, Locale, inert, msg},
    },
    cluster::Job,
    scenario::{self, Scenario},
    view::{Block, json, lines},
};

pub struct Console<'a> {
    pub common: &'a Common,
    pub locale: Locale,
    /// Set when `jobs` runs the command.
    pub duty: Option<(&'a Job, Duty)>,
    /// Lines for standard error that are held back.
    pub held: Option<&'a Mutex<Vec<String>>>,
}

fn language_of_environment() -> Lang {
    let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
    let setting = crate::base::frozen::setting("language", || {
        ["DENGUELAB_LANG", "LC_ALL", "LC_MESSAGES", "LANG"]
            .into_iter()
            .find_map(variable)
    });
    if setting.is_some_and(|value| value == "id" || value.starts_with("id_")) {
        Lang::Id
    } else {
        Lang::En
    }
}

pub fn output_error(error: io::Error) -> Error {
    match error.downcast::<Error>() {
        Ok(error) => error,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Error::Cancelled,
        Err(error) => Error::System(msg!(
            "error.unwritable",
            path = "stdout",
            cause = error.to_string()
        )),
    }
}

impl<'a> Console<'a> {
    pub fn new(common: &'a Common) -> Self {
        Self {
            common,
            locale: Locale::terminal(common.lang.unwrap_or_else(language_of_environment)),
            duty: None,
            held: None,
        }
    }

    /// Does the work, and gives what it would have written to standard error.
    pub fn holding<T>(&self, work: impl FnOnce(&Console<'_>) -> T) -> (T, Vec<String>) {
        let held = Mutex::default();
        (
            work(&Console {
                held: Some(&held),
                ..*self
            }),
            held.into_inner().unwrap_or_else(PoisonError::into_inner),
        )
    }

    /// Loads a scenario with the common flags, and shows its warnings.
    pub fn scenario(&self, argument: &Path) -> Result<Scenario> {
        let scenario = Scenario::load(&scenario::find(argument)?, &self.common.set)?
            .under(self.common.strategy.as_deref())?;
        scenario
            .warnings
            .iter()
            .flat_map(|warning| warning.render(self.locale))
            .for_each(|line| self.warn(&line));
        Ok(scenario)
    }

    /// Nothing can be done about a standard error that cannot be written.
    pub fn note(&self, line: &str) {
        match self.held {
            Some(held) => held
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .push(line.to_owned()),
            None => drop(writeln!(io::stderr(), "{}", inert(line))),
        }
    }

    pub fn warn(&self, line: &str) {
        self.note(&format!("{}: {line}", self.locale.word("word.warning")));
    }

    pub fn error(&self, error: &Error) {
        error
            .render(self.locale)
            .iter()
            .for_each(|line| self.note(line));
    }

    /// Writes to a file, whole or not at all, or else to standard output.
    pub fn write(
        &self,
        file: Option<&Path>,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        if let Some(path) = file {
            return crate::base::files::write_whole(
                path,
                crate::base::files::Existing::Replace,
                fill,
            );
        }
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        fill(&mut out)
            .and_then(|()| out.flush())
            .map_err(output_error)
    }

    /// Shows a bar on a terminal's standard error once the work has taken long enough to need one.
    pub fn with_progress<T>(&self, work: impl FnOnce(&Progress) -> T) -> T {
        let progress = &Progress::default();
        if !io::stderr().is_terminal() {
            return work(progress);
        }
        let (running, ended) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let style = ProgressStyle::with_template("{percent:>3}% [{bar:40}] {elapsed}")
                    .map(|style| style.progress_chars("=> "));
                let bar = ProgressBar::new(1000)
                    .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
                while ended.recv_timeout(Duration::from_millis(400))
                    == Err(mpsc::RecvTimeoutError::Timeout)
                {
                    bar.set_position((1000.0 * progress.share()) as u64);
                }
                bar.finish_and_clear();
            });
            let result = work(progress);
            drop(running);
            result
        })
    }

    /// Rows of numbers as CSV, or as JSON under `key` beside the keys of `about`.
    pub fn table<R: IntoIterator<Item = f64>>(
        &self,
        file: Option<&Path>,
        key: &str,
        header: &[String],
        rows: impl IntoIterator<Item = R>,
        about: &impl Serialize,
    ) -> Result<()> {
        self.write(file, |out| {
            let mut table = Rows::new(out, Format::new(header.to_vec(), self.common.json), key)?;
            rows.into_iter().try_for_each(|row| table.push(row))?;
            table.finish(about)
        })
    }

    /// For a person, beside results that go to standard output as CSV.
    pub fn aside(&self, blocks: &[Block]) {
        lines::text(blocks, 100)
            .lines()
            .for_each(|line| self.note(line));
    }

    pub fn print(&self, text: &str) -> Result<()> {
        self.write(None, |out| out.write_all(text.as_bytes()))
    }

    /// Prints a result in the form that was asked for.
    pub fn show<J: Serialize>(
        &self,
        json: impl FnOnce() -> J,
        blocks: impl FnOnce() -> Vec<Block>,
    ) -> Result<()> {
        if self.common.json {
            return self.print(&format!("{:#}\n", json::to_value(&json())));
        }
        let columns = io::stdout()
            .is_terminal()
            .then(|| crossterm::terminal::size().ok())
            .flatten()
            .map(|(columns, _)| usize::from(columns));
        self.print(&lines::text(
            &blocks(),
            columns.filter(|columns| *columns >= 40).unwrap_or(120),
        ))
    }
}

/// All the errors of several inputs as one; a fault of the machine outranks bad input.
pub fn all_errors(console: &Console<'_>, errors: impl IntoIterator<Item = Error>) -> Result<()> {
    let mut errors: Vec<Error> = errors.into_iter().collect();
    errors.sort_by_key(|error| !matches!(error, Error::Input(_)));
    let last = errors.pop();
    errors.iter().for_each(|error| console.error(error));
    last.map_or(Ok(()), Err)
}
