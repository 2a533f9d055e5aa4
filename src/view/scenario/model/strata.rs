//! The strata: what each index runs over.

use crate::{
    base::text::{Locale, excerpt, listing, say},
    model::{Model, strata::Stratum},
    view::{Block, Cell, Table, capitalised},
};

/// A stratum with more levels than this shows its first ones and its last.
const LEVELS_IN_FULL: usize = 12;
const FIRST_LEVELS: usize = 5;

/// The most letters of a level's name.
const LONGEST_NAME: usize = 60;

/// A table of the strata, if the model has any.
pub fn strata(model: &Model, locale: Locale) -> Option<Block> {
    if model.strata.is_empty() {
        return None;
    }

    let row = |stratum: &Stratum| -> [Cell; 3] {
        [
            capitalised(stratum.label.get(locale.lang)).into(),
            listing(&stratum.indices).into(),
            levels(stratum, locale).into(),
        ]
    };
    let headers = ["column.stratum", "column.indices", "column.levels"];
    let table = Table::new(locale.word("caption.strata")).words(locale, &headers);
    Some(table.rows(model.strata.list.iter().map(row)))
}

fn levels(stratum: &Stratum, locale: Locale) -> String {
    match &stratum.levels[..] {
        all @ [.., last] if all.len() > LEVELS_IN_FULL => say!(
            locale,
            "model.many_levels",
            first = listing(&all[..FIRST_LEVELS]),
            last = excerpt(last, LONGEST_NAME),
            count = all.len()
        ),
        all => listing(all),
    }
}
