//! A place's code, apart from how it is written.

use super::spellings::Kind;

/// A code has fewer letters than this.
const FEWEST_LETTERS_OF_NAME: usize = 3;

/// The digits of a code, with any letters: `32.04` and `ID3204` are both `3204`.
///
/// It does not tell its system. BPS and Kemendagri give many a code to different places.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Code(String);

impl Code {
    /// `None` for a text that is no code.
    pub fn new(text: &str) -> Option<Self> {
        let text = text.trim().to_uppercase();
        let text = text
            .strip_prefix("IDN")
            .or(text.strip_prefix("ID"))
            .unwrap_or(&text);

        let has_digit = text.contains(|letter: char| letter.is_ascii_digit());
        if !has_digit || text.matches(char::is_alphabetic).count() >= FEWEST_LETTERS_OF_NAME {
            return None;
        }

        // A spreadsheet writes 3204 as 3204.0, and 32.10 as 32.1.
        let text = text.strip_suffix(".0").unwrap_or(text);
        let mut code: String = text.chars().filter(|own| own.is_alphanumeric()).collect();
        if text.len() == "32.1".len() && text.find('.') == Some(2) {
            code.push('0');
        }

        // BPS writes province 32 as 3200.
        if code.len() == "3200".len() && code.ends_with("00") {
            code.truncate(2);
        }
        Some(Self(code))
    }

    /// Whether it has the form of a district's code. Both systems number cities from 71.
    pub fn kind(&self) -> Option<Kind> {
        let number: u16 = self.0.parse().ok().filter(|_| self.0.len() == 4)?;
        match number % 100 {
            71..=79 => Some(Kind::City),
            _ => Some(Kind::Regency),
        }
    }

    /// The province of a district's code.
    pub fn province(&self) -> Option<&str> {
        self.kind().map(|_| &self.0[..2])
    }
}

/// Whether a code is written as only Kemendagri does, with a point after the province.
pub fn is_dotted(text: &str) -> bool {
    text.trim().find('.') == Some(2) && !text.ends_with(".0")
}
