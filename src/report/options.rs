//! What the user may choose about a report's look: its template, letterhead and date.
//!
//! What is not chosen comes from the environment, and through `frozen`, so that the tasks of a job
//! all see what its command saw.

use std::path::{Path, PathBuf};

use jiff::civil::Date;

use crate::base::{frozen, today::today};

/// The choices as they were given.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The user's own main template.
    pub template: Option<PathBuf>,
    /// The Typst program to use.
    pub typst: Option<PathBuf>,
    /// Named on each page.
    pub institution: Option<String>,
    pub author: Option<String>,
    /// An image for page one.
    pub logo: Option<PathBuf>,
    pub report_date: Option<Date>,
}

impl Options {
    /// The institution that was given, or else the environment's.
    pub(super) fn institution(&self) -> Option<String> {
        given_or_set(self.institution.as_deref(), "DENGUELAB_INSTITUTION")
    }

    /// The author that was given, or else the environment's.
    pub(super) fn author(&self) -> Option<String> {
        given_or_set(self.author.as_deref(), "DENGUELAB_AUTHOR")
    }

    /// The logo that was given, or else the environment's.
    pub(super) fn logo(&self) -> Option<PathBuf> {
        let given = self.logo.as_deref().and_then(Path::to_str);
        given_or_set(given, "DENGUELAB_LOGO").map(PathBuf::from)
    }

    /// The date that was given, or else the day on which the command was.
    pub(super) fn date(&self) -> Date {
        self.report_date.unwrap_or_else(today)
    }
}

/// The text that was given, or else a variable of the environment. Empty text stands for none.
fn given_or_set(given: Option<&str>, variable: &str) -> Option<String> {
    let text = match given {
        Some(text) => text.to_owned(),
        None => frozen::setting(variable, || std::env::var(variable).ok())?,
    };
    (!text.is_empty()).then_some(text)
}
