//! Who reads, and on what. `number` and `sentence` add the ways of writing.

use super::Lang;

/// A language, and the medium that shows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Locale {
    pub lang: Lang,
    medium: Medium,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Medium {
    #[default]
    Terminal,
    Page,
    Sheet,
}

impl Locale {
    /// For a terminal, whose font may have little more than ASCII.
    pub fn terminal(lang: Lang) -> Self {
        Self {
            lang,
            medium: Medium::Terminal,
        }
    }

    /// For a typeset page.
    pub fn print(lang: Lang) -> Self {
        Self {
            lang,
            medium: Medium::Page,
        }
    }

    /// For the cells of a spreadsheet, where numbers keep all their digits.
    pub fn sheet(lang: Lang) -> Self {
        Self {
            lang,
            medium: Medium::Sheet,
        }
    }

    /// Whether numbers are written without rounding.
    pub fn is_exact(self) -> bool {
        self.medium == Medium::Sheet
    }

    /// Whether signs such as − and ×10⁵ can be shown.
    pub fn is_typeset(self) -> bool {
        self.medium == Medium::Page
    }
}
