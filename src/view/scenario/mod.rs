//! The parts of a scenario's report, which are also the dashboard's tabs and the output of `analyze`.

pub mod branches;
pub mod chance;
pub mod control;
pub mod course;
pub mod equilibria;
pub mod fit;
pub mod model;
pub mod observed;
pub mod record;
pub mod sensitivity;
pub mod strategies;
pub mod summary;
pub mod threshold;
pub mod uncertainty;

use super::{Block, Document, json, section};
use crate::{
    analysis::Analysis,
    base::{
        diagnostic::Result,
        text::{Locale, say},
    },
    model::{Compartment, Model},
    scenario::Scenario,
    study::{Dossier, levers::Levers},
};

/// A part's blocks, or the reason why it could not be computed.
fn part<T>(
    part: &Option<Result<T>>,
    locale: Locale,
    blocks: impl FnOnce(&T) -> Vec<Block>,
) -> Vec<Block> {
    match part {
        Some(Ok(part)) => blocks(part),
        Some(Err(error)) => vec![Block::Paragraph(say!(
            locale,
            "report.not_computed",
            cause = error.render(locale).swap_remove(0)
        ))],
        None => Vec::new(),
    }
}

pub fn document(dossier: &Dossier, locale: Locale) -> Document {
    let (study, parts) = (&dossier.study, &dossier.parts);
    let (scenario, analysis) = (&*study.scenario, &study.analysis);
    let levers = |levers: &Levers| {
        [
            sensitivity::tippings(scenario, analysis, &levers.tippings, locale),
            sensitivity::blocks(scenario, &levers.sensitivity, locale),
        ]
        .concat()
    };
    let diagram = part(&parts.branches, locale, |found| {
        branches::diagram(scenario, found, locale)
    });
    let sections = [
        (
            "section.strategies",
            part(&parts.contest, locale, |contest| {
                strategies::details(scenario, contest, locale)
            }),
        ),
        (
            "section.model",
            [
                model::flows(scenario, locale),
                model::equations(scenario, locale),
            ]
            .concat(),
        ),
        ("section.parameters", model::parameters(scenario, locale)),
        (
            "section.threshold",
            threshold::blocks(scenario, analysis, locale),
        ),
        (
            "section.equilibria",
            equilibria::blocks(scenario, analysis, locale),
        ),
        ("section.course", course::blocks(study, locale)),
        (
            "section.uncertainty",
            part(&parts.bands, locale, |bands| {
                uncertainty::blocks(study, bands, parts.r0_spread, locale)
            }),
        ),
        ("section.levers", part(&parts.levers, locale, levers)),
        (
            "section.branches",
            [
                diagram,
                part(&parts.map, locale, |map| {
                    vec![branches::map(scenario, map, locale)]
                }),
            ]
            .concat(),
        ),
        (
            "section.control",
            part(&parts.control, locale, |found| {
                control::blocks(scenario, found, locale)
            }),
        ),
        (
            "section.chance",
            part(&parts.chance, locale, |found| {
                chance::blocks(scenario, found, locale)
            }),
        ),
        (
            "section.fit",
            part(&parts.fit, locale, |fitting| {
                fit::blocks(scenario, fitting, locale)
            }),
        ),
        ("section.observed", observed::blocks(study, locale)),
        (
            "section.published",
            record::published(scenario, analysis, locale),
        ),
        (
            "section.repeat",
            record::provenance(scenario, dossier.effort.flags(), locale),
        ),
    ];
    Document {
        title: scenario.title.get(locale.lang).to_owned(),
        subtitle: locale.word("report.scenario"),
        summary: summary::page(study, parts, locale),
        body: sections
            .into_iter()
            .flat_map(|(key, blocks)| section(locale.word(key), blocks))
            .collect(),
        data: json::study(study, locale),
    }
}

pub fn warnings(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<String> {
    let strategy = scenario
        .strategy()
        .map(|strategy| say!(locale, "basis.strategy", name = &strategy.label));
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
    model.labels[compartment].as_ref().map_or_else(
        || name.to_string(),
        |label| format!("{} ({name})", label.get(locale.lang)),
    )
}

/// "Biting rate (B)", or the bare name.
pub fn described_parameter(scenario: &Scenario, parameter: usize, locale: Locale) -> String {
    let parameter = &scenario.parameters[parameter];
    parameter.label.as_ref().map_or_else(
        || parameter.name().to_string(),
        |label| format!("{} ({})", label.get(locale.lang), parameter.name()),
    )
}

/// "days", or "months from 1 January 2013".
pub fn time_axis(scenario: &Scenario, locale: Locale) -> String {
    let unit = scenario.clock.unit.plural();
    scenario.clock.start.map_or_else(
        || locale.say(&unit),
        |start| {
            say!(
                locale,
                "axis.since",
                unit = unit.clone(),
                date = locale.date(start)
            )
        },
    )
}
