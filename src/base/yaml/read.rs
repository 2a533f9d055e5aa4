//! serde_yaml gives a scalar's own text only to a reader that asks for a string, and a position only
//! with an error. So a file is read for its shape, again for its text, and again for each position.

use std::{cell::Cell, collections::HashSet, fmt, sync::Arc};

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::{Entry, Node, Place, SIZE_LIMIT_MEGABYTES, Source, Value, commas};
use crate::base::{
    diagnostic::{Error, Location, Result},
    text::{Message, excerpt, msg},
};

const DEPTH_LIMIT: usize = 64;

/// A node before its text is checked and mended. Maps hold keys and values in turn.
pub(super) struct Raw {
    pub kind: Kind,
    pub children: Vec<Raw>,
    pub text: String,
    /// Where an unquoted scalar starts in the source.
    pub offset: Option<usize>,
    /// Its position among its siblings in the file.
    pub index: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Empty,
    Scalar,
    List,
    Map,
}

pub fn parse(source: &Arc<Source>) -> Result<Node> {
    if let Some(line) = line_of_runaway_brackets(&source.text) {
        return Err(Error::input(
            Location::line(&source.origin, line),
            msg!("error.too_deep", limit = DEPTH_LIMIT),
            msg!("hint.yaml_syntax"),
        ));
    }
    let limits = Limits {
        budget: Cell::new((SIZE_LIMIT_MEGABYTES << 20) as usize),
        breach: Cell::new(None),
    };
    let document = || serde_yaml::Deserializer::from_str(&source.text);
    let failed = |error: serde_yaml::Error| syntax_error(source, &error, limits.breach.take());
    let mut root = Shape {
        limits: &limits,
        depth: 0,
    }
    .deserialize(document())
    .map_err(failed)?;
    Fill {
        raw: &mut root,
        source: &source.text,
    }
    .deserialize(document())
    .map_err(failed)?;
    build(root, source, Vec::new())
}

/// The YAML scanner takes quadratic time in the depth of brackets, so absurd depths are caught first.
fn line_of_runaway_brackets(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let too_deep = |line: &str| {
        let (mut quote, mut previous) = (None, ' ');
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
            if depth > 4 * DEPTH_LIMIT {
                return true;
            }
            previous = c;
        }
        false
    };
    text.lines().position(too_deep).map(|index| index + 1)
}

fn location(source: &Source, error: &serde_yaml::Error) -> Location {
    let at = error.location();
    Location {
        file: source.origin.to_string(),
        line: Some(at.as_ref().map_or(1, serde_yaml::Location::line)),
        column: at.map(|at| at.column()),
    }
}

fn syntax_error(source: &Source, error: &serde_yaml::Error, breach: Option<Message>) -> Error {
    let mut location = location(source, error);
    let cause = error.to_string();
    if let Some(offset) = source
        .text
        .find(|c: char| c.is_control() && !"\n\t".contains(c))
        .filter(|_| cause.contains("control characters"))
    {
        location = Location::line(
            &source.origin,
            source.text[..offset].matches('\n').count() + 1,
        );
    }
    let line = source
        .text
        .lines()
        .nth(location.line.unwrap_or(1).saturating_sub(1))
        .unwrap_or("");
    let hint = if line.trim_start_matches(' ').starts_with('\t') {
        msg!("hint.tabs")
    } else {
        msg!("hint.yaml_syntax")
    };
    let repeats = cause.contains("repetition limit").then(expansion_message);
    Error::input(
        location,
        breach
            .or(repeats)
            .unwrap_or_else(|| msg!("error.not_yaml", cause = excerpt(&cause, 200))),
        hint,
    )
}

fn expansion_message() -> Message {
    msg!(
        "error.alias_expansion",
        limit = SIZE_LIMIT_MEGABYTES as usize
    )
}

fn build(raw: Raw, source: &Arc<Source>, path: Vec<usize>) -> Result<Node> {
    let below = |index: usize| [path.as_slice(), &[index]].concat();
    let child = |child: Raw| {
        let path = below(child.index);
        build(child, source, path)
    };
    let value = match raw.kind {
        Kind::Empty => Value::Empty,
        Kind::Scalar => Value::Text(raw.text),
        Kind::List => Value::List(
            commas::mend_list(raw.children, &source.text)
                .into_iter()
                .map(child)
                .collect::<Result<_>>()?,
        ),
        Kind::Map => {
            let mut seen = HashSet::new();
            let entry = |(key, value): (Raw, Raw)| {
                let key = child(key)?;
                let name = key.text()?.to_owned();
                if !seen.insert(name.clone()) {
                    return Err(key.place.error(
                        msg!("error.repeated_key", key = excerpt(&name, 40)),
                        msg!("hint.repeated"),
                    ));
                }
                Ok(Entry {
                    key: name,
                    place: key.place,
                    node: child(value)?,
                })
            };
            Value::Map(
                commas::mend_map(raw.children, &source.text)
                    .into_iter()
                    .map(entry)
                    .collect::<Result<_>>()?,
            )
        }
    };
    Ok(Node {
        place: Place::File {
            source: source.clone(),
            path,
        },
        value,
    })
}

