//! The compartments, and what they hold at the start.

use super::{
    by_level::{self, span},
    length::{listed, omitted},
};
use crate::{
    base::text::Locale,
    study::Study,
    view::{Block, Cell, Table},
};

/// Each compartment with its meaning and its total at the start, and then its levels.
pub fn initial(study: &Study, locale: Locale) -> Vec<Block> {
    let model = study.scenario.model();
    let start = &study.analysis.start;
    let families = model.families();

    let mut rows: Vec<[Cell; 4]> = Vec::new();
    for family in families.iter().take(listed(locale)) {
        let label = family.label.as_ref();
        let each = match &family.members[..] {
            [_] => String::new(),
            members => span(members.iter().map(|&at| start[at]), locale),
        };
        rows.push([
            Cell::name(&family.name.to_string()),
            label.map_or("", |label| label.get(locale.lang)).into(),
            locale.number(study.initial_total(&family.members)).into(),
            each.into(),
        ]);
    }

    let caption = if families.len() < model.size() {
        "caption.initial_totals"
    } else {
        "caption.initial"
    };
    let table = Table::new(locale.word(caption))
        .words(locale, &["column.compartment", "column.meaning"])
        .numbers(locale, &["column.initial", "column.each_level"]);

    let mut blocks = vec![table.rows(rows)];
    blocks.extend(omitted(families.len(), locale));

    let values = model.names.iter().zip(start.iter().copied());
    let caption = "caption.initial_by_level";
    blocks.extend(by_level::tables(values, &model.strata, caption, locale));
    blocks
}
