//! The places that the cells of a row name.

use super::pile::Place;
use crate::cases::{
    Options,
    cells::{Cell, EMPTY, Sheet},
    columns::identity::Places,
};

/// The place of a row whose cell in each column is `cell_in` that column.
pub fn place(
    sheet: &Sheet,
    places: &Places,
    options: &Options,
    cell_in: impl Fn(usize) -> Cell,
) -> Place {
    let Some(name) = places.name else {
        return Place::named(&name_of_whole(sheet, options));
    };

    let text = |column: usize| {
        let cell = cell_in(column);
        let cell = if sheet.value(cell).is_blank() {
            EMPTY
        } else {
            cell
        };
        sheet.text(cell).to_owned()
    };
    let codes = places.codes.iter().map(|&column| text(column));

    Place {
        name: without_number(sheet.text(cell_in(name))).to_owned(),
        kind: places.kind.map(text).unwrap_or_default(),
        within: places.within.map(text).unwrap_or_default(),
        codes: codes.filter(|code| !code.is_empty()).collect(),
        parts: places.parts.iter().map(|&column| text(column)).collect(),
    }
}

/// The region of a table without a column of places: what `--region sheet` or `--region file`
/// names, or else the region without a name.
fn name_of_whole(sheet: &Sheet, options: &Options) -> String {
    match options.region.as_deref() {
        Some("sheet") => sheet.name.clone(),
        Some(_) => sheet.file.stem(),
        None => String::new(),
    }
}

/// "1. Medan" is Medan.
fn without_number(name: &str) -> &str {
    let after_digits = name.trim_start_matches(|c: char| c.is_ascii_digit());
    match after_digits.strip_prefix(". ") {
        Some(rest) if after_digits.len() < name.len() => rest,
        _ => name,
    }
}
