//! The parts of a scenario's report, which are also the dashboard's tabs and the output of `analyze`.

pub mod course;
pub mod equilibria;
pub mod model;
pub mod observed;
pub mod record;
pub mod summary;
pub mod threshold;

use super::{Document, json, section};
use crate::{
    analysis::Analysis,
    model::{Compartment, Model},
    scenario::Scenario,
    study::Study,
    text::{Locale, say},
};

pub fn document(study: &Study, locale: Locale) -> Document {
    let (scenario, analysis) = (&*study.scenario, &study.analysis);
    let sections = [
        ("section.model", [model::flows(scenario, locale), model::equations(scenario, locale)].concat()),
        ("section.parameters", model::parameters(scenario, locale)),
        ("section.threshold", threshold::blocks(scenario, analysis, locale)),
        ("section.equilibria", equilibria::blocks(scenario, analysis, locale)),
        ("section.course", course::blocks(study, locale)),
        ("section.observed", observed::blocks(study, locale)),
        ("section.published", record::published(scenario, analysis, locale)),
        ("section.repeat", record::provenance(scenario, locale)),
    ];
    Document {
        title: scenario.title.get(locale.lang).to_owned(),
        subtitle: locale.word("report.scenario"),
        summary: summary::page(study, locale),
        body: sections.into_iter().flat_map(|(key, blocks)| section(locale.word(key), blocks)).collect(),
        data: json::study(study, locale),
    }
}

pub fn warnings(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<String> {
    let strategy = scenario.strategy().map(|strategy| say!(locale, "basis.strategy", name = &strategy.label));
    scenario
        .warnings
        .iter()
        .map(|warning| &warning.message)
        .chain(&analysis.warnings)
        .map(|message| locale.say(message))
        .chain(strategy)
        .collect()
}

/// "Infectious people (I_h)", or the bare name.
pub fn described(model: &Model, compartment: Compartment, locale: Locale) -> String {
    let name = &model.names[compartment];
    model.labels[compartment].as_ref().map_or_else(|| name.to_string(), |label| format!("{} ({name})", label.get(locale.lang)))
}

/// "days", or "months from 1 January 2013".
pub fn time_axis(scenario: &Scenario, locale: Locale) -> String {
    let unit = scenario.clock.unit.plural();
    scenario
        .clock
        .start
        .map_or_else(|| locale.say(&unit), |start| say!(locale, "axis.since", unit = unit.clone(), date = locale.date(start)))
}
