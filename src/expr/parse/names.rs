//! Which words can be names.

use crate::expr::{Function, TimeUnit};

/// Whether the text has the shape of a name: letters, digits and `_`, with no digit first.
pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

/// Whether the word has a meaning of its own in expressions, so that no user may define it.
pub fn is_reserved(name: &str) -> bool {
    matches!(name, "t" | "pi")
        || TimeUnit::from_english(name).is_some()
        || Function::from_name(name).is_some_and(Function::is_reserved)
}

pub fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
