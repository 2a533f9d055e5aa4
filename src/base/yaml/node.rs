//! The tree of a YAML file, and ways to ask it for values that fail with a clear error.

use super::Place;
use crate::base::{
    diagnostic::{Error, Result, suggest},
    text::{Label, Message, excerpt, msg},
};

/// How many letters of a key or a value an error quotes.
pub(super) const QUOTED_LETTERS: usize = 40;

/// The same for a format's version, which should be one digit.
const VERSION_LETTERS: usize = 20;

/// A value and its place.
#[derive(Clone, Debug)]
pub struct Node {
    pub place: Place,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    Empty,
    /// Any scalar, as it was typed. Its reader decides whether it is a number.
    Text(String),
    List(Vec<Node>),
    Map(Vec<Entry>),
}

/// One `key: value` of a map.
#[derive(Clone, Debug)]
pub struct Entry {
    pub key: String,
    /// Where the key stands.
    pub place: Place,
    pub node: Node,
}

impl Node {
    pub fn is_map(&self) -> bool {
        matches!(self.value, Value::Map(_))
    }

    fn is_empty(&self) -> bool {
        matches!(self.value, Value::Empty)
    }

    /// A scalar's text, without spaces around it.
    pub fn text(&self) -> Result<&str> {
        match &self.value {
            Value::Text(text) => Ok(text.trim()),
            _ => Err(self.mismatch(msg!("yaml.value"))),
        }
    }

    /// Yes or no, in either language.
    pub fn boolean(&self) -> Result<bool> {
        match self.text()?.to_lowercase().as_str() {
            "true" | "yes" | "ya" => Ok(true),
            "false" | "no" | "tidak" => Ok(false),
            _ => Err(self.mismatch(msg!("yaml.boolean"))),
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

    /// A map's entries, in the order of the file.
    pub fn entries(&self) -> Result<&[Entry]> {
        match &self.value {
            Value::Empty => Ok(&[]),
            Value::Map(entries) => Ok(entries),
            _ => Err(self.mismatch(msg!("yaml.map"))),
        }
    }

    /// The value under a key. A key with nothing after it counts as absent.
    pub fn get(&self, key: &str) -> Option<&Node> {
        let Value::Map(entries) = &self.value else {
            return None;
        };

        let entry = entries.iter().find(|entry| entry.key == key)?;
        (!entry.node.is_empty()).then_some(&entry.node)
    }

    /// The value under a key that must be there.
    pub fn require(&self, key: &str) -> Result<&Node> {
        self.get(key).ok_or_else(|| {
            self.place.error(
                msg!("error.missing_key", key = key),
                msg!("hint.missing_key", key = key),
            )
        })
    }

    /// Reads the value under a key, if there is one.
    pub fn optional<'a, T>(
        &'a self,
        key: &str,
        read: impl FnOnce(&'a Node) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// The items under a key, or none.
    pub fn items_of(&self, key: &str) -> &[Node] {
        self.get(key).map_or(&[], Node::items)
    }

    /// The entries under a key, or none.
    pub fn entries_of(&self, key: &str) -> Result<&[Entry]> {
        self.get(key).map_or(Ok(&[]), Node::entries)
    }

    /// Checks that this is a map with no other keys than these.
    pub fn only(&self, keys: &[&str]) -> Result<()> {
        let is_stray = |entry: &&Entry| !keys.contains(&entry.key.as_str());
        let Some(stray) = self.entries()?.iter().find(is_stray) else {
            return Ok(());
        };

        // In `{label: bites, a day}` the comma has made a key of the sentence's end.
        let hint = if stray.node.is_empty() && stray.key.contains(' ') {
            msg!("hint.quote_commas")
        } else {
            suggest(&stray.key, keys.iter().copied())
        };

        let key = excerpt(&stray.key, QUOTED_LETTERS);
        Err(stray
            .place
            .error(msg!("error.unknown_key", key = key), hint))
    }

    /// Text, or `{en: …, id: …}` where either may stand in for the other.
    pub fn label(&self) -> Result<Label> {
        if !self.is_map() {
            return Ok(Label::same(self.text()?));
        }

        self.only(&["en", "id"])?;
        Ok(Label {
            en: self.text_of_either("en", "id")?,
            id: self.text_of_either("id", "en")?,
        })
    }

    fn text_of_either(&self, preferred: &str, other: &str) -> Result<String> {
        let node = match self.get(preferred) {
            Some(node) => node,
            None => self.require(other)?,
        };
        Ok(node.text()?.to_owned())
    }

    /// Refuses a file written for a later version of its format, before its new keys confuse the
    /// reader.
    pub fn check_format(&self, supported: u32) -> Result<()> {
        let Some(node) = self.get("format") else {
            return Ok(());
        };
        let text = excerpt(node.text()?, VERSION_LETTERS);
        let newest = supported as usize;

        match text.parse::<f64>() {
            Ok(version) if version > f64::from(supported) => {
                let cause = msg!("error.newer_format", version = text, supported = newest);
                Err(node.place.error(cause, msg!("hint.upgrade")))
            }
            Ok(version) if version >= 1.0 && version.fract() == 0.0 => Ok(()),
            _ => {
                let cause = msg!("error.format", version = text);
                Err(node
                    .place
                    .error(cause, msg!("hint.format", supported = newest)))
            }
        }
    }

    /// The error for a node of another kind than was expected.
    fn mismatch(&self, expected: Message) -> Error {
        let found = match &self.value {
            Value::Empty => msg!("yaml.nothing"),
            Value::Text(text) => msg!("yaml.quoted", text = excerpt(text, QUOTED_LETTERS)),
            Value::List(_) => msg!("yaml.list"),
            Value::Map(_) => msg!("yaml.map"),
        };

        let cause = msg!("error.expected", expected = expected, found = found);
        self.place.error(cause, msg!("hint.yaml_shape"))
    }
}
