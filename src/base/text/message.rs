//! Sentences that are not yet in any language.

use std::sync::Arc;

use jiff::civil::Date;

use super::Label;

/// A sentence of the catalogue with its arguments. `msg!` makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    /// The sentence's key in the catalogues.
    pub key: &'static str,
    /// The value of each `{placeholder}`, by name.
    pub args: Vec<(&'static str, Arg)>,
}

/// A placeholder's value. Each kind is written as the language writes it.
#[derive(Clone, Debug, PartialEq)]
pub enum Arg {
    Text(String),
    Label(Label),
    Message(Message),
    Number(f64),
    /// A number of people, cases or things.
    Count(f64),
    Date(Date),
}

/// Lets `msg!` take a value of each of these types as it is.
macro_rules! arg_from {
    ($($type:ty => $make:expr),* $(,)?) => {
        $(impl From<$type> for Arg {
            fn from(value: $type) -> Self {
                $make(value)
            }
        })*
    };
}

arg_from! {
    String => Arg::Text,
    &str => |text: &str| Arg::Text(text.to_owned()),
    &String => |text: &String| Arg::Text(text.clone()),
    &Arc<str> => |text: &Arc<str>| Arg::Text(text.to_string()),
    &Label => |label: &Label| Arg::Label(label.clone()),
    Message => Arg::Message,
    f64 => Arg::Number,
    Date => Arg::Date,
    usize => |count: usize| Arg::Count(count as f64),
}

/// A [`Message`]: the catalogue's key, then `placeholder = value` pairs.
macro_rules! msg {
    ($key:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::base::text::Message {
            key: $key,
            args: vec![$((stringify!($name), $crate::base::text::Arg::from($value))),*],
        }
    };
}

/// A message in a locale's language: the locale, then what `msg!` takes.
macro_rules! say {
    ($locale:expr, $($message:tt)*) => {
        $locale.say(&$crate::base::text::msg!($($message)*))
    };
}

pub(crate) use {msg, say};
