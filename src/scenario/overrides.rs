//! Values that a user changes without editing the file, as with `--set gamma=0.2`.

use std::{fmt, str::FromStr};

use crate::base::{
    text::excerpt,
    yaml::{Node, Place, Value},
};

/// The name under which the end of the run can be changed.
pub const TIME_END: &str = "time.end";
/// The name under which the step of the output can be changed.
pub const TIME_STEP: &str = "time.step";

/// `NAME=VALUE`: a parameter, a compartment's initial value, `time.end` or `time.step`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Override {
    pub name: String,
    /// Text, which is read as if it stood in the file.
    pub value: String,
}

impl Override {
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
