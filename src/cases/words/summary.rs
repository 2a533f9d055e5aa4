//! The labels of rows that sum up other rows.

use super::spelling::tokens;

/// The words with which the label of a total may begin.
const TOTAL_BEGINS: &str = "total totals jumlah jml jlh subtotal grand semua seluruh keseluruhan";

/// The labels that mean a total only when they stand alone.
const TOTAL_ALONE: &str = "total jumlah all sum overall 合計 總計";

/// The words with which the label of a mean or a rate may begin.
const OTHER_BEGINS: &str = "rerata average mean median cfr incidence persentase";

/// The labels that mean a rate or an extreme only when they stand alone.
const OTHER_ALONE: &str = "ir max min";

/// How a row sums up other rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    /// Their sum, which can be checked.
    Total,
    /// A mean, a rate or the like.
    Other,
}

impl Summary {
    /// What a row with this label is, if it sums up other rows.
    pub fn of(label: &str) -> Option<Self> {
        let tokens = tokens(label);
        let first = tokens.first()?;
        let last = tokens.last()?;

        // Joined, "J U M L A H" and "Rata-rata" are one word each.
        let joined = tokens.concat();

        if is_among(first, TOTAL_BEGINS) || last == "total" || is_among(&joined, TOTAL_ALONE) {
            return Some(Self::Total);
        }

        let is_other = is_among(first, OTHER_BEGINS)
            || joined.starts_with("ratarata")
            || joined.starts_with("angkakesakitan")
            || is_among(&joined, OTHER_ALONE);
        is_other.then_some(Self::Other)
    }
}

/// Whether a token is one of these words, which are set apart by spaces.
fn is_among(token: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == token)
}
