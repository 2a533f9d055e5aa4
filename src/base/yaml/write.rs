//! A document being edited, and its text.

use indexmap::IndexMap;

use super::{Node, Value};

/// Lists and maps that fit in this many columns stand on one line.
const LINE_WIDTH: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub enum Draft {
    Empty,
    Text(String),
    List(Vec<Draft>),
    Map(IndexMap<String, Draft>),
}

impl From<&Node> for Draft {
    fn from(node: &Node) -> Self {
        match &node.value {
            Value::Empty => Self::Empty,
            Value::Text(text) => Self::Text(text.clone()),
            Value::List(items) => Self::List(items.iter().map(Self::from).collect()),
            Value::Map(entries) => Self::Map(
                entries
                    .iter()
                    .map(|entry| (entry.key.clone(), Self::from(&entry.node)))
                    .collect(),
            ),
        }
    }
}

impl Draft {
    /// The value under `key`, made if need be. Anything but a map becomes an empty map first.
    pub fn at(&mut self, key: &str) -> &mut Self {
        match self {
            Self::Map(entries) => entries.entry(key.to_owned()).or_insert(Self::Empty),
            other => {
                *other = Self::Map(IndexMap::new());
                other.at(key)
            }
        }
    }

    pub fn set(&mut self, text: impl ToString) {
        *self = Self::Text(text.to_string());
    }

    pub fn remove(&mut self, key: &str) {
        if let Self::Map(entries) = self {
            entries.shift_remove(key);
        }
    }

    pub fn text(&self) -> String {
        format!("{}\n", self.block(0).trim_start())
    }

    fn inline(&self) -> String {
        match self {
            Self::Empty => "null".to_owned(),
            Self::Text(text) => scalar(text),
            Self::List(items) => format!(
                "[{}]",
                items
                    .iter()
                    .map(Self::inline)
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
            Self::Map(entries) => format!(
                "{{{}}}",
                entries
                    .iter()
                    .map(|(key, value)| format!("{}: {}", scalar(key), value.inline()))
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
        }
    }

    /// The text that follows a key's colon or an item's dash.
    fn block(&self, indent: usize) -> String {
        let (inline, margin) = (self.inline(), " ".repeat(indent));
        match self {
            Self::List(items)
                if items.len() > 20
                    && items
                        .iter()
                        .all(|item| item.inline().parse::<f64>().is_ok()) =>
            {
                let lines = items
                    .chunks(8)
                    .map(|line| line.iter().map(Self::inline).collect::<Vec<_>>().join(", "));
                format!(
                    " [{}]",
                    lines.collect::<Vec<_>>().join(&format!(",\n{margin}"))
                )
            }
            Self::List(items) if indent + inline.len() > LINE_WIDTH => items
                .iter()
                .map(|item| format!("\n{margin}- {}", item.block(indent + 2).trim_start()))
                .collect(),
            Self::Map(entries) if indent == 0 || indent + inline.len() > LINE_WIDTH => entries
                .iter()
                .map(|(key, value)| {
                    format!("\n{margin}{}:{}", scalar(key), value.block(indent + 2))
                })
                .collect(),
            _ => format!(" {inline}"),
        }
    }
}

/// Quotes whatever YAML might read as more than text. A JSON string is a YAML string.
fn scalar(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| {
        c.is_alphanumeric() || c == '(' || (c == '-' && text.parse::<f64>().is_ok())
    }) && !text.ends_with(' ')
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || " _.+-*/^()".contains(c))
        && text.matches('(').count() == text.matches(')').count()
        && !text.eq_ignore_ascii_case("null");
    if is_plain {
        return text.to_owned();
    }
    let escape = |c: char| {
        if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') {
            format!("\\u{:04x}", c as u32)
        } else {
            c.to_string()
        }
    };
    serde_json::Value::from(text)
        .to_string()
        .chars()
        .map(escape)
        .collect()
}
