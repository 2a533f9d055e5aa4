//! What to do next, from the list in the rules.

use crate::{
    base::text::{Label, Locale, say},
    study::{Situation, Status},
    view::{Block, bullets},
};

/// The heading and the steps. `places` names those that have a status, if any have it.
pub fn blocks(
    situation: &Situation,
    places: impl Fn(Status) -> Option<String>,
    locale: Locale,
) -> Vec<Block> {
    let texts = |steps: &[Label]| -> Vec<String> {
        steps
            .iter()
            .map(|own| own.get(locale.lang).to_owned())
            .collect()
    };
    let act = texts(&situation.steps.act);
    let watch = texts(&situation.steps.watch);

    let mut blocks = vec![Block::Heading(locale.word("section.what_to_do"))];
    if let Some(names) = places(Status::Act).filter(|_| !act.is_empty()) {
        blocks.push(Block::Paragraph(say!(locale, "steps.act", names = names)));
        blocks.extend(bullets(act));
    }

    let mut sentences = Vec::new();
    if let Some(names) = places(Status::Watch).filter(|_| !watch.is_empty()) {
        sentences.push(say!(locale, "steps.watch", names = names));
        sentences.extend(watch);
    }
    if let Some(names) = places(Status::NoReport) {
        sentences.push(say!(locale, "steps.ask", names = names));
    }

    if places(Status::Act)
        .or_else(|| places(Status::Watch))
        .is_some()
    {
        sentences.push(locale.word("steps.usual_practice"));
    } else if places(Status::NoSignal).is_some() {
        sentences.push(locale.word("steps.routine"));
    } else if sentences.is_empty() {
        sentences.push(locale.word("steps.unjudged"));
    }
    blocks.push(Block::Paragraph(sentences.join(" ")));
    blocks
}
