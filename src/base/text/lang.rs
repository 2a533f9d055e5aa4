//! The two languages, and users' own text in them.

use serde::Serialize;

/// A language of the program's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Lang {
    /// English.
    #[default]
    En,
    /// Bahasa Indonesia.
    Id,
}

impl Lang {
    /// The ISO 639-1 code.
    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::En => "en",
            Self::Id => "id",
        }
    }

    /// The language that this one is not.
    pub(crate) fn other(self) -> Self {
        match self {
            Self::En => Self::Id,
            Self::Id => Self::En,
        }
    }
}

/// A user's own text, in one language or in both.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub en: String,
    pub id: String,
}

impl Label {
    /// One text that serves for both languages.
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
