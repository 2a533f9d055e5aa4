//! What a model implies, without a run: the output of `analyze`, and the dashboard's preview.

use super::{equilibria, published, summary, threshold, uncertainty, wording::warnings};
use crate::{
    base::text::Locale,
    study::{Examination, Review},
    view::{Block, bullets, section},
};

/// The finding, the key numbers and what they rest on.
pub fn preview(review: &Review, locale: Locale) -> Vec<Block> {
    lead(review, caveats(review, locale), locale)
}

/// The lead under the scenario's title, then the threshold, the equilibria and the source's values.
pub fn blocks(examination: &Examination, locale: Locale) -> Vec<Block> {
    let review = &examination.review;
    let scenario = &review.scenario;
    let analysis = &review.analysis;

    let mut basis = Vec::new();
    if let Some(spread) = examination.r0_spread {
        basis.push(uncertainty::r0_sentence(scenario, spread, locale));
    }
    basis.extend(caveats(review, locale));
    basis.extend(warnings(scenario, analysis, locale));

    let title = scenario.title.get(locale.lang).to_owned();
    let mut blocks = section(title, lead(review, basis, locale));

    let mut add = |title, content| blocks.extend(section(locale.word(title), content));
    add(
        "section.threshold",
        threshold::blocks(scenario, analysis, locale),
    );
    add(
        "section.equilibria",
        equilibria::blocks(scenario, analysis, locale),
    );
    add(
        "section.published",
        published::blocks(scenario, &review.published, locale),
    );
    blocks
}

/// The finding and the reproduction numbers, with the `basis` in bullets below them.
fn lead(review: &Review, basis: Vec<String>, locale: Locale) -> Vec<Block> {
    let analysis = &review.analysis;
    let keys = summary::reproduction_keys(&review.scenario, analysis, locale);

    let mut blocks = vec![
        Block::Finding(summary::finding(&review.scenario, analysis, locale)),
        Block::Keys(keys),
    ];
    blocks.extend(bullets(basis));
    blocks
}

/// What a reader must know before trusting the review.
fn caveats(review: &Review, locale: Locale) -> Vec<String> {
    let Review {
        scenario,
        analysis,
        published,
    } = review;
    summary::caveats(scenario, analysis, published, locale)
}
