//! YAML as a tree that keeps each scalar's own text and can tell where a node stands.
//! serde_yaml is archived upstream, so only this module uses it.

mod commas;
mod read;
mod write;

use std::sync::Arc;

pub use read::parse;
pub use write::Draft;

use crate::base::{
    diagnostic::{Diagnostic, Error, Location, Result, suggest},
    files::{Origin, decode},
    text::{Label, Message, excerpt, msg},
};

const SIZE_LIMIT_MEGABYTES: u64 = 1;
pub const EXTENSIONS: [&str; 2] = ["yaml", "yml"];

#[derive(Debug, PartialEq)]
pub struct Source {
    pub origin: Origin,
    pub text: String,
}

impl Source {
    pub fn read(origin: &Origin) -> Result<Arc<Self>> {
        let (text, _) = decode(&origin.read(SIZE_LIMIT_MEGABYTES)?);
        // Text pasted from a web page or a word processor brings no-break spaces, and Markdown its fences.
        let lines: Vec<&str> = text
            .split('\n')
            .map(|line| if line.starts_with("```") { "" } else { line })
            .collect();
        Ok(Arc::new(Self {
            origin: origin.clone(),
            text: lines.join("\n").replace('\u{a0}', " "),
        }))
    }
}

/// Where a piece of input came from. The line is worked out only when an error needs it.
#[derive(Clone, Debug)]
pub enum Place {
    /// `path` counts children from the root; in a map, keys and values both count.
    File {
        source: Arc<Source>,
        path: Vec<usize>,
    },
    Flag(String),
}

impl Place {
    pub fn location(&self) -> Location {
        match self {
            Self::File { source, path } => read::locate(source, path),
            Self::Flag(flag) => Location::file(flag),
        }
    }

    pub fn error(&self, message: Message, hint: Message) -> Error {
        Error::input(self.location(), message, hint)
    }

    pub fn warning(&self, message: Message) -> Diagnostic {
        Diagnostic {
            location: self.location(),
            message,
            hint: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub place: Place,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    Empty,
    Text(String),
    List(Vec<Node>),
    Map(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: String,
    pub place: Place,
    pub node: Node,
}

impl Node {
    fn mismatch(&self, expected: &'static str) -> Error {
        let found = match &self.value {
            Value::Empty => msg!("yaml.nothing"),
            Value::Text(text) => msg!("yaml.quoted", text = excerpt(text, 40)),
            Value::List(_) => msg!("yaml.list"),
            Value::Map(_) => msg!("yaml.map"),
        };
        self.place.error(
            msg!("error.expected", expected = msg!(expected), found = found),
            msg!("hint.yaml_shape"),
        )
    }

    pub fn is_map(&self) -> bool {
        matches!(self.value, Value::Map(_))
    }

    pub fn text(&self) -> Result<&str> {
        match &self.value {
            Value::Text(text) => Ok(text.trim()),
            _ => Err(self.mismatch("yaml.value")),
        }
    }

    pub fn boolean(&self) -> Result<bool> {
        match self.text()?.to_lowercase().as_str() {
            "true" | "yes" | "ya" => Ok(true),
            "false" | "no" | "tidak" => Ok(false),
            _ => Err(self.mismatch("yaml.boolean")),
        }
    }

    /// A list's items; a lone value counts as a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::Empty => &[],
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn entries(&self) -> Result<&[Entry]> {
        match &self.value {
            Value::Empty => Ok(&[]),
            Value::Map(entries) => Ok(entries),
            _ => Err(self.mismatch("yaml.map")),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        let Value::Map(entries) = &self.value else {
            return None;
        };
        entries
            .iter()
            .find(|entry| entry.key == key)
            .map(|entry| &entry.node)
            .filter(|node| !matches!(node.value, Value::Empty))
    }

    pub fn require(&self, key: &str) -> Result<&Node> {
        self.get(key).ok_or_else(|| {
            self.place.error(
                msg!("error.missing_key", key = key),
                msg!("hint.missing_key", key = key),
            )
        })
    }

    pub fn optional<'a, T>(
        &'a self,
        key: &str,
        read: impl FnOnce(&'a Node) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub fn items_of(&self, key: &str) -> &[Node] {
        self.get(key).map_or(&[], Node::items)
    }

    pub fn entries_of(&self, key: &str) -> Result<&[Entry]> {
        self.get(key).map_or(Ok(&[]), Node::entries)
    }

    /// Checks that this is a map with no other keys than these.
    pub fn only(&self, keys: &[&str]) -> Result<()> {
        let Some(stray) = self
            .entries()?
            .iter()
            .find(|entry| !keys.contains(&entry.key.as_str()))
        else {
            return Ok(());
        };
        let hint = if matches!(stray.node.value, Value::Empty) && stray.key.contains(' ') {
            msg!("hint.quote_commas")
        } else {
            suggest(&stray.key, keys.iter().copied())
        };
        Err(stray.place.error(
            msg!("error.unknown_key", key = excerpt(&stray.key, 40)),
            hint,
        ))
    }

    /// Text, or `{en: …, id: …}` where either may stand in for the other.
    pub fn label(&self) -> Result<Label> {
        if !self.is_map() {
            return Ok(Label::same(self.text()?));
        }
        self.only(&["en", "id"])?;
        let either = |first, second| {
            self.get(first)
                .map_or_else(|| self.require(second), Ok)?
                .text()
                .map(str::to_owned)
        };
        Ok(Label {
            en: either("en", "id")?,
            id: either("id", "en")?,
        })
    }

    /// Refuses a file written for a later version of its format, before its new keys confuse the reader.
    pub fn check_format(&self, supported: u32) -> Result<()> {
        let Some(node) = self.get("format") else {
            return Ok(());
        };
        let text = excerpt(node.text()?, 20);
        match text.parse::<f64>() {
            Ok(version) if version > f64::from(supported) => Err(node.place.error(
                msg!(
                    "error.newer_format",
                    version = text,
                    supported = supported as usize
                ),
                msg!("hint.upgrade"),
            )),
            Ok(version) if version >= 1.0 && version.fract() == 0.0 => Ok(()),
            _ => Err(node.place.error(
                msg!("error.format", version = text),
                msg!("hint.format", supported = supported as usize),
            )),
        }
    }
}
