//! What the text of a cell is: a number, a mark for a missing one, or words.

use crate::{
    cases::words::says_any,
    expr::numeral::{self, Numeral},
};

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

/// What they write where a count has not come, or a formula has failed. Some of these may also
/// stand for a place, so they are kept apart from the marks above.
const UNKNOWN_MARKS: [&str; 15] = [
    "unknown", "missing", "pending", "kosong", "belum", "nd", "n.d.", "nr", "tbd", "t/a", "*",
    "??", "#value!", "#ref!", "#div/0!",
];

/// How a longer such mark begins, as "belum lapor" and "not reported" do.
const NEGATIONS: &str = "belum blm tidak tdk no not";

/// One of these words follows.
const REPORTING: &str = "lapor melapor laporan dilaporkan data masuk kirim mengirim diisi tersedia \
                         diketahui report reported reports received submitted available known";

/// The words with which a report says that there were none.
const ZERO_MARKS: [&str; 4] = ["nihil", "nil", "tidak ada kasus", "no cases"];

/// The marks other than a point or a comma that may set thousands apart.
const SPACERS: [char; 2] = [' ', '\''];

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    /// Nothing, or only white space.
    Empty,
    /// A mark such as `-` or `NA`.
    Missing,
    /// Words such as "belum lapor", which say that the number is not known.
    Unknown,
    /// A finite number that can be read in only one way.
    Number(f64),
    /// `1.234` or `1,234`, read as thousands. In a column with decimals it is a thousandth of that.
    Grouped(f64),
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
        if is_among(&UNKNOWN_MARKS) || says_not_reported(text) {
            return Self::Unknown;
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
            Some(Numeral::Ambiguous { as_thousands, .. }) => Self::Grouped(sign * as_thousands),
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
            Self::Number(number) | Self::Grouped(number) => Some(number),
            Self::Empty | Self::Missing | Self::Unknown | Self::Text => None,
        }
    }

    /// The number, with a mark that is in doubt taken as the decimal one.
    pub fn decimal(self) -> Option<f64> {
        match self {
            Self::Grouped(thousands) => Some(thousands / 1000.0),
            other => other.number(),
        }
    }

    /// Whether the cell is empty, or says that it has nothing to say.
    pub fn is_blank(self) -> bool {
        matches!(self, Self::Empty | Self::Missing | Self::Unknown)
    }

    /// Whether the cell holds a number, however it is to be read.
    pub fn is_number(self) -> bool {
        self.number().is_some()
    }
}

/// Whether a text says that no report has come.
fn says_not_reported(text: &str) -> bool {
    let Some((first, rest)) = text.split_once(' ') else {
        return false;
    };
    let mut negations = NEGATIONS.split(' ');
    negations.any(|word| first.eq_ignore_ascii_case(word))
        && (says_any(rest, REPORTING) || text.eq_ignore_ascii_case("belum ada"))
}

/// Whether the text comes in groups of three, as `12 500` and `12'500` do.
fn has_spaced_thousands(digits: &str) -> bool {
    let Some((leading, rest)) = digits.split_once(SPACERS) else {
        return false;
    };
    leading.len() <= 3 && rest.split(SPACERS).all(|group| group.len() == 3)
}
