//! The one kind of error for users' input: a place, a cause and a hint.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::base::text::{Locale, Message, excerpt, inert, listing, msg};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Location {
    /// A file, or the flag that held the input.
    pub file: String,
    pub line: Option<usize>,
    pub column: Option<usize>,
}

impl Location {
    pub fn file(file: impl fmt::Display) -> Self {
        Self {
            file: file.to_string(),
            line: None,
            column: None,
        }
    }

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
        [self.line, self.column]
            .into_iter()
            .flatten()
            .try_for_each(|number| write!(f, ":{number}"))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub location: Location,
    pub message: Message,
    pub hint: Option<Message>,
}

impl Diagnostic {
    pub fn render(&self, locale: Locale) -> Vec<String> {
        let cause = format!("{}: {}", self.location, locale.say(&self.message));
        let hint = self
            .hint
            .iter()
            .map(|hint| format!("  {}: {}", locale.word("word.hint"), locale.say(hint)));
        std::iter::once(cause)
            .chain(hint)
            .map(|line| inert(&line))
            .collect()
    }

    #[deprecated = "scaffolding: use view::json::DiagnosticJson"]
    pub fn json(&self, locale: Locale) -> Value {
        json!({
            "file": self.location.file,
            "line": self.location.line,
            "column": self.location.column,
            "message": locale.say(&self.message),
            "hint": self.hint.as_ref().map(|hint| locale.say(hint)),
        })
    }
}

/// Why work ended without a result.
#[derive(Clone, Debug, PartialEq)]
pub enum Error {
    /// The input is at fault.
    Input(Vec<Diagnostic>),
    /// The machine is at fault: a full disk, a missing program.
    System(Message),
    Cancelled,
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub fn input(location: Location, message: Message, hint: Message) -> Self {
        Self::Input(vec![Diagnostic {
            location,
            message,
            hint: Some(hint),
        }])
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Self::Input(diagnostics) => diagnostics,
            _ => &[],
        }
    }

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

/// An error in the words of one language, as a job's folder keeps it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Worded {
    /// Each place, with its cause and hint.
    Input(Vec<(Location, String, Option<String>)>),
    System(String),
}

impl Worded {
    pub fn new(error: &Error, locale: Locale) -> Self {
        let word = |found: &Diagnostic| {
            (
                found.location.clone(),
                locale.say(&found.message),
                found.hint.as_ref().map(|hint| locale.say(hint)),
            )
        };
        match error {
            Error::Input(diagnostics) => Self::Input(diagnostics.iter().map(word).collect()),
            other => Self::System(other.render(locale).join("\n")),
        }
    }

    pub fn into_error(self) -> Error {
        let verbatim = |text: String| msg!("error.other", cause = text);
        let diagnostic = |(location, cause, hint): (_, _, Option<_>)| Diagnostic {
            location,
            message: verbatim(cause),
            hint: hint.map(verbatim),
        };
        match self {
            Self::Input(places) => Error::Input(places.into_iter().map(diagnostic).collect()),
            Self::System(text) => Error::System(verbatim(text)),
        }
    }
}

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
        step()
            .map_err(|error| self.0.extend_from_slice(error.diagnostics()))
            .ok()
    }

    /// Ends a phase: fails if any of its steps did.
    pub fn check(&mut self) -> Result<()> {
        self.0.dedup();
        if self.0.is_empty() {
            Ok(())
        } else {
            Err(Error::Input(std::mem::take(&mut self.0)))
        }
    }
}

/// The known name that `wrong` most likely is a slip for.
pub fn nearest<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wrong = excerpt(wrong, 60).to_lowercase();
    let allowed = wrong.chars().count() / 3;
    let scored = known.into_iter().map(|name| {
        (
            strsim::osa_distance(&wrong, &excerpt(name, 60).to_lowercase()),
            name,
        )
    });
    scored
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, name)| name)
}

/// "gama: did you mean gamma?", or else the choices.
pub fn suggest<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Message {
    let known: Vec<&str> = known.into_iter().collect();
    match nearest(wrong, known.iter().copied()) {
        Some(right) => msg!("hint.did_you_mean", wrong = wrong, right = right),
        None if known.is_empty() => msg!("hint.no_choices"),
        None => msg!("hint.choices", choices = listing(known)),
    }
}

/// Runs another crate's code that may panic on damaged input, and keeps the panic off the user's screen.
pub fn contain_panic<T>(work: impl FnOnce() -> T) -> Option<T> {
    thread_local!(static IS_CONTAINED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
    static HOOK: std::sync::Once = std::sync::Once::new();
    HOOK.call_once(|| {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !IS_CONTAINED.get() {
                report(panic)
            }
        }));
    });
    IS_CONTAINED.set(true);
    let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).ok();
    IS_CONTAINED.set(false);
    result
}
