//! The parameters in the order of their importance for an output, as a table and a chart.

use super::tornado::{Bar, Legend, tornado};
use crate::{
    analysis::{Output, sensitivity::Sensitivity},
    base::text::{Locale, say},
    model::Usual,
    scenario::Scenario,
    view::{Block, Cell, Table, capitalised, chart::Chart},
};

/// The most rows of the table on paper.
const PRINTED_ROWS: usize = 30;

/// An elasticity no larger than this is zero to the table's three decimals, and gets no bar.
const NEGLIGIBLE: f64 = 5e-4;

/// The name of an output, as it stands within a sentence.
pub fn quantity(scenario: &Scenario, output: Output, locale: Locale) -> String {
    locale.word(match output {
        Output::R0 if scenario.has_frozen_r0() => "key.r0_frozen",
        Output::R0 => match scenario.span_of_r0() {
            None => "lever.r0",
            Some(Usual::AverageYear) => "key.r0_average_year",
            Some(Usual::WholeSpan) => "key.r0_span",
        },
        Output::Cases => "lever.cases",
        Output::Peak => "lever.peak",
    })
}

/// The table, and a chart of what the ranges do. Without ranges, the chart is of the elasticities.
pub fn blocks(scenario: &Scenario, found: &Sensitivity, locale: Locale) -> Vec<Block> {
    let ranking = found.ranking();
    let mut blocks = vec![table(scenario, found, &ranking, locale)];

    if !found.influences.is_empty() {
        blocks.push(ranges_figure(scenario, found, locale));
    } else if let Some(figure) = elasticities_figure(scenario, found, &ranking, locale) {
        blocks.push(figure);
    }
    blocks
}

/// Each parameter's elasticity and indices.
fn table(scenario: &Scenario, found: &Sensitivity, ranking: &[usize], locale: Locale) -> Block {
    let what = quantity(scenario, found.output, locale);
    let mut caption = vec![say!(locale, "caption.elasticity", what = what)];
    if found.influences.iter().any(|own| own.indices.is_some()) {
        caption.push(say!(locale, "caption.indices", samples = found.samples));
    }

    if found.leaves_levels_out {
        caption.push(locale.word("caption.levels_left_out"));
    }

    let most = if locale.is_typeset() {
        PRINTED_ROWS
    } else {
        usize::MAX
    };
    let has_row = |&&at: &&usize| !found.leaves_levels_out || found.elasticities[at].is_some();
    let shown = ranking.iter().filter(has_row).take(most);

    Table::new(caption.join(" "))
        .words(locale, &["column.symbol", "column.meaning"])
        .numbers(locale, &["column.elasticity"])
        .numbers_under(["PRCC"])
        .numbers(locale, &["column.sobol_first", "column.sobol_total"])
        .rows(shown.map(|&parameter| row(scenario, found, parameter, locale)))
}

/// One parameter's row. It stops short if the parameter has no indices.
fn row(scenario: &Scenario, found: &Sensitivity, parameter: usize, locale: Locale) -> Vec<Cell> {
    let own = &scenario.parameters[parameter];
    let meaning = own
        .label
        .as_ref()
        .map_or("", |label| label.get(locale.lang));
    let elasticity = match found.elasticities[parameter] {
        Some(elasticity) => locale.decimals(elasticity, 3),
        None => "-".to_owned(),
    };

    let mut cells = vec![Cell::name(own.name()), meaning.into(), elasticity.into()];
    if let Some(indices) = found.indices(parameter) {
        for index in [indices.prcc, indices.first, indices.total] {
            cells.push(locale.decimals(index, 2).into());
        }
    }
    cells
}

/// The output at the two ends of each range.
fn ranges_figure(scenario: &Scenario, found: &Sensitivity, locale: Locale) -> Block {
    let bars = found.influences.iter().map(|influence| Bar {
        name: scenario.parameters[influence.parameter].name().to_string(),
        light: influence.at_lower,
        dark: influence.at_upper,
    });
    let legend = Legend {
        light: locale.word("chart.low_end"),
        dark: locale.word("chart.high_end"),
    };

    let title = capitalised(&quantity(scenario, found.output, locale));
    let chart = tornado(Chart::new(title, ""), found.value, bars.collect(), legend);
    chart.figure(locale.word("caption.tornado"))
}

/// A bar for each elasticity. `None` unless there are at least two to compare.
fn elasticities_figure(
    scenario: &Scenario,
    found: &Sensitivity,
    ranking: &[usize],
    locale: Locale,
) -> Option<Block> {
    let mut bars = Vec::new();
    for &parameter in ranking {
        if let Some(elasticity) = found.elasticities[parameter]
            && elasticity.abs() > NEGLIGIBLE
        {
            bars.push(Bar {
                name: scenario.parameters[parameter].name().to_string(),
                light: 0.0,
                dark: elasticity,
            });
        }
    }
    if bars.len() < 2 {
        return None;
    }

    let what = quantity(scenario, found.output, locale);
    let title = say!(locale, "chart.elasticity", what = what);
    let chart = tornado(Chart::new(title, ""), 0.0, bars, Legend::default());
    Some(chart.figure(locale.word("caption.elasticity_bars")))
}
