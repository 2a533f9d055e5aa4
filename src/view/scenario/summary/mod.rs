//! Page one: the finding in plain words, the key numbers, one figure, and what the result rests on.

mod basis;
mod finding;
mod keys;
mod page;
mod story;

pub use basis::{caveats, provisos};
pub use finding::{finding, listed_r0, verdict};
pub use keys::{outcome_keys, reproduction_keys};
pub use page::page;

#[deprecated = "scaffolding: use view::scenario::people"]
pub fn people(
    scenario: &crate::scenario::Scenario,
    number: f64,
    locale: crate::base::text::Locale,
) -> String {
    super::wording::people(scenario, number, locale)
}

#[deprecated = "scaffolding: use view::scenario::review::preview with a study::Review"]
pub fn basis(
    scenario: &crate::scenario::Scenario,
    analysis: &crate::analysis::Analysis,
    locale: crate::base::text::Locale,
) -> Vec<String> {
    let published = crate::study::compare(scenario, analysis);
    caveats(scenario, analysis, &published, locale)
}
