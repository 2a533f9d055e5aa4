//! The points of a bifurcation diagram as a table.

use crate::{
    analysis::bifurcation::Bifurcation,
    base::text::Locale,
    scenario::Scenario,
    view::{Block, Cell, Table, scenario::people},
};

/// A row for each equilibrium that the diagram draws.
pub fn table(scenario: &Scenario, found: &Bifurcation, locale: Locale) -> Block {
    let mut rows = Vec::new();
    for (index, branch) in found.branches.iter().enumerate() {
        rows.extend(branch.iter().map(|point| {
            [
                (index + 1).to_string(),
                locale.significant(point.value, 5),
                people(scenario, point.infected, locale),
                match point.equilibrium.verdict.is_stable() {
                    Some(true) => locale.word("chart.stable"),
                    Some(false) => locale.word("chart.unstable"),
                    None => String::new(),
                },
            ]
        }));
    }

    Table::new(locale.word("plot.branches"))
        .numbers(locale, &["plot.branch"])
        .numbers_under([Cell::name(scenario.parameters[found.axis.parameter].name())])
        .numbers(locale, &["column.infected"])
        .words(locale, &["column.note"])
        .rows(rows)
}
