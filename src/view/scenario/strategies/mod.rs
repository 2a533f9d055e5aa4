//! Strategies ranked against doing nothing.

pub mod actions;
mod sentences;
mod tables;

pub use sentences::{finding, label, remarks, with_currency};

use crate::{
    base::text::{Locale, say},
    scenario::Scenario,
    study::strategies::{Contender, Contest},
    view::{
        Block, bullets,
        chart::{Chart, Ink},
        scenario::{calendar::over_run, summary::provisos, wording::compartment_names},
    },
};

/// More curves than this cannot be told apart, and more rows do not fit page one.
const SHOWN: usize = 6;

/// The whole comparison, and after it what a reader must know of the scenario to trust it.
pub fn with_provisos(scenario: &Scenario, contest: &Contest, locale: Locale) -> Vec<Block> {
    let mut blocks = blocks(scenario, contest, locale);
    if let Some(list) = bullets(provisos(scenario, locale)) {
        blocks.push(list);
    }
    blocks
}

/// The whole comparison.
pub fn blocks(scenario: &Scenario, contest: &Contest, locale: Locale) -> Vec<Block> {
    let mut blocks = lead(scenario, contest, locale);
    if let Some(list) = bullets(remarks(scenario, contest, locale)) {
        blocks.push(list);
    }

    let caption = locale.word("caption.strategies");
    blocks.push(chart(scenario, contest, locale).figure(caption));
    blocks.extend(details(scenario, contest, locale));
    blocks
}

/// The finding and the ranking. On paper that has only the first strategies.
pub fn lead(scenario: &Scenario, contest: &Contest, locale: Locale) -> Vec<Block> {
    let most = if locale.is_typeset() {
        SHOWN
    } else {
        usize::MAX
    };
    vec![
        Block::Finding(sentences::finding(scenario, contest, locale)),
        tables::ranking(scenario, contest, most, locale),
    ]
}

/// What page one leaves out.
pub fn details(scenario: &Scenario, contest: &Contest, locale: Locale) -> Vec<Block> {
    let mut blocks = Vec::new();
    if locale.is_typeset() && contest.ranked.len() > SHOWN {
        blocks.push(tables::ranking(scenario, contest, usize::MAX, locale));
    }

    let ranked = contest
        .ranked
        .iter()
        .filter_map(|own| own.strategy.as_ref());
    blocks.push(actions::table(scenario, ranked, locale));
    if let Some(table) = tables::spreads(scenario, contest, locale) {
        blocks.push(table);
    }

    // Say which compartments were taken to hold the dead.
    let model = scenario.model();
    let dead = model.deaths();
    if !dead.is_empty() {
        let names = compartment_names(model, &dead);
        let sentence = say!(locale, "compare.deaths", names = names);
        blocks.push(Block::Paragraph(sentence));
    }
    blocks
}

/// The people infected over time, without action and under the first strategies.
pub fn chart(scenario: &Scenario, contest: &Contest, locale: Locale) -> Chart {
    let model = scenario.model();
    let mut columns = model.infected_people();
    let mut title = "chart.infected_people";
    if columns.is_empty() {
        columns = (0..model.size()).collect();
        title = "chart.everyone";
    }

    let add = |chart: Chart, contender: &Contender, ink: Ink| {
        let curve = &contender.curve;
        let totals = curve.total(&columns);
        chart.line(label(contender, locale), ink, &curve.times, &totals)
    };

    let mut chart = over_run(locale.word(title), scenario, locale);
    chart = add(chart, &contest.baseline, Ink::Grey);
    for (rank, contender) in contest.ranked.iter().take(SHOWN).enumerate() {
        chart = add(chart, contender, Ink::nth(rank));
    }
    chart
}
