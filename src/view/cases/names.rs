//! What a region is called.

use crate::{
    base::{
        files::Origin,
        text::{Locale, excerpt},
    },
    cases::{Dataset, Region},
    view::capitalised,
};

/// A longer name is cut to this many characters.
const LONGEST_NAME: usize = 60;

/// A region's name. One that has none is the whole file, or the sum of its regions.
pub fn name(data: &Dataset, region: &Region, locale: Locale) -> String {
    if region.is_unknown() {
        locale.word("people.no_region")
    } else if !region.name.is_empty() {
        as_set(&region.name, locale)
    } else if data.regions.len() > 1 {
        locale.word("cases.all_regions")
    } else if locale.is_typeset() {
        place(data, locale).unwrap_or_else(|| capitalised(&locale.word("cases.this_area")))
    } else {
        data.name()
    }
}

/// The place that the counts are of, if they say. Only a bundled file is known to be named for it.
pub fn place(data: &Dataset, locale: Locale) -> Option<String> {
    match &data.files[..] {
        _ if !data.sum.name.is_empty() => Some(as_set(&data.sum.name, locale)),
        [file @ Origin::Bundled(_)] => Some(capitalised(&file.stem())),
        _ => None,
    }
}

/// A terminal shows a name as the file spells it, which is also how it is typed in a flag.
fn as_set(name: &str, locale: Locale) -> String {
    let name = excerpt(name, LONGEST_NAME);
    if locale.is_typeset() {
        ordinary_case(&name)
    } else {
        name
    }
}

/// A name for a map, where room is short: in ordinary case, and with "Kab." for "Kabupaten".
pub fn short_name(data: &Dataset, region: &Region, locale: Locale) -> String {
    let name = ordinary_case(&name(data, region, locale));
    match name.strip_prefix("Kabupaten ") {
        Some(rest) => format!("Kab. {rest}"),
        None => name,
    }
}

/// A name in capitals with only each word's first letter so. Abbreviations and numerals stay.
fn ordinary_case(name: &str) -> String {
    const KEPT: &str = "DKI DKJ DI DIY NAD NTB NTT OKI OKU PALI RS RSUD RT RW UPT UPTD PKM";

    if name.contains(char::is_lowercase) {
        return name.to_owned();
    }

    let mut ordinary = String::new();
    for piece in name.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '\'') {
        let word = piece.trim_end_matches(|letter: char| !letter.is_alphanumeric());
        let is_numeral = word.chars().all(|letter| "IVX".contains(letter));

        let is_initials = !word.contains(['A', 'E', 'I', 'O', 'U', 'Y']);

        if is_numeral
            || is_initials
            || word.contains(char::is_numeric)
            || KEPT.split(' ').any(|own| own == word)
        {
            ordinary += piece;
        } else {
            ordinary += &capitalised(&piece.to_lowercase());
        }
    }
    ordinary
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn capitals_become_ordinary_but_for_abbreviations() {
        for (written, ordinary) in [
            ("DKI JAKARTA", "DKI Jakarta"),
            ("D.I YOGYA", "D.I Yogya"),
            ("KAB. TOLI-TOLI", "Kab. Toli-Toli"),
            ("ILIR BARAT II", "Ilir Barat II"),
            ("McKinley", "McKinley"),
        ] {
            assert_eq!(ordinary_case(written), ordinary);
        }
    }
}
