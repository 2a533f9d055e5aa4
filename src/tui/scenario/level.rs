//! The level that the user has chosen to look at. `None` stands for the totals.

use crate::{
    base::text::{Locale, say},
    expr::Indexed,
    model::strata::{Strata, Subgroup},
    tui::cursor,
    view::capitalised,
};

/// Every level of every stratum, in the order of the keys.
pub fn all(strata: &Strata) -> impl Iterator<Item = Subgroup> {
    strata.list.iter().enumerate().flat_map(|(stratum, own)| {
        (0..own.levels.len()).map(move |level| Subgroup { stratum, level })
    })
}

/// The choice so many steps on. After the last level come the totals again.
pub fn stepped(chosen: Option<Subgroup>, by: isize, strata: &Strata) -> Option<Subgroup> {
    let mut choices = vec![None];
    choices.extend(all(strata).map(Some));

    let at = choices.iter().position(|own| *own == chosen).unwrap_or(0);
    choices[cursor::cycled(at, by, choices.len())]
}

/// The same level in a model that has been read again, if it is still there.
pub fn carried_over(group: Subgroup, old: &Strata, new: &Strata) -> Option<Subgroup> {
    let name = &old.list[group.stratum].name;
    let stratum = new.list.iter().position(|own| own.name == *name)?;
    let level = new.list[stratum].position(name_of(group, old))?;
    Some(Subgroup { stratum, level })
}

pub fn name_of(group: Subgroup, strata: &Strata) -> &str {
    &strata.list[group.stratum].levels[group.level]
}

/// "Age group: 6-14", or "All levels".
pub fn title(chosen: Option<Subgroup>, strata: &Strata, locale: Locale) -> String {
    let Some(group) = chosen else {
        return capitalised(&locale.word("tui.all_levels"));
    };

    let stratum = capitalised(strata.list[group.stratum].label.get(locale.lang));
    say!(
        locale,
        "tui.level",
        stratum = stratum,
        level = name_of(group, strata)
    )
}

/// A family's name with the level in the last place that its stratum has: `Y[i, 2]`.
pub fn narrowed(name: &Indexed, group: Subgroup, strata: &Strata) -> Indexed {
    let places = strata.of_family(&name.stem);

    let mut name = name.clone();
    if let Some(at) = places.iter().rposition(|own| *own == group.stratum) {
        name.subscripts[at] = name_of(group, strata).into();
    }
    name
}
