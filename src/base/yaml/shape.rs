//! The first reading: which nodes are lists, maps and scalars. It also keeps the limits.

use std::{cell::Cell, fmt};

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{
    raw::{Kind, Raw},
    source::SIZE_LIMIT_MEGABYTES,
};
use crate::base::text::{Message, msg};

/// How deep lists and maps may nest. Readers recurse, and must not run out of stack.
pub(super) const DEPTH_LIMIT: usize = 64;

/// What a document may still use. With aliases, a small file can stand for a huge tree.
pub(super) struct Limits {
    /// Bytes that the document may still expand to.
    budget: Cell<usize>,
    /// The limit that was passed. serde's errors can carry only text, so it waits here.
    pub breach: Cell<Option<Message>>,
}

impl Limits {
    pub fn new() -> Self {
        Self {
            budget: Cell::new((SIZE_LIMIT_MEGABYTES << 20) as usize),
            breach: Cell::new(None),
        }
    }
}

pub(super) fn too_deep() -> Message {
    msg!("error.too_deep", limit = DEPTH_LIMIT)
}

pub(super) fn expands_too_far() -> Message {
    msg!(
        "error.alias_expansion",
        limit = SIZE_LIMIT_MEGABYTES as usize
    )
}

/// Reads one node and all below it, without their text.
#[derive(Clone, Copy)]
pub(super) struct Shape<'a> {
    limits: &'a Limits,
    depth: usize,
}

impl<'a> Shape<'a> {
    pub fn of_root(limits: &'a Limits) -> Self {
        Self { limits, depth: 0 }
    }

    fn deeper(self) -> Self {
        Self {
            depth: self.depth + 1,
            ..self
        }
    }

    /// A node of `size` bytes, if the limits allow it.
    fn node<E: de::Error>(self, kind: Kind, size: usize) -> Result<Raw, E> {
        let Some(left) = self.limits.budget.get().checked_sub(size.max(1)) else {
            return self.refuse(expands_too_far());
        };
        self.limits.budget.set(left);

        if self.depth >= DEPTH_LIMIT && matches!(kind, Kind::List | Kind::Map) {
            return self.refuse(too_deep());
        }
        Ok(Raw::new(kind))
    }

    fn refuse<E: de::Error>(self, message: Message) -> Result<Raw, E> {
        self.limits.breach.set(Some(message));
        Err(E::custom("limit"))
    }
}

impl<'de> DeserializeSeed<'de> for Shape<'_> {
    type Value = Raw;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Raw, D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// Whatever serde_yaml takes a scalar for, it is only a scalar here.
macro_rules! visit_as_scalar {
    ($($method:ident: $type:ty,)*) => {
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

    visit_as_scalar! {
        visit_bool: bool,
        visit_i64: i64,
        visit_u64: u64,
        visit_i128: i128,
        visit_u128: u128,
        visit_f64: f64,
    }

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
