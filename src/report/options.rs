//! What the user may choose about a report's look: its template, letterhead and date.
//!
//! What is not chosen comes from the environment, and through `frozen`, so that the tasks of a job
//! all see what its command saw.

use std::path::{Path, PathBuf};

use jiff::{Timestamp, ZonedDateTime, civil::Date, tz::TimeZone};

use crate::base::frozen;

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
        if let Some(date) = self.report_date {
            return date;
        }

        let noted = frozen::setting("date", || Some(today().to_string()));
        let date = noted.and_then(|text| text.parse().ok());
        date.unwrap_or_else(today)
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

/// The local date, unless the environment pins another.
fn today() -> Date {
    pinned_date().unwrap_or_else(|| ZonedDateTime::now().date())
}

/// The date in UTC of `SOURCE_DATE_EPOCH`, which counts seconds from 1970.
fn pinned_date() -> Option<Date> {
    let seconds = std::env::var("SOURCE_DATE_EPOCH").ok()?.parse().ok()?;
    let time = Timestamp::from_second(seconds).ok()?;
    Some(time.to_zoned_datetime(TimeZone::UTC).date())
}
