//! The menus of an open scenario.

use super::{level, settings::Setting};
use crate::{
    base::text::{Locale, say},
    model::strata::Subgroup,
    scenario::Scenario,
    tui::{
        menu::{Choice, Item, Menu},
        rival::Rival,
    },
};

/// The levels, and then the settings at the chosen one, to be found by name or by meaning.
pub fn finding(scenario: &Scenario, chosen: Option<Subgroup>, locale: Locale) -> Menu {
    let strata = &scenario.model().strata;
    let mut items = Vec::new();

    if !strata.is_empty() {
        items.push(Item::new(
            level::title(None, strata, locale),
            "",
            Choice::Level(None),
        ));
    }
    for group in level::all(strata) {
        let stratum = strata.list[group.stratum].label.get(locale.lang);
        items.push(Item::new(
            level::name_of(group, strata),
            stratum,
            Choice::Level(Some(group)),
        ));
    }

    for setting in Setting::all(scenario, chosen) {
        let choice = Choice::Setting(setting.name.clone());
        items.push(Item::new(
            &setting.name,
            setting.meaning(scenario, locale),
            choice,
        ));
    }
    Menu::new(locale.word("tui.which_setting"), items)
}

/// What the run can be compared with: its other strategies, and then these other scenarios.
pub fn rivals(scenario: &Scenario, others: Vec<Item>, locale: Locale) -> Menu {
    let followed = scenario.strategy().map(|own| &own.name);
    let under = |name: Option<String>| Choice::Compare(Some(Rival::Strategy(name)));
    let mut items = vec![Item::new(
        locale.word("tui.compare.before"),
        locale.word("tui.compare.file"),
        Choice::Compare(None),
    )];

    if followed.is_some() {
        items.push(Item::new(
            locale.word("tui.compare.no_strategy"),
            "",
            under(None),
        ));
    }
    for strategy in scenario
        .strategies
        .iter()
        .filter(|own| Some(&own.name) != followed)
    {
        let note = say!(locale, "tui.strategy", name = &strategy.label);
        items.push(Item::new(
            &strategy.name,
            note,
            under(Some(strategy.name.clone())),
        ));
    }

    items.extend(others);
    Menu::new(locale.word("tui.compare.which"), items)
}
