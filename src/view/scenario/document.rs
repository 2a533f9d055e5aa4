//! A scenario's whole report.
//!
//! To add a section, write a function from the dossier to its blocks, and give it a line in
//! [`SECTIONS`]. Its title goes in both catalogues.

use super::{
    branches, chance, control, course, equilibria, fit, levels, model, observed, published, record,
    sensitivity, strategies, summary, threshold, uncertainty, wording::cause,
};
use crate::{
    base::{
        diagnostic::Result,
        text::{Locale, say},
    },
    study::Dossier,
    view::{
        Block, Document,
        json::{analysis::StudyJson, to_value},
        section,
    },
};

/// The sections that follow page one, in order.
const SECTIONS: &[Section] = &[
    Section::new("section.basis", basis_section),
    Section::new("section.strategies", strategies_section),
    Section::new("section.levels", levels_section),
    Section::new("section.model", model_section),
    Section::new("section.parameters", parameters_section),
    Section::new("section.threshold", threshold_section),
    Section::new("section.equilibria", equilibria_section),
    Section::new("section.course", course_section),
    Section::new("section.uncertainty", uncertainty_section),
    Section::new("section.levers", levers_section),
    Section::new("section.branches", branches_section),
    Section::new("section.control", control_section),
    Section::new("section.chance", chance_section),
    Section::new("section.fit", fit_section),
    Section::new("section.observed", observed_section),
    Section::new("section.published", published_section),
    Section::new("section.repeat", repeat_section),
];

/// One section of the report.
struct Section {
    /// The catalogue's key for the title.
    title: &'static str,
    /// Makes the content. A section without any is left out.
    blocks: fn(&Dossier, Locale) -> Vec<Block>,
}

impl Section {
    const fn new(title: &'static str, blocks: fn(&Dossier, Locale) -> Vec<Block>) -> Self {
        Self { title, blocks }
    }
}

/// Lays out the report in one language.
pub fn document(dossier: &Dossier, locale: Locale) -> Document {
    let study = &dossier.study;

    let mut body = Vec::new();
    for Section { title, blocks } in SECTIONS {
        body.extend(section(locale.word(title), blocks(dossier, locale)));
    }

    Document {
        title: study.scenario.title.get(locale.lang).to_owned(),
        subtitle: locale.word("report.scenario"),
        summary: summary::page_one(study, &dossier.parts, locale),
        body,
        data: to_value(&StudyJson::new(study, locale)),
    }
}

/// The blocks of one of the dossier's parts, or the reason why it could not be computed.
fn part<T>(
    part: &Option<Result<T>>,
    locale: Locale,
    blocks: impl FnOnce(&T) -> Vec<Block>,
) -> Vec<Block> {
    match part {
        Some(Ok(part)) => blocks(part),
        Some(Err(error)) => {
            let reason = say!(locale, "report.not_computed", cause = cause(error, locale));
            vec![Block::Paragraph(reason)]
        }
        None => Vec::new(),
    }
}

fn basis_section(Dossier { study, parts, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    summary::basis(study, parts, locale)
}

fn strategies_section(Dossier { study, parts, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    part(&parts.contest, locale, |contest| {
        strategies::details(&study.scenario, contest, locale)
    })
}

fn levels_section(Dossier { study, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    levels::blocks(study, locale)
}

fn model_section(Dossier { study, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    let mut blocks = model::flows(&study.scenario, locale);
    blocks.extend(model::equations(&study.scenario, locale));
    blocks
}

fn parameters_section(Dossier { study, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    let mut blocks = model::parameters(&study.scenario, &study.analysis, locale);
    blocks.extend(model::initial(study, locale));
    blocks.extend(model::series(&study.scenario, locale));
    blocks
}

fn threshold_section(Dossier { study, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    threshold::blocks(&study.scenario, &study.analysis, locale)
}

fn equilibria_section(Dossier { study, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    equilibria::blocks(&study.scenario, &study.analysis, locale)
}

fn course_section(Dossier { study, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    course::blocks(study, locale)
}

fn uncertainty_section(Dossier { study, parts, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    part(&parts.bands, locale, |bands| {
        uncertainty::blocks(study, bands, parts.r0_spread, locale)
    })
}

fn levers_section(Dossier { study, parts, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    let scenario = &study.scenario;
    part(&parts.levers, locale, |levers| {
        let mut blocks = sensitivity::tippings(scenario, &study.analysis, &levers.tippings, locale);
        blocks.extend(sensitivity::blocks(scenario, &levers.sensitivity, locale));
        blocks
    })
}

fn branches_section(Dossier { study, parts, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    let diagram = part(&parts.branches, locale, |bifurcation| {
        branches::diagram(&study.scenario, bifurcation, locale)
    });
    let map = part(&parts.map, locale, |map| {
        vec![branches::map(&study.scenario, map, locale)]
    });
    [diagram, map].concat()
}

fn control_section(Dossier { study, parts, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    part(&parts.control, locale, |control| {
        control::blocks(&study.scenario, control, locale)
    })
}

fn chance_section(Dossier { study, parts, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    part(&parts.chance, locale, |chance| {
        chance::blocks(&study.scenario, chance, locale)
    })
}

fn fit_section(Dossier { study, parts, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    part(&parts.fit, locale, |fitting| {
        fit::blocks(&study.scenario, fitting, locale)
    })
}

fn observed_section(Dossier { study, parts, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    observed::section(study, parts.background.as_ref(), locale)
}

fn published_section(Dossier { study, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    published::blocks(&study.scenario, &study.published, locale)
}

fn repeat_section(Dossier { study, effort, .. }: &Dossier, locale: Locale) -> Vec<Block> {
    vec![record::provenance(&study.scenario, *effort, locale)]
}
