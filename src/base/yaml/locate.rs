//! A node's line and column. serde_yaml tells them only in an error, so one is provoked.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::{Source, raw::is_key};
use crate::base::diagnostic::Location;

/// Where the node at the end of a path stands.
pub(super) fn locate(source: &Source, path: &[usize]) -> Location {
    let document = serde_yaml::Deserializer::from_str(&source.text);
    match FailAt(path).deserialize(document) {
        Err(error) => location_of(&error, source),
        Ok(()) => Location::line(&source.origin, 1),
    }
}

/// Where serde_yaml stopped, or else the first line.
pub(super) fn location_of(error: &serde_yaml::Error, source: &Source) -> Location {
    match error.location() {
        Some(at) => Location {
            column: Some(at.column()),
            ..Location::line(&source.origin, at.line())
        },
        None => Location::line(&source.origin, 1),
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
        let Some((&index, rest)) = self.0.split_first() else {
            return Err(de::Error::custom("here"));
        };

        for _ in 0..index {
            items.next_element::<IgnoredAny>()?;
        }
        items.next_element_seed(FailAt(rest)).map(drop)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let Some((&index, rest)) = self.0.split_first() else {
            return Err(de::Error::custom("here"));
        };

        for _ in 0..index / 2 {
            entries.next_entry::<IgnoredAny, IgnoredAny>()?;
        }

        if is_key(index) {
            entries.next_key_seed(FailAt(rest)).map(drop)
        } else {
            entries.next_key::<IgnoredAny>()?;
            entries.next_value_seed(FailAt(rest))
        }
    }
}
