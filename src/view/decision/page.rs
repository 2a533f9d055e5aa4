//! Page one: what is coming, what to do, and how sure that is.

use super::{checks, figures, tables, words};
use crate::{base::text::Locale, scenario::Scenario, study::decision::Decision, view::Block};

pub fn page_one(scenario: &Scenario, decision: &Decision, locale: Locale) -> Vec<Block> {
    let advice = match decision.flaw {
        Some(_) => vec![locale.word("decision.instead")],
        None => words::consequences(decision, locale),
    };

    let mut blocks = vec![
        Block::Finding(words::finding(decision, locale)),
        figures::outlook(decision, locale),
        Block::Heading(locale.word("section.what_to_do")),
    ];
    if !advice.is_empty() {
        blocks.push(Block::Paragraph(advice.join(" ")));
    }
    blocks.extend([
        tables::ranking(scenario, decision, locale),
        Block::Heading(locale.word("section.how_sure")),
        Block::Bullets(checks::caveats(scenario, decision, locale)),
    ]);
    blocks
}
