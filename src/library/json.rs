//! A scenario's results as one tree of JSON.

use std::path::Path;

use serde_json::Value;

use crate::{
    base::{progress::Progress, text::Locale},
    scenario::{self, Override, Scenario},
    study::Study,
    view::json::{self, analysis::StudyJson},
};

/// The work behind [`crate::analyze`].
pub fn study_as_json(path: &Path, overrides: &[&str]) -> anyhow::Result<Value> {
    let mut changes: Vec<Override> = Vec::new();
    for text in overrides {
        changes.push(text.parse().map_err(anyhow::Error::msg)?);
    }

    let scenario = Scenario::load(&scenario::find(path)?, &changes)?;
    let study = Study::new(scenario.into(), &Progress::default())?;
    Ok(json::to_value(&StudyJson::new(&study, Locale::default())))
}
