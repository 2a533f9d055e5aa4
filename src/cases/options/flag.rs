//! The flags for reading case files, and what can be wrong with them.

use std::fmt;

/// A flag. Each stands for one field of the options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flag {
    Count,
    Date,
    Region,
    Where,
    Sheet,
    Year,
    Interval,
    DateOrder,
    Weeks,
    Sum,
    Only,
    LineList,
    Cumulative,
    Until,
    AsOf,
    Reported,
    Weather,
    Population,
    Map,
    /// It sets nothing, but the command line knows it, so it is no unknown flag.
    Help,
}

impl Flag {
    const ALL: [Self; 20] = [
        Self::Count,
        Self::Date,
        Self::Region,
        Self::Where,
        Self::Sheet,
        Self::Year,
        Self::Interval,
        Self::DateOrder,
        Self::Weeks,
        Self::Sum,
        Self::Only,
        Self::LineList,
        Self::Cumulative,
        Self::Until,
        Self::AsOf,
        Self::Reported,
        Self::Weather,
        Self::Population,
        Self::Map,
        Self::Help,
    ];

    /// The flag that is written so, with its two hyphens.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|flag| flag.name() == name)
    }

    /// How the flag is written.
    pub fn name(self) -> &'static str {
        match self {
            Self::Count => "--count",
            Self::Date => "--date",
            Self::Region => "--region",
            Self::Where => "--where",
            Self::Sheet => "--sheet",
            Self::Year => "--year",
            Self::Interval => "--interval",
            Self::DateOrder => "--date-order",
            Self::Weeks => "--weeks",
            Self::Sum => "--sum",
            Self::Only => "--only",
            Self::LineList => "--line-list",
            Self::Cumulative => "--cumulative",
            Self::Until => "--until",
            Self::AsOf => "--as-of",
            Self::Reported => "--reported",
            Self::Weather => "--weather",
            Self::Population => "--population",
            Self::Map => "--map",
            Self::Help => "--help",
        }
    }

    /// What the help calls the flag's value. A switch has none.
    fn placeholder(self) -> Option<&'static str> {
        match self {
            Self::Count | Self::Date | Self::Region | Self::Reported => Some("COLUMN"),
            Self::Where => Some("COLUMN=VALUE"),
            Self::Weather | Self::Population | Self::Map => Some("FILE"),
            Self::Sheet => Some("SHEET"),
            Self::Year => Some("YEAR"),
            Self::Interval => Some("INTERVAL"),
            Self::DateOrder => Some("DATE_ORDER"),
            Self::Weeks => Some("WEEKS"),
            Self::Only => Some("REGION"),
            Self::Until | Self::AsOf => Some("DATE"),
            Self::Sum | Self::LineList | Self::Cumulative | Self::Help => None,
        }
    }

    /// Whether a value must come with the flag.
    pub fn takes_value(self) -> bool {
        self.placeholder().is_some()
    }

    /// Whether the flag may be given more than once.
    pub fn may_repeat(self) -> bool {
        matches!(self, Self::Where | Self::Only)
    }
}

/// The flag as the help shows it: `--count <COLUMN>`.
impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.placeholder() {
            Some(placeholder) => write!(f, "{} <{placeholder}>", self.name()),
            None => f.write_str(self.name()),
        }
    }
}

/// Why a list of words gives no options.
#[derive(Debug)]
pub enum Mistake {
    /// An unknown flag, or a word that is no flag's value.
    Unexpected(String),
    /// A flag came without its value.
    MissingValue(Flag),
    /// A switch came with a value.
    SurplusValue { flag: Flag, value: String },
    /// The value is none of the words that the flag accepts.
    UnknownValue { flag: Flag, value: String },
    /// The value is not a year or a date, for this reason.
    Unfit {
        flag: Flag,
        value: String,
        reason: String,
    },
    /// A flag that may come once came again.
    Repeated(Flag),
    /// The words ask for help.
    Help,
}

impl Mistake {
    /// The first line of what the command line says to the same words. Like that, it is in
    /// English only.
    pub fn cause(&self) -> String {
        let sentence = match self {
            Self::Unexpected(word) => format!("unexpected argument '{}' found", plain(word)),
            Self::MissingValue(flag) => {
                format!("a value is required for '{flag}' but none was supplied")
            }
            Self::SurplusValue { flag, value } => format!(
                "unexpected value '{}' for '{flag}' found; no more were expected",
                plain(value)
            ),
            Self::UnknownValue { flag, value } => {
                format!("invalid value '{}' for '{flag}'", plain(value))
            }
            Self::Unfit {
                flag,
                value,
                reason,
            } => {
                format!("invalid value '{}' for '{flag}': {reason}", plain(value))
            }
            Self::Repeated(flag) => format!("the argument '{flag}' cannot be used multiple times"),
            Self::Help => "Usage: denguelab [OPTIONS]".to_owned(),
        };

        // A user's word may hold a line break.
        sentence.lines().next().unwrap_or_default().to_owned()
    }
}

/// A user's word without control characters and without a terminal's escape sequences, such as
/// those for colours. White space stays.
fn plain(word: &str) -> String {
    const ESCAPE: char = '\u{1b}';

    let mut kept = String::new();
    let mut letters = word.chars();
    while let Some(letter) = letters.next() {
        if letter == ESCAPE {
            // After a bracket the sequence runs on to a letter or the like (ECMA-48).
            if letters.next() == Some('[') {
                letters.find(|last| ('@'..='~').contains(last));
            }
        } else if !letter.is_ascii_control() || letter.is_ascii_whitespace() {
            kept.push(letter);
        }
    }
    kept
}
