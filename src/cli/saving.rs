//! `--save`, with which `fit` and `compare` write a fitted scenario.

use std::path::PathBuf;

use super::console::Console;
use crate::{
    base::{
        diagnostic::Result,
        files::{Existing, already_exists},
        text::say,
    },
    scenario::{Scenario, with_extension},
    study::fitting::Fitting,
    view::scenario::fit,
};

/// Where a fitted scenario is to go.
pub struct Target {
    path: PathBuf,
    existing: Existing,
}

impl Target {
    /// A file that is in the way is refused before the search, which takes a while.
    pub fn new(path: Option<&PathBuf>, force: bool) -> Result<Option<Self>> {
        let Some(path) = path.map(|own| with_extension(own)) else {
            return Ok(None);
        };
        if path.exists() && !force {
            return Err(already_exists(&path));
        }

        let existing = if force {
            Existing::Replace
        } else {
            Existing::Keep
        };
        Ok(Some(Self { path, existing }))
    }

    pub fn write(
        &self,
        console: &Console<'_>,
        scenario: &Scenario,
        fitting: &Fitting,
    ) -> Result<()> {
        let provenance = fit::provenance(scenario, fitting);
        fitting.save(scenario, &provenance, &self.path, self.existing)?;

        let path = self.path.display().to_string();
        console.note(&say!(console.locale, "done.new", path = path));
        Ok(())
    }
}
