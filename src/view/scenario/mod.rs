//! The parts of a scenario's report, which are also the dashboard's tabs and the output of `analyze`.

pub mod chance;
pub mod course;
pub mod equilibria;
pub mod model;
pub mod observed;
pub mod record;
pub mod summary;
pub mod threshold;

use super::{Block, Document, json, section};
use crate::{
    analysis::Analysis,
    diagnostic::Result,
    model::{Compartment, Model},
    scenario::Scenario,
    study::Dossier,
    text::{Locale, say},
};

/// A part's blocks, or the reason why it could not be computed.
fn part<T>(part: &Option<Result<T>>, locale: Locale, blocks: impl FnOnce(&T) -> Vec<Block>) -> Vec<Block> {
    match part {
        Some(Ok(part)) => blocks(part),
        Some(Err(error)) => vec![Block::Paragraph(say!(locale, "report.not_computed", cause = error.render(locale).swap_remove(0)))],
        None => Vec::new(),
    }
}

pub fn document(dossier: &Dossier, locale: Locale) -> Document {
    let study = &dossier.study;
    let (scenario, analysis) = (&*study.scenario, &study.analysis);
    let sections = [
        ("section.model", [model::flows(scenario, locale), model::equations(scenario, locale)].concat()),
        ("section.parameters", model::parameters(scenario, locale)),
        ("section.threshold", threshold::blocks(scenario, analysis, locale)),
        ("section.equilibria", equilibria::blocks(scenario, analysis, locale)),
        ("section.course", course::blocks(study, locale)),
        ("section.chance", part(&dossier.chance, locale, |found| chance::blocks(scenario, found, locale))),
        ("section.observed", observed::blocks(study, locale)),
        ("section.published", record::published(scenario, analysis, locale)),
        ("section.repeat", record::provenance(scenario, dossier.effort.flags(), locale)),
    ];
    Document {
        title: scenario.title.get(locale.lang).to_owned(),
        subtitle: locale.word("report.scenario"),
        summary: summary::page(study, Some(dossier), locale),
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
