//! The library's one error.

use std::fmt;

use crate::base::{
    diagnostic,
    text::{Lang, Locale},
};

/// Why there is no result. Its text names the place and the cause, and mostly a remedy.
///
/// ```
/// use denguelab::{Lang, Scenario};
///
/// let error = Scenario::load("sir")?.with(&[("gama", 0.2)]).unwrap_err();
///
/// assert!(error.is_bad_input());
/// assert!(error.to_string().contains("did you mean gamma?"));
/// assert!(error.text(Lang::Id).contains("tidak dikenal"));
/// # Ok::<(), denguelab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Error(pub(super) diagnostic::Error);

impl Error {
    /// Whether a file or an argument is at fault, and not the machine.
    pub fn is_bad_input(&self) -> bool {
        matches!(self.0, diagnostic::Error::Input(_))
    }

    /// The lines that the program would print in this language. `Display` gives the English ones.
    pub fn text(&self, lang: Lang) -> String {
        self.0.render(Locale::terminal(lang)).join("\n")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Error {}
