//! What matters most, and how far it must change.

mod importance;
mod thresholds;
mod tornado;

pub use importance::{blocks, quantity};
pub use thresholds::{headline, tipping, tippings};

use crate::{
    base::text::Locale,
    scenario::Scenario,
    study::levers::Causes,
    view::{Block, bullets, scenario::warnings},
};

/// The whole answer to a question: the thresholds, the sensitivity and the scenario's warnings.
pub fn causes(scenario: &Scenario, causes: &Causes, locale: Locale) -> Vec<Block> {
    let analysis = &causes.analysis;

    let mut page = tippings(scenario, analysis, &causes.tippings, locale);
    page.extend(blocks(scenario, &causes.sensitivity, locale));
    if let Some(list) = bullets(warnings(scenario, analysis, locale)) {
        page.push(list);
    }
    page
}
