//! What the text of a cell is: a number, a mark for a missing one, or words.

use crate::expr::numeral::{self, Numeral};

/// What people and programs write where they have no number.
const MISSING_MARKS: [&str; 19] = [
    "-",
    "–",
    "—",
    "--",
    "na",
    "n/a",
    "n.a.",
    "#n/a",
    "nan",
    "null",
    "none",
    "?",
    ".",
    "..",
    "...",
    "…",
    "tad",
    "tidak ada data",
    "no data",
];

/// The words with which a report says that there were none.
const ZERO_MARKS: [&str; 2] = ["nihil", "nil"];

/// The marks other than a point or a comma that may set thousands apart.
const SPACERS: [char; 2] = [' ', '\''];

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// Nothing, or only white space.
    Empty,
    /// A mark such as `-` or `NA`.
    Missing,
    /// A finite number that can be read in only one way.
    Number(f64),
    /// `1.234` or `1,234`: thousands in a column of counts, unless the column has decimals.
    Grouped { thousands: f64, decimal: f64 },
    /// Anything else, which includes dates.
    Text,
}

impl Value {
    /// Reads a text that is not empty.
    pub(super) fn of(text: &str) -> Self {
        let is_among = |marks: &[&str]| marks.iter().any(|mark| text.eq_ignore_ascii_case(mark));
        if is_among(&MISSING_MARKS) {
            return Self::Missing;
        }
        if is_among(&ZERO_MARKS) {
            return Self::Number(0.0);
        }

        match text.strip_prefix(['-', '−']) {
            Some(digits) => Self::of_digits(digits, -1.0),
            // Spreadsheets mark a number that is kept as text with an apostrophe.
            None => Self::of_digits(text.trim_start_matches('\''), 1.0),
        }
    }

    /// Reads what follows the sign.
    fn of_digits(digits: &str, sign: f64) -> Self {
        let digits = if has_spaced_thousands(digits) {
            &digits.replace(SPACERS, "")
        } else {
            digits
        };

        match numeral::read(digits) {
            Some(Numeral::Plain(number)) if number.is_finite() => Self::Number(sign * number),
            Some(Numeral::Ambiguous {
                as_decimal,
                as_thousands,
                ..
            }) => Self::Grouped {
                thousands: sign * as_thousands,
                decimal: sign * as_decimal,
            },
            // R writes 100000 as 1e+05.
            _ => match digits.parse::<f64>() {
                Ok(number) if number.is_finite() => Self::Number(sign * number),
                _ => Self::Text,
            },
        }
    }

    /// The number, if there is one. A mark that is in doubt is taken to set thousands apart.
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Grouped { thousands, .. } => Some(thousands),
            Self::Empty | Self::Missing | Self::Text => None,
        }
    }

    /// Whether the cell holds a number, however it is to be read.
    pub fn is_number(self) -> bool {
        self.number().is_some()
    }
}

/// Whether the text comes in groups of three, as `12 500` and `12'500` do.
fn has_spaced_thousands(digits: &str) -> bool {
    let Some((leading, rest)) = digits.split_once(SPACERS) else {
        return false;
    };
    leading.len() <= 3 && rest.split(SPACERS).all(|group| group.len() == 3)
}
