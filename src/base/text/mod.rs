//! Everything that people read: languages, the catalogues of sentences, and number formats.

mod catalogue;
mod number;

use std::sync::Arc;

use jiff::civil::Date;
use serde::Serialize;

use super::bounds::Bounds;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Lang {
    /// English
    #[default]
    En,
    /// Bahasa Indonesia
    Id,
}

impl Lang {
    pub fn code(self) -> &'static str {
        match self {
            Self::En => "en",
            Self::Id => "id",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::En => Self::Id,
            Self::Id => Self::En,
        }
    }
}

/// A language, and whether the medium can show signs that a plain terminal may lack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Locale {
    pub lang: Lang,
    pub typeset: bool,
}

impl Locale {
    pub fn terminal(lang: Lang) -> Self {
        Self {
            lang,
            typeset: false,
        }
    }

    pub fn print(lang: Lang) -> Self {
        Self {
            lang,
            typeset: true,
        }
    }

    pub fn word(self, key: &'static str) -> String {
        catalogue::sentence(self.lang, key).to_owned()
    }

    /// `month` counts from 1.
    pub fn month(self, month: i8) -> &'static str {
        catalogue::sentence(self.lang, "word.months")
            .split(' ')
            .nth(month as usize - 1)
            .unwrap_or("")
    }

    pub fn date(self, date: Date) -> String {
        format!(
            "{} {} {}",
            date.day(),
            self.month(date.month()),
            date.year()
        )
    }

    /// "0.5 to 1".
    pub fn interval(self, ends: Bounds<String>) -> String {
        self.say(&Message {
            key: "word.interval",
            args: vec![("low", ends.lower.into()), ("high", ends.upper.into())],
        })
    }

    #[deprecated = "scaffolding: use interval"]
    pub fn old_interval(self, ends: [String; 2]) -> String {
        self.interval(Bounds::from_array(ends))
    }

    /// Fills a sentence's `{placeholders}` in one pass, so that arguments stay text.
    pub fn say(self, message: &Message) -> String {
        let mut rest = catalogue::sentence(self.lang, message.key);
        let mut out = String::new();
        while let Some((before, after)) = rest.split_once('{') {
            out.push_str(before);
            let found = message
                .args
                .iter()
                .find_map(|(name, arg)| Some((arg, after.strip_prefix(name)?.strip_prefix('}')?)));
            match found {
                Some((arg, tail)) => {
                    out.push_str(&self.arg(arg));
                    rest = tail;
                }
                None => {
                    out.push('{');
                    rest = after;
                }
            }
        }
        out + rest
    }

    fn arg(self, arg: &Arg) -> String {
        match arg {
            Arg::Text(text) => text.clone(),
            Arg::Label(label) => label.get(self.lang).to_owned(),
            Arg::Message(message) => self.say(message),
            Arg::Number(value) => self.number(*value),
            Arg::Count(value) => self.count(*value),
            Arg::Date(date) => self.date(*date),
        }
    }
}

/// A sentence of the catalogue with its arguments, not yet in any language.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub key: &'static str,
    pub args: Vec<(&'static str, Arg)>,
}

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
        $crate::base::text::Message { key: $key, args: vec![$((stringify!($name), $crate::base::text::Arg::from($value))),*] }
    };
}

/// A message in a locale's language.
macro_rules! say {
    ($locale:expr, $($message:tt)*) => {
        $locale.say(&$crate::base::text::msg!($($message)*))
    };
}

pub(crate) use {msg, say};

/// A user's own text, in one language or in both.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub en: String,
    pub id: String,
}

impl Label {
    pub fn same(text: &str) -> Self {
        Self {
            en: text.to_owned(),
            id: text.to_owned(),
        }
    }

    pub fn get(&self, lang: Lang) -> &str {
        match lang {
            Lang::En => &self.en,
            Lang::Id => &self.id,
        }
    }
}

/// One line of text with nothing in it that a terminal would obey or that reorders its neighbours.
pub fn inert(text: &str) -> String {
    let replace = |c: char| match c {
        '\n' | '\r' | '\t' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '?',
        c if c.is_control() => '?',
        c => c,
    };
    text.chars().map(replace).collect()
}

/// At most `limit` characters, with a mark where the rest was cut.
pub fn excerpt(text: &str, limit: usize) -> String {
    if text.chars().count() <= limit {
        return text.to_owned();
    }
    text.chars()
        .take(limit.saturating_sub(3))
        .chain("...".chars())
        .collect()
}

/// Names in a row, cut short when there are too many to read.
pub fn listing<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 14;
    let mut names: Vec<String> = names
        .into_iter()
        .take(SHOWN + 1)
        .map(|name| excerpt(name.as_ref(), 60))
        .collect();
    if let Some(surplus) = names.get_mut(SHOWN) {
        *surplus = "...".to_owned();
    }
    names.join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_argument_is_never_read_as_a_placeholder() {
        let text = say!(
            Locale::default(),
            "hint.did_you_mean",
            wrong = "{right}",
            right = "b"
        );
        assert_eq!(text, "{right}: did you mean b?");
    }

    #[test]
    fn escape_sequences_are_made_harmless() {
        assert_eq!(inert("a\x1b[31m\u{9b}b\nc"), "a?[31m?b c");
    }
}
