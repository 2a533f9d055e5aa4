//! From a file's text to its tree, or to an error that says where the syntax fails.

use std::{collections::HashSet, sync::Arc};

use serde::de::DeserializeSeed;

use super::{
    Entry, Node, Place, Source, Value,
    commas::{self, RawEntry},
    fill::Fill,
    locate::location_of,
    node::QUOTED_LETTERS,
    raw::{Kind, Raw},
    shape::{DEPTH_LIMIT, Limits, Shape, expands_too_far, too_deep},
};
use crate::base::{
    diagnostic::{Error, Location, Result},
    text::{Message, excerpt, msg},
};

/// Brackets are counted without parsing, so the count may be too high, and gets this much room.
const RUNAWAY_DEPTH: usize = 4 * DEPTH_LIMIT;

/// YAML's key for taking over the entries of other maps.
const MERGE_KEY: &str = "<<";

/// How many letters of serde_yaml's own message an error quotes.
const CAUSE_LETTERS: usize = 200;

/// The tree of a file.
pub fn parse(source: &Arc<Source>) -> Result<Node> {
    if let Some(line) = line_of_runaway_brackets(&source.text) {
        let location = Location::line(&source.origin, line);
        return Err(Error::input(location, too_deep(), msg!("hint.yaml_syntax")));
    }

    let limits = Limits::new();
    let raw = read_raw(&source.text, &limits)
        .map_err(|error| syntax_error(source, &error, limits.breach.take()))?;
    build(raw, source, Vec::new())
}

/// Reads the shape, and then the text.
fn read_raw(text: &str, limits: &Limits) -> Result<Raw, serde_yaml::Error> {
    let document = || serde_yaml::Deserializer::from_str(text);
    let mut root = Shape::of_root(limits).deserialize(document())?;

    let fill = Fill {
        raw: &mut root,
        source: text,
    };
    fill.deserialize(document())?;
    Ok(root)
}

/// The YAML scanner takes quadratic time in the depth of brackets, so absurd depths are caught
/// first.
fn line_of_runaway_brackets(text: &str) -> Option<usize> {
    let mut depth = 0_usize;

    for (index, line) in text.lines().enumerate() {
        let mut quote = None;
        let mut previous = ' ';

        for c in line.chars() {
            match (quote, c) {
                (Some(open), _) if c == open => quote = None,
                (Some(_), _) => {}
                (None, '#') if previous == ' ' => break,
                (None, '"' | '\'') if " [{,".contains(previous) => quote = Some(c),
                (None, '[' | '{') => depth += 1,
                (None, ']' | '}') => depth = depth.saturating_sub(1),
                _ => {}
            }

            if depth > RUNAWAY_DEPTH {
                return Some(index + 1);
            }
            previous = c;
        }
    }
    None
}

/// Our words for serde_yaml's error. `breach` is the limit that stopped the reading, if one did.
fn syntax_error(source: &Source, error: &serde_yaml::Error, breach: Option<Message>) -> Error {
    let cause = error.to_string();

    // serde_yaml gives no line for a control character.
    let location = match line_of_control_character(&source.text) {
        Some(line) if cause.contains("control characters") => Location::line(&source.origin, line),
        _ => location_of(error, source),
    };

    let message = match breach {
        Some(breach) => breach,
        None if cause.contains("repetition limit") => expands_too_far(),
        None => msg!("error.not_yaml", cause = excerpt(&cause, CAUSE_LETTERS)),
    };

    let hint = if is_indented_by_tab(&source.text, location.line.unwrap_or(1)) {
        msg!("hint.tabs")
    } else if has_bare_subscripts(&source.text, &location) {
        msg!("hint.quote_brackets")
    } else {
        msg!("hint.yaml_syntax")
    };
    Error::input(location, message, hint)
}

fn line_of_control_character(text: &str) -> Option<usize> {
    let offset = text.find(|c: char| c.is_control() && !"\n\t".contains(c))?;
    Some(text[..offset].matches('\n').count() + 1)
}

/// Whether YAML stopped at the bracket of a name such as `S[a]`, as it does inside `{…}` or `[…]`.
fn has_bare_subscripts(text: &str, location: &Location) -> bool {
    let (Some(line), Some(column)) = (location.line, location.column) else {
        return false;
    };
    let line = text.lines().nth(line.saturating_sub(1)).unwrap_or("");
    let mut around = line.chars().skip(column.saturating_sub(2));

    let follows_name = around
        .next()
        .is_some_and(|c| c.is_alphanumeric() || c == '_');
    follows_name && around.next() == Some('[')
}

fn is_indented_by_tab(text: &str, line: usize) -> bool {
    let line = text.lines().nth(line.saturating_sub(1)).unwrap_or("");
    line.trim_start_matches(' ').starts_with('\t')
}

/// The finished node at `path`, with values that a comma tore apart put together again.
fn build(raw: Raw, source: &Arc<Source>, path: Vec<usize>) -> Result<Node> {
    let value = match raw.kind {
        Kind::Empty => Value::Empty,
        Kind::Scalar => Value::Text(raw.text),
        Kind::List => Value::List(build_items(raw.children, source, &path)?),
        Kind::Map => Value::Map(build_entries(raw.children, source, &path)?),
    };

    let place = Place::File {
        source: source.clone(),
        path,
    };
    Ok(Node { place, value })
}

fn build_child(child: Raw, source: &Arc<Source>, parent: &[usize]) -> Result<Node> {
    let path = [parent, &[child.index]].concat();
    build(child, source, path)
}

fn build_items(children: Vec<Raw>, source: &Arc<Source>, path: &[usize]) -> Result<Vec<Node>> {
    commas::mend_list(children, &source.text)
        .into_iter()
        .map(|item| build_child(item, source, path))
        .collect()
}

/// A key that stands twice is refused, since one of its values would be lost in silence.
fn build_entries(children: Vec<Raw>, source: &Arc<Source>, path: &[usize]) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    let mut seen = HashSet::new();

    for RawEntry { key, value } in commas::mend_map(children, &source.text) {
        let key = build_child(key, source, path)?;
        let name = key.text()?.to_owned();

        if !seen.insert(name.clone()) {
            let cause = msg!("error.repeated_key", key = excerpt(&name, QUOTED_LETTERS));
            return Err(key.place.error(cause, msg!("hint.repeated")));
        }

        entries.push(Entry {
            key: name,
            place: key.place,
            node: build_child(value, source, path)?,
        });
    }
    merged(entries)
}

/// Puts the entries of the maps under `<<` in its place. A map's own keys win over merged ones,
/// and those of an earlier map over a later one's.
fn merged(mut entries: Vec<Entry>) -> Result<Vec<Entry>> {
    let Some(mut at) = entries.iter().position(|entry| entry.key == MERGE_KEY) else {
        return Ok(entries);
    };

    let merge = entries.remove(at);
    let mut seen: HashSet<String> = entries.iter().map(|entry| entry.key.clone()).collect();
    for map in merge.node.items() {
        for entry in map.entries()? {
            if seen.insert(entry.key.clone()) {
                entries.insert(at, entry.clone());
                at += 1;
            }
        }
    }
    Ok(entries)
}
