//! Making sure that a table's rows are all about dengue.

use super::{column::Column, kind::Kind};
use crate::{
    base::{
        diagnostic::Result,
        text::{listing, msg},
    },
    cases::{
        Account, Options,
        cells::Table,
        words::{Meaning, Word, same},
    },
};

/// Refuses a table that mixes diseases, and warns of one that is about another disease. A column
/// that `--where` names is the user's own affair.
pub fn check(
    table: &Table<'_>,
    columns: &[Column<'_>],
    options: &Options,
    account: &mut Account,
) -> Result<()> {
    for column in columns {
        if column.kind == Kind::Label && !is_filtered(column, options) {
            check_column(table, column, account)?;
        }
    }
    Ok(())
}

/// Checks one column of words, if its heading or its cells show it to hold diseases.
fn check_column(table: &Table<'_>, column: &Column<'_>, account: &mut Account) -> Result<()> {
    let values: Vec<&str> = column.sample(table.sheet).collect();
    let dengue = values.iter().copied().find(|value| is_dengue(value));

    let is_other = |value: &&str| Meaning::of(value).has(Word::OtherDisease);
    let has_dengue_among_others = dengue.is_some() && values.iter().any(is_other);
    if !column.meaning.has(Word::Disease) && !has_dengue_among_others {
        return Ok(());
    }

    if column.varies() {
        let name = column.name();
        let example = format!("{name}={}", dengue.unwrap_or(values[0]));
        return Err(table.refuse(
            msg!("error.diseases", column = name, values = listing(values)),
            msg!("hint.where_example", example = example),
        ));
    }

    if dengue.is_none() {
        table.warn(account, msg!("warning.not_dengue", value = listing(values)));
    }
    Ok(())
}

/// Whether a filter names the column by its whole heading.
fn is_filtered(column: &Column<'_>, options: &Options) -> bool {
    let mut filters = options
        .filters
        .iter()
        .filter_map(|filter| filter.split_once('='));
    filters.any(|(name, _)| same(name, &column.name()))
}

/// Whether a cell names dengue, or cases and no other disease.
fn is_dengue(value: &str) -> bool {
    let meaning = Meaning::of(value);
    meaning.has(Word::Dengue) || (meaning.has(Word::Cases) && !meaning.has(Word::OtherDisease))
}
