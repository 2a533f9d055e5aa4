//! How long a list of equations, flows or values may be. The scenario's own file has them all.

use crate::{
    base::text::{Locale, say},
    view::Block,
};

const ON_A_PAGE: usize = 60;

/// A terminal scrolls, but nobody reads through thousands of rows.
const IN_A_TERMINAL: usize = 600;

/// How many items of a list are shown.
pub fn listed(locale: Locale) -> usize {
    if locale.is_typeset() {
        ON_A_PAGE
    } else {
        IN_A_TERMINAL
    }
}

/// The remark under a list of `count` items, if not all of them are shown.
pub fn omitted(count: usize, locale: Locale) -> Option<Block> {
    let shown = listed(locale);
    let remark = || say!(locale, "model.omitted", shown = shown, count = count);
    (count > shown).then(|| Block::Paragraph(remark()))
}
