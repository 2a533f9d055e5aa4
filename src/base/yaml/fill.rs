//! The second reading: each scalar's text as it was typed, so that `1.50` stays `1.50`.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::raw::{Kind, Raw, is_key};

/// Gives a node of known shape, and all below it, their text.
pub(super) struct Fill<'a> {
    pub raw: &'a mut Raw,
    /// The whole file.
    pub source: &'a str,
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
        self.raw.offset = unquoted_offset(text, self.source);
        self.visit_str(text)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let source = self.source;
        for raw in &mut self.raw.children {
            items.next_element_seed(Fill { raw, source })?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let source = self.source;
        for raw in &mut self.raw.children {
            if is_key(raw.index) {
                entries.next_key_seed(Fill { raw, source })?;
            } else {
                entries.next_value_seed(Fill { raw, source })?;
            }
        }
        Ok(())
    }
}

/// Where a scalar starts, unless it is in quotes. Its text is a slice of the source, so its address
/// tells.
fn unquoted_offset(text: &str, source: &str) -> Option<usize> {
    let offset = text.as_ptr().addr().checked_sub(source.as_ptr().addr())?;
    let is_quoted = source.get(..offset)?.ends_with(['"', '\'']);
    (!is_quoted).then_some(offset)
}
