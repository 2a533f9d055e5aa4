//! Errors and warnings, not yet in any language.

use std::{fmt, mem};

use serde::{Deserialize, Serialize};

use crate::base::text::{Locale, Message, inert};

/// Where a fault is. It prints as `file:line:column`, which editors can follow.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Location {
    /// A file, or the flag that held the input.
    pub file: String,
    /// Counted from 1.
    pub line: Option<usize>,
    /// Counted from 1.
    pub column: Option<usize>,
}

impl Location {
    /// A file as a whole.
    pub fn file(file: impl fmt::Display) -> Self {
        Self {
            file: file.to_string(),
            line: None,
            column: None,
        }
    }

    /// One line of a file.
    pub fn line(file: impl fmt::Display, line: usize) -> Self {
        Self {
            line: Some(line),
            ..Self::file(file)
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some(line) = self.line {
            write!(f, ":{line}")?;
        }
        if let Some(column) = self.column {
            write!(f, ":{column}")?;
        }
        Ok(())
    }
}

/// One fault in the input, or one doubt about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub location: Location,
    /// What is wrong.
    pub message: Message,
    /// What to do about it.
    pub hint: Option<Message>,
}

impl Diagnostic {
    /// Lines that are safe to show in a terminal: the place and the cause, then any hint.
    pub fn render(&self, locale: Locale) -> Vec<String> {
        let cause = format!("{}: {}", self.location, locale.say(&self.message));
        let mut lines = vec![inert(&cause)];

        if let Some(hint) = &self.hint {
            let hint = format!("  {}: {}", locale.word("word.hint"), locale.say(hint));
            lines.push(inert(&hint));
        }
        lines
    }
}

/// Why work ended without a result.
#[derive(Clone, Debug, PartialEq)]
pub enum Error {
    /// The input is at fault.
    Input(Vec<Diagnostic>),
    /// The machine is at fault: a full disk, a missing program.
    System(Message),
    /// The user stopped the work, or nobody reads its output any more.
    Cancelled,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// A single fault in the input.
    pub fn input(location: Location, message: Message, hint: Message) -> Self {
        Self::Input(vec![Diagnostic {
            location,
            message,
            hint: Some(hint),
        }])
    }

    /// The faults in the input, if the input is to blame.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Self::Input(diagnostics) => diagnostics,
            Self::System(_) | Self::Cancelled => &[],
        }
    }

    /// Lines that are safe to show in a terminal.
    pub fn render(&self, locale: Locale) -> Vec<String> {
        match self {
            Self::Input(diagnostics) => diagnostics
                .iter()
                .flat_map(|diagnostic| diagnostic.render(locale))
                .collect(),
            Self::System(message) => locale.say(message).lines().map(inert).collect(),
            Self::Cancelled => vec![locale.word("error.cancelled")],
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Locale::default()).join("\n"))
    }
}

impl std::error::Error for Error {}

/// Gathers errors, so that a user sees them all at once.
#[derive(Debug, Default)]
pub struct Errors(Vec<Diagnostic>);

impl Errors {
    /// More would bury the first, and each costs a reading of the file to locate.
    const LIMIT: usize = 10;

    /// Runs a step and keeps its error. Once there are enough errors, steps are skipped.
    pub fn attempt<T>(&mut self, step: impl FnOnce() -> Result<T>) -> Option<T> {
        if self.0.len() >= Self::LIMIT {
            return None;
        }

        match step() {
            Ok(value) => Some(value),
            Err(error) => {
                self.0.extend_from_slice(error.diagnostics());
                None
            }
        }
    }

    /// Ends a phase: fails if any of its steps did.
    pub fn check(&mut self) -> Result<()> {
        self.0.dedup();
        if self.0.is_empty() {
            Ok(())
        } else {
            Err(Error::Input(mem::take(&mut self.0)))
        }
    }
}
