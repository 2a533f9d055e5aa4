//! Stochastic runs: the chance of a major outbreak, the fan chart, final sizes and times to
//! extinction.

mod chain;
mod charts;
mod words;

pub use chain::{first_step, flow_name};
pub use words::{chosen_method, sentence, warnings};

use super::described;
use crate::{
    base::{
        bounds::Bounds,
        text::{Locale, say},
    },
    scenario::Scenario,
    study::chance::{Branching, Caveat, Chance, Simulated},
    view::{Block, KeyNumber, Table, bullets},
};

/// The highest chance that theory is shown to give. Only a threshold rules an outbreak out, and
/// nothing makes one certain.
const HIGHEST_SHOWN: f64 = 0.9999;

/// The most infected compartments that the table of chances lists.
const LISTED_COMPARTMENTS: usize = 12;

/// The section on chance, with as much as each method has given.
pub fn blocks(scenario: &Scenario, chance: &Chance, locale: Locale) -> Vec<Block> {
    let mut blocks = Vec::new();

    // The answer comes first.
    if let Some(sentence) = sentence(scenario, chance, locale) {
        blocks.push(Block::Finding(sentence));
    }
    if let Some(arrivals) = &chance.branching.arrivals {
        blocks.extend(charts::arrivals(scenario, arrivals, locale));
    }
    if let Some(simulated) = &chance.simulated {
        blocks.push(charts::fan(scenario, simulated, locale));
    }
    let keys = keys(chance, locale);
    if !keys.is_empty() {
        blocks.push(Block::Keys(keys));
    }
    if let Some(list) = bullets(warnings(chance, locale)) {
        blocks.push(list);
    }

    // The details of each method follow.
    if let Some(simulated) = &chance.simulated {
        blocks.push(sizes_and_endings(scenario, simulated, locale));
        blocks.push(charts::histograms(scenario, &simulated.summary, locale));
    }
    if let Some(snapshots) = &chance.exact {
        blocks.push(charts::exact(scenario, snapshots, locale));
    }
    if chance.branching.from_one.iter().any(|chance| *chance > 0.0) {
        blocks.push(from_one_table(scenario, &chance.branching, locale));

        let empty = &scenario.system.empty_levels;
        let count = scenario
            .model()
            .infected
            .iter()
            .filter(|at| !empty.contains(at))
            .count();
        if count > LISTED_COMPARTMENTS {
            let remark = say!(
                locale,
                "chance.first_listed",
                shown = LISTED_COMPARTMENTS,
                count = count
            );
            blocks.push(Block::Paragraph(remark));
        }
    }
    blocks
}

/// The chance by the branching process, and then by simulation.
fn keys(chance: &Chance, locale: Locale) -> Vec<KeyNumber> {
    let branching = &chance.branching;
    let by_theory = |chance: f64, label: &'static str| KeyNumber {
        value: locale.percent(chance.min(HIGHEST_SHOWN)),
        label: locale.word(label),
    };

    // A run that starts far from the disease-free state has two chances: now and in the long run.
    let mut keys = Vec::new();
    let mut label = "key.branching";
    if branching.caveat == Some(Caveat::OneSeason) {
        label = "key.branching_lasting";
    } else if branching.caveat == Some(Caveat::Unsettled) {
        label = "key.branching_lasting";
        if let Some(at_start) = branching.at_start {
            label = "key.branching_long_run";
            keys.push(by_theory(at_start, "key.branching_at_start"));
        }
    }
    if let Some(probability) = branching.probability {
        keys.push(by_theory(probability, label));
    }

    if let Some(simulated) = &chance.simulated {
        keys.push(simulated_key(simulated, locale));
    }
    keys
}

fn simulated_key(simulated: &Simulated, locale: Locale) -> KeyNumber {
    let summary = &simulated.summary;
    let interval = simulated.interval().map(|share| locale.percent(share));

    KeyNumber {
        value: locale.percent(simulated.share()),
        label: say!(
            locale,
            "key.simulated",
            runs = summary.runs() as usize,
            cases = summary.major_from as usize,
            range = locale.interval(interval)
        ),
    }
}

/// Says how many cases the runs have, and when infection ends in them.
fn sizes_and_endings(scenario: &Scenario, simulated: &Simulated, locale: Locale) -> Block {
    let summary = &simulated.summary;
    let clock = &scenario.clock;

    let cases_at = |level: f64| locale.count(summary.cases.quantile(level));
    let range = locale.interval(Bounds::new(0.05, 0.95).map(cases_at));
    let median = cases_at(0.5);
    let sizes = say!(locale, "chance.sizes", median = median, range = range);

    let endings = if summary.cleared_runs() == 0 {
        locale.word("chance.never_cleared")
    } else {
        let share = locale.percent(simulated.cleared_share());
        let when = clock.moment(summary.clearing_quantile(0.5, clock.end));
        say!(locale, "chance.cleared", share = share, when = when)
    };

    Block::Paragraph(format!("{sizes} {endings}"))
}

/// The chance of a major outbreak from one individual in each infected compartment.
fn from_one_table(scenario: &Scenario, branching: &Branching, locale: Locale) -> Block {
    let model = scenario.model();
    let chances = model.infected.iter().zip(&branching.from_one);
    let is_used = |(at, _): &(&usize, &f64)| !scenario.system.empty_levels.contains(at);
    let rows = chances
        .filter(is_used)
        .take(LISTED_COMPARTMENTS)
        .map(|(at, chance)| [described(model, *at, locale), locale.decimals(*chance, 4)]);

    Table::new(locale.word("caption.from_one"))
        .words(locale, &["column.compartment"])
        .numbers(locale, &["column.chance"])
        .rows(rows)
}
