//! The sex of a patient.

use super::age::FEWEST_AGES;
use crate::cases::{
    cells::Sheet,
    columns::column::Column,
    people::Sex,
    words::{Word, is_among, says_any, tokens},
};

const MALE: &str = "l lk laki lakilaki lelaki pria m male man boy masculino hombre 男";
const FEMALE: &str = "p pr perempuan w wanita f female woman girl feminino femenino mujer 女";

/// One row in so many may be filled in for both sexes.
const ROWS_PER_SLIP: usize = 20;

/// The headings of a column that says which sex, as opposed to counting one.
const HEADINGS: &str = "kelamin jeniskelamin gender sex sexo jk jenkel 性別";

/// What the letters P and M stand for in a column.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Lettering {
    /// "Perempuan" and "male".
    #[default]
    Usual,
    /// P is "pria", beside W for "wanita".
    PriaWanita,
    /// M is "mujer", beside H for "hombre".
    HombreMujer,
}

impl Lettering {
    pub fn of(sheet: &Sheet, column: &Column<'_>) -> Self {
        let has = |letter: &str| {
            column
                .sample(sheet)
                .any(|text| text.eq_ignore_ascii_case(letter))
        };
        if has("w") && !has("l") {
            Self::PriaWanita
        } else if has("h") && !has("f") {
            Self::HombreMujer
        } else {
            Self::Usual
        }
    }
}

/// The sex that a text names.
pub fn parse(text: &str, lettering: Lettering) -> Option<Sex> {
    // Forms may put a code before it, as in "1. Laki-laki".
    let words = tokens(text)
        .into_iter()
        .filter(|token| token.parse::<u8>().is_err());
    let word: String = words.collect();

    match (lettering, word.as_str()) {
        (Lettering::PriaWanita, "p") | (Lettering::HombreMujer, "h") => Some(Sex::Male),
        (Lettering::HombreMujer, "m") => Some(Sex::Female),
        _ if is_among(&word, MALE) => Some(Sex::Male),
        _ => is_among(&word, FEMALE).then_some(Sex::Female),
    }
}

/// Whether a column says of which sex a row is, by its heading or by naming both.
pub fn is_column(sheet: &Sheet, column: &Column<'_>) -> bool {
    let lowest = column.headings.last().unwrap_or(&"");
    if says_any(lowest, HEADINGS) && !says_any(lowest, "ratio rasio") {
        return !column.is_numeric || column.distinct.len() <= 3;
    }

    // P and M alone are "penderita" and "meninggal".
    let has = |letter: &str| {
        column
            .sample(sheet)
            .any(|text| text.eq_ignore_ascii_case(letter))
    };
    let sexes: Vec<Option<Sex>> = column
        .sample(sheet)
        .map(|text| parse(text, Lettering::Usual))
        .collect();
    let named = sexes.iter().flatten().count();
    sexes.contains(&Some(Sex::Male))
        && sexes.contains(&Some(Sex::Female))
        && 2 * named > sexes.len()
        && !(has("p") && has("m"))
}

/// The sex for which a column is filled in, if it is one of a pair L and P of which each row fills
/// in only one.
pub fn of_column(sheet: &Sheet, column: &Column<'_>, rows: &[usize]) -> Option<Sex> {
    let sex = parse(column.headings.last()?, Lettering::Usual)?;

    // Small numbers that differ are counts, where ticks are all alike and ages of many sizes.
    let are_counts = column.is_numeric && (2..FEWEST_AGES).contains(&column.distinct.len());
    if are_counts && !column.meaning.has(Word::Age) {
        return None;
    }

    let neighbour = match sex {
        Sex::Male => column.index + 1,
        Sex::Female => column.index.checked_sub(1)?,
    };

    // Of the rows that fill in either, a total and a few slips may fill in both.
    let filled = |row: &usize| [column.index, neighbour].map(|index| is_filled(sheet, *row, index));
    let count = |which: [bool; 2]| rows.iter().filter(|row| filled(row) == which).count();
    let (own, other, both) = (
        count([true, false]),
        count([false, true]),
        count([true, true]),
    );

    let is_shared = own > 0 && other > 0 && both <= 1 + (own + other) / ROWS_PER_SLIP;
    is_shared.then_some(sex)
}

/// Whether a row has a tick or an age in such a column.
pub fn is_filled(sheet: &Sheet, row: usize, column: usize) -> bool {
    !sheet.value_at(row, column).is_blank()
}
