//! The table of a folder's scenarios.

use super::{summary, wording::cause};
use crate::{
    base::text::Locale,
    study::Listed,
    view::{Block, Table},
};

/// One row for each file: its name, verdict, title and R0.
pub fn table(files: &[Listed], locale: Locale) -> Block {
    Table::new(String::new())
        .words(locale, &["column.name", "column.verdict", "column.title"])
        .numbers_under(["R0"])
        .rows(files.iter().map(|listed| row(listed, locale)))
}

/// A broken file has its error in place of its title, and no R0.
fn row(listed: &Listed, locale: Locale) -> Vec<String> {
    let name = listed.file.stem();
    match &listed.contents {
        Ok(contents) => vec![
            name,
            summary::verdict(contents.analysis.outlook, locale),
            contents.title.get(locale.lang).to_owned(),
            summary::listed_r0(&contents.analysis, locale),
        ],
        Err(error) => vec![name, locale.word("verdict.broken"), cause(error, locale)],
    }
}
