//! Values that a user changes without editing the file, as with `--set gamma=0.2`.

use std::{fmt, str::FromStr};

use crate::{
    base::{
        text::excerpt,
        yaml::{Node, Place, Value},
    },
    cases::Options,
};

/// The name under which the end of the run can be changed.
pub const TIME_END: &str = "time.end";
/// The name under which the step of the output can be changed.
pub const TIME_STEP: &str = "time.step";

/// The names under which another case file is given: its path, the flags for reading it, and its
/// population if it has none.
pub const DATA_FILE: &str = "data.file";
pub const DATA_FLAGS: &str = "data.flags";
pub const DATA_PEOPLE: &str = "data.people";

/// `NAME=VALUE`: a parameter, a compartment's initial value, or one of the names above.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Override {
    pub name: String,
    /// Text, which is read as if it stood in the file.
    pub value: String,
}

impl Override {
    pub fn new(name: &str, value: String) -> Self {
        let name = name.to_owned();
        Self { name, value }
    }

    /// Those that put a case file in the place of a scenario's own.
    pub fn of_data(file: String, options: &Options) -> Vec<Self> {
        let mut overrides = vec![Self::new(DATA_FILE, file)];
        let words = options.words();
        if !words.is_empty() {
            overrides.push(Self::new(DATA_FLAGS, shell_words::join(words)));
        }
        overrides
    }

    /// Whether it is about the case file.
    pub fn is_of_data(&self) -> bool {
        [DATA_FILE, DATA_FLAGS, DATA_PEOPLE].contains(&self.name.as_str())
    }

    /// The key under `time` that this changes, if it is about the time.
    pub(super) fn time_key(&self) -> Option<&'static str> {
        match self.name.as_str() {
            TIME_END => Some("end"),
            TIME_STEP => Some("step"),
            _ => None,
        }
    }

    /// The value as a node of YAML, whose errors point to the flag.
    pub(super) fn node(&self) -> Node {
        let flag = format!("--set {}", excerpt(&self.to_string(), 60));
        Node {
            place: Place::Flag(flag),
            value: Value::Text(self.value.clone()),
        }
    }
}

/// The value that replaces the file's own for this name. Of several, the last one counts.
pub fn overridden(overrides: &[Override], name: &str) -> Option<Node> {
    let last = overrides.iter().rfind(|change| change.name == name)?;
    Some(last.node())
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some((name, value)) = text.split_once('=') else {
            return Err("write NAME=VALUE, such as gamma=0.2".to_owned());
        };

        Ok(Self {
            name: name.trim().to_owned(),
            value: value.trim().to_owned(),
        })
    }
}

impl fmt::Display for Override {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.name, self.value)
    }
}
