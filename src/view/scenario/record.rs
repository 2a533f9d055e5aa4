//! For the record: what a report was made from, and how to make it again.

use crate::study::DEFAULT_SEED;
use crate::{
    base::text::{Locale, listing, say},
    cases::{Dataset, Options},
    scenario::{DATA_FILE, DATA_FLAGS, DataSource, Scenario},
    simulate::Method,
    study::Effort,
    view::{Align, Block, Table},
};

/// The version, the scenario's hash and changes, the solver, and the command.
pub fn provenance(scenario: &Scenario, effort: Effort, locale: Locale) -> Block {
    let mut rows = vec![("record.version", env!("CARGO_PKG_VERSION").to_owned())];
    if !scenario.tables.is_empty() {
        let files = scenario.tables.iter().map(|table| table.origin.to_string());
        rows.push(("record.tables", listing(files)));
    }
    rows.extend([
        ("record.hash", scenario.hash()),
        ("record.overrides", changes(scenario, locale)),
        ("record.solver", solver(scenario, locale)),
        ("record.command", command(scenario, effort, locale)),
    ]);
    facts(rows, locale)
}

/// The same for a report that rests on case data throughout.
pub fn provenance_with_data(
    scenario: &Scenario,
    data: &Dataset,
    effort: Effort,
    locale: Locale,
) -> Block {
    let rows = [
        ("record.version", env!("CARGO_PKG_VERSION").to_owned()),
        ("record.hash", scenario.hash()),
        ("record.data_hash", data.hash.clone()),
        ("record.command", command(scenario, effort, locale)),
    ];
    facts(rows, locale)
}

/// A table of names and values, with no heading. Each name is a key of the catalogue.
pub fn facts(rows: impl IntoIterator<Item = (&'static str, String)>, locale: Locale) -> Block {
    let rows = rows
        .into_iter()
        .map(|(key, value)| [locale.word(key), value]);

    Table::new(String::new())
        .column(Align::Left, "")
        .column(Align::Left, "")
        .rows(rows)
}

/// The method by which the scenario is run.
fn solver(scenario: &Scenario, locale: Locale) -> String {
    let key = if scenario.fractional_order().is_some() {
        "record.solver_fractional"
    } else if scenario.system.has_delayed_compartments() {
        "record.solver_delayed"
    } else {
        "record.solver_text"
    };
    say!(locale, key, tolerance = Method::RELATIVE_TOLERANCE)
}

/// "beta=0.5; gamma=0.25", or "none".
fn changes(scenario: &Scenario, locale: Locale) -> String {
    if scenario.overrides.is_empty() {
        return locale.word("word.none");
    }

    let changes: Vec<String> = scenario.overrides.iter().map(ToString::to_string).collect();
    changes.join("; ")
}

/// The command that makes the same report, quoted for a shell.
fn command(scenario: &Scenario, effort: Effort, locale: Locale) -> String {
    let origin = &scenario.source.origin;
    let name = match origin.on_disk() {
        Some(path) => path.display().to_string(),
        None => origin.stem(),
    };

    let mut words = vec!["denguelab".to_owned(), "report".to_owned(), name];
    let mut add_flag = |flag: &str, value: String| words.extend([flag.to_owned(), value]);

    add_flag("--lang", locale.lang.code().to_owned());
    for change in &scenario.overrides {
        match change.name.as_str() {
            DATA_FILE => add_flag("--data", change.value.clone()),
            DATA_FLAGS => {}
            _ => add_flag("--set", change.to_string()),
        }
    }
    if let Some(strategy) = scenario.strategy() {
        add_flag("--strategy", strategy.name.clone());
    }
    if effort.seed != DEFAULT_SEED {
        add_flag("--seed", effort.seed.to_string());
    }
    if let Some(runs) = effort.runs {
        add_flag("--runs", runs.to_string());
    }

    words.extend(
        scenario
            .data
            .iter()
            .filter_map(DataSource::flags)
            .flat_map(Options::words),
    );
    shell_words::join(words)
}
