//! The decision brief as a whole.

use super::{figures, page::page_one, tables, words};
use crate::{
    base::text::{Locale, say},
    scenario::Scenario,
    study::{Effort, decision::Decision},
    view::{
        Block, Document,
        cases::reading,
        json::{decision::DecisionJson, to_value},
        scenario::{fit, model, record, strategies::actions},
        section,
    },
};

pub fn document(
    scenario: &Scenario,
    decision: &Decision,
    effort: Effort,
    locale: Locale,
) -> Document {
    let mut equations = model::flows(scenario, locale);
    equations.extend(model::equations(scenario, locale));

    let sections = [
        ("section.strategies", strategies(scenario, decision, locale)),
        ("section.checks", checks(decision, locale)),
        (
            "section.fit",
            fit::findings(scenario, &decision.fitting, locale),
        ),
        ("section.model", equations),
        (
            "section.quality",
            reading::blocks(&decision.fitting.data, locale),
        ),
        (
            "section.repeat",
            vec![record::provenance_with_data(
                scenario,
                &decision.fitting.data,
                effort,
                locale,
            )],
        ),
    ];
    let body = sections
        .into_iter()
        .flat_map(|(title, blocks)| section(locale.word(title), blocks));

    Document {
        title: say!(
            locale,
            "decision.title",
            place = words::place(decision, locale)
        ),
        subtitle: locale.word("decision.subtitle"),
        summary: page_one(scenario, decision, locale),
        body: body.collect(),
        data: to_value(&DecisionJson::new(scenario, decision, locale)),
    }
}

/// Page one, the strategies and the checks, for a terminal.
pub fn blocks(scenario: &Scenario, decision: &Decision, locale: Locale) -> Vec<Block> {
    let mut blocks = page_one(scenario, decision, locale);
    blocks.extend(section(
        locale.word("section.strategies"),
        strategies(scenario, decision, locale),
    ));
    blocks.extend(section(
        locale.word("section.checks"),
        checks(decision, locale),
    ));
    blocks
}

fn strategies(scenario: &Scenario, decision: &Decision, locale: Locale) -> Vec<Block> {
    let prompt = decision.prompt().into_iter().map(|own| &own.strategy);
    let mut notes = vec![locale.word("decision.limits")];
    notes.extend(
        scenario
            .notes
            .iter()
            .map(|note| note.get(locale.lang).to_owned()),
    );

    let mut blocks = Vec::from_iter(tables::all_ranges(decision, locale));
    blocks.extend([
        actions::table(scenario, prompt, locale),
        tables::assumptions(scenario, decision, locale),
        Block::Bullets(notes),
    ]);
    blocks
}

fn checks(decision: &Decision, locale: Locale) -> Vec<Block> {
    let mut sentences = vec![fit::span(&decision.fitting, locale)];
    if let Some(record) = decision.record {
        let ratio = |ratio: f64| locale.decimals(ratio, 2);
        sentences.push(say!(
            locale,
            "decision.backtest",
            count = record.quarters,
            persistence = ratio(record.against_persistence),
            seasons = record.against_seasons.map_or("-".to_owned(), ratio)
        ));
    }

    let mut blocks = vec![Block::Paragraph(sentences.join(" "))];
    blocks.extend(figures::second_opinion(decision, locale));
    blocks
}
