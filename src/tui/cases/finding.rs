//! The menu in which a region is found by its name.

use crate::{
    base::text::Locale,
    study::Situation,
    tui::menu::{Choice, Item, Menu},
    view::cases::{name, standings},
};

/// Each region with its status. `rows` are positions among the standings.
pub fn menu(situation: &Situation, rows: &[usize], locale: Locale) -> Menu {
    let all = situation.standings();

    let mut items = Vec::new();
    for standing in rows.iter().map(|&row| all[row]) {
        items.push(Item::new(
            name(&situation.data, situation.region(standing.region), locale),
            standings::status(standing.status, locale),
            Choice::Region(standing.region),
        ));
    }
    Menu::new(locale.word("tui.which_region"), items)
}
