//! The labels of rows that sum up other rows.

use super::{
    meaning::{Meaning, names_both_sexes},
    spelling::{is_among, tokens},
    vocabulary::Word,
};

/// The words with which the label of a total may begin.
const TOTAL_BEGINS: &str = "total totals jumlah jml jlh subtotal semua seluruh keseluruhan";

/// The labels that mean a total only when they stand alone.
const TOTAL_ALONE: &str = "total jumlah all sum overall grandtotal subtotal both bothsexes allages \
                           keduanya 合計 總計";

/// The words that may stand beside a word for "total" in a label that can be nothing else.
const BESIDE_A_TOTAL: [Word; 12] = [
    Word::Total,
    Word::Number,
    Word::Cases,
    Word::Deaths,
    Word::Region,
    Word::Sex,
    Word::Age,
    Word::Year,
    Word::Quarter,
    Word::Month,
    Word::Week,
    Word::Filler,
];

/// The words with which the label of a mean or a rate may begin.
const OTHER_BEGINS: &str = "rerata average cfr incidence persentase";

/// The words that begin the label of a mean only if no name follows, as one does in Mean Chey.
const OTHER_UNLESS_NAMED: &str = "mean median";

/// The labels that mean a rate or an extreme only when they stand alone.
const OTHER_ALONE: &str = "ir max min";

/// How a row sums up other rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Summary {
    /// Their sum, which can be checked.
    Total,
    /// Their sum, as "Total Jawa Barat" is, or else a place, as "Total Persada" is. Only the
    /// numbers can tell.
    TotalOrName,
    /// A mean, a rate or the like.
    Other,
}

impl Summary {
    /// What a row with this label is, if it may sum up other rows.
    pub fn of(label: &str) -> Option<Self> {
        let tokens = tokens(label);
        let (first, rest) = tokens.split_first()?;
        let (last, before_last) = tokens.split_last()?;
        let is_plain = |others: &[String]| Meaning::is_all(&others.join(" "), &BESIDE_A_TOTAL);

        // Joined, "J U M L A H" and "Rata-rata" are one word each.
        let joined = tokens.concat();
        if is_among(&joined, TOTAL_ALONE) || names_both_sexes(&tokens) {
            return Some(Self::Total);
        }

        let beside_total = if is_among(first, TOTAL_BEGINS) {
            Some(rest)
        } else if joined.starts_with("grandtotal") || joined.starts_with("subtotal") {
            Some(&[][..])
        } else {
            (last == "total").then_some(before_last)
        };
        match beside_total {
            Some(others) if is_plain(others) => return Some(Self::Total),
            Some(_) => return Some(Self::TotalOrName),
            None => {}
        }

        let is_other = is_among(first, OTHER_BEGINS)
            || (is_among(first, OTHER_UNLESS_NAMED) && is_plain(rest))
            || joined.starts_with("ratarata")
            || joined.starts_with("angkakesakitan")
            || is_among(&joined, OTHER_ALONE);
        is_other.then_some(Self::Other)
    }
}
