//! A document being edited, and its text.

use indexmap::IndexMap;

use super::{Node, Value};

/// Lists and maps that fit in this many columns stand on one line.
const LINE_WIDTH: usize = 100;

/// More numbers than this, such as a fit's draws, are set in rows and not one to a line.
const MOST_LISTED_NUMBERS: usize = 20;
const NUMBERS_PER_ROW: usize = 8;

/// The spaces that each level of nesting adds.
const INDENT: usize = 2;

/// A tree that can be changed, and has no places.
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
            Value::Map(entries) => {
                let drafts = entries
                    .iter()
                    .map(|entry| (entry.key.clone(), Self::from(&entry.node)));
                Self::Map(drafts.collect())
            }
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

    /// Makes this a scalar.
    pub fn set(&mut self, text: impl ToString) {
        *self = Self::Text(text.to_string());
    }

    /// Takes a key out of a map. The others keep their order.
    pub fn remove(&mut self, key: &str) {
        if let Self::Map(entries) = self {
            entries.shift_remove(key);
        }
    }

    /// The keys of the map under `key`, in their order.
    pub fn keys_of(&self, key: &str) -> impl Iterator<Item = String> {
        let inner = match self {
            Self::Map(entries) => entries.get(key),
            _ => None,
        };
        let keys = match inner {
            Some(Self::Map(entries)) => entries.keys().cloned().collect(),
            _ => Vec::new(),
        };
        keys.into_iter()
    }

    /// The document as a file holds it.
    pub fn text(&self) -> String {
        format!("{}\n", self.block(0).trim_start())
    }

    /// The text that follows a key's colon or an item's dash.
    fn block(&self, indent: usize) -> String {
        let inline = self.inline();
        let fits = indent + inline.len() <= LINE_WIDTH;
        let is_root = indent == 0;

        match self {
            Self::List(items) if are_many_numbers(items) => rows_of_numbers(items, indent),
            Self::List(items) if !fits => item_lines(items, indent),
            Self::Map(entries) if is_root || !fits => entry_lines(entries, indent),
            _ => format!(" {inline}"),
        }
    }

    /// The text on one line, in brackets.
    fn inline(&self) -> String {
        match self {
            Self::Empty => "null".to_owned(),
            Self::Text(text) => scalar(text),
            Self::List(items) => format!("[{}]", inline_items(items)),
            Self::Map(entries) => {
                let entries: Vec<String> = entries
                    .iter()
                    .map(|(key, value)| format!("{}: {}", scalar(key), value.inline()))
                    .collect();
                format!("{{{}}}", entries.join(", "))
            }
        }
    }
}

fn inline_items(items: &[Draft]) -> String {
    let items: Vec<String> = items.iter().map(Draft::inline).collect();
    items.join(", ")
}

fn are_many_numbers(items: &[Draft]) -> bool {
    let is_number = |item: &Draft| item.inline().parse::<f64>().is_ok();
    items.len() > MOST_LISTED_NUMBERS && items.iter().all(is_number)
}

fn rows_of_numbers(items: &[Draft], indent: usize) -> String {
    let rows: Vec<String> = items.chunks(NUMBERS_PER_ROW).map(inline_items).collect();
    let between = format!(",{}", new_line(indent));
    format!(" [{}]", rows.join(&between))
}

fn item_lines(items: &[Draft], indent: usize) -> String {
    let mut text = String::new();
    for item in items {
        let item = item.block(indent + INDENT);
        text += &format!("{}- {}", new_line(indent), item.trim_start());
    }
    text
}

fn entry_lines(entries: &IndexMap<String, Draft>, indent: usize) -> String {
    let mut text = String::new();
    for (key, value) in entries {
        let value = value.block(indent + INDENT);
        text += &format!("{}{}:{value}", new_line(indent), scalar(key));
    }
    text
}

fn new_line(indent: usize) -> String {
    format!("\n{}", " ".repeat(indent))
}

/// Quotes whatever YAML might read as more than text.
fn scalar(text: &str) -> String {
    if is_plain(text) {
        text.to_owned()
    } else {
        quoted(text)
    }
}

/// Whether the text is a name, a number or a formula, which reads back the same without quotes.
fn is_plain(text: &str) -> bool {
    let is_negative_number = text.starts_with('-') && text.parse::<f64>().is_ok();
    let starts_well =
        is_negative_number || text.starts_with(|c: char| c.is_alphanumeric() || c == '(');
    let has_safe_signs = text
        .chars()
        .all(|c| c.is_alphanumeric() || " _.+-*/^()".contains(c));

    // An open bracket would draw in the next value: see `commas`.
    let is_balanced = text.matches('(').count() == text.matches(')').count();

    starts_well
        && has_safe_signs
        && is_balanced
        && !text.ends_with(' ')
        && !text.eq_ignore_ascii_case("null")
}

/// A JSON string is a YAML string, once the characters that only YAML minds are escaped too.
fn quoted(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();

    let mut quoted = String::new();
    for c in json.chars() {
        if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') {
            quoted += &format!("\\u{:04x}", c as u32);
        } else {
            quoted.push(c);
        }
    }
    quoted
}