struct Limits {
    /// Bytes that the document may still expand to.
    budget: Cell<usize>,
    breach: Cell<Option<Message>>,
}

#[derive(Clone, Copy)]
struct Shape<'a> {
    limits: &'a Limits,
    depth: usize,
}

impl Shape<'_> {
    fn refuse<T, E: de::Error>(self, message: Message) -> Result<T, E> {
        self.limits.breach.set(Some(message));
        Err(E::custom("limit"))
    }

    fn node<E: de::Error>(self, kind: Kind, size: usize) -> Result<Raw, E> {
        let Some(left) = self.limits.budget.get().checked_sub(size.max(1)) else {
            return self.refuse(expansion_message());
        };
        self.limits.budget.set(left);
        if self.depth >= DEPTH_LIMIT && matches!(kind, Kind::List | Kind::Map) {
            return self.refuse(msg!("error.too_deep", limit = DEPTH_LIMIT));
        }
        Ok(Raw {
            kind,
            children: Vec::new(),
            text: String::new(),
            offset: None,
            index: 0,
        })
    }

    fn deeper(self) -> Self {
        Self {
            depth: self.depth + 1,
            ..self
        }
    }
}

impl Raw {
    fn adopt(&mut self, child: Self) {
        self.children.push(Self {
            index: self.children.len(),
            ..child
        });
    }
}

impl<'de> DeserializeSeed<'de> for Shape<'_> {
    type Value = Raw;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Raw, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit_as_scalar {
    ($($method:ident: $type:ty),*) => {
        $(fn $method<E: de::Error>(self, _: $type) -> Result<Raw, E> {
            self.node(Kind::Scalar, 1)
        })*
    };
}

impl<'de> Visitor<'de> for Shape<'_> {
    type Value = Raw;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value without a ! tag")
    }

    visit_as_scalar!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Raw, E> {
        self.node(Kind::Scalar, text.len())
    }

    fn visit_unit<E: de::Error>(self) -> Result<Raw, E> {
        self.node(Kind::Empty, 1)
    }

    fn visit_none<E: de::Error>(self) -> Result<Raw, E> {
        self.visit_unit()
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Raw, A::Error> {
        let mut list = self.node(Kind::List, 1)?;
        while let Some(item) = items.next_element_seed(self.deeper())? {
            list.adopt(item);
        }
        Ok(list)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Raw, A::Error> {
        let mut map = self.node(Kind::Map, 1)?;
        while let Some((key, value)) = entries.next_entry_seed(self.deeper(), self.deeper())? {
            map.adopt(key);
            map.adopt(value);
        }
        Ok(map)
    }
}

struct Fill<'a> {
    raw: &'a mut Raw,
    source: &'a str,
}

impl<'de> DeserializeSeed<'de> for Fill<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.raw.kind {
            Kind::Empty => deserializer.deserialize_ignored_any(IgnoredAny).map(drop),
            Kind::Scalar => deserializer.deserialize_str(self),
            Kind::List | Kind::Map => deserializer.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for Fill<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the shape that was read before")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.raw.text = text.to_owned();
        Ok(())
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'de str) -> Result<(), E> {
        let offset = text
            .as_ptr()
            .addr()
            .checked_sub(self.source.as_ptr().addr());
        self.raw.offset = offset.filter(|offset| {
            self.source
                .get(..*offset)
                .is_some_and(|before| !before.ends_with(['"', '\'']))
        });
        self.visit_str(text)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        self.raw.children.iter_mut().try_for_each(|raw| {
            items
                .next_element_seed(Fill {
                    raw,
                    source: self.source,
                })
                .map(drop)
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        self.raw.children.iter_mut().try_for_each(|raw| {
            let (is_key, seed) = (
                raw.index % 2 == 0,
                Fill {
                    raw,
                    source: self.source,
                },
            );
            if is_key {
                entries.next_key_seed(seed).map(drop)
            } else {
                entries.next_value_seed(seed)
            }
        })
    }
}

pub(super) fn locate(source: &Source, path: &[usize]) -> Location {
    match FailAt(path).deserialize(serde_yaml::Deserializer::from_str(&source.text)) {
        Err(error) => location(source, &error),
        Ok(()) => Location::line(&source.origin, 1),
    }
}

/// Reads down a path and fails at its end. Scalars fail by serde's default.
struct FailAt<'a>(&'a [usize]);

impl<'de> DeserializeSeed<'de> for FailAt<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for FailAt<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("nothing")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let (index, rest) = self
            .0
            .split_first()
            .ok_or_else(|| de::Error::custom("here"))?;
        (0..*index).try_for_each(|_| items.next_element::<IgnoredAny>().map(drop))?;
        items.next_element_seed(FailAt(rest)).map(drop)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let (index, rest) = self
            .0
            .split_first()
            .ok_or_else(|| de::Error::custom("here"))?;
        (0..index / 2)
            .try_for_each(|_| entries.next_entry::<IgnoredAny, IgnoredAny>().map(drop))?;
        if index % 2 == 0 {
            return entries.next_key_seed(FailAt(rest)).map(drop);
        }
        entries.next_key::<IgnoredAny>()?;
        entries.next_value_seed(FailAt(rest))
    }
}
