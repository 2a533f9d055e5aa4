//! The outcome of an import, and saving it.

use std::{path::Path, sync::Arc};

use serde::Serialize;

use super::series::Table;
use crate::{
    base::{
        diagnostic::Result,
        files::{Existing, Origin, folder_of, write_whole},
        text::Message,
        yaml::Source,
    },
    scenario::{self, Scenario},
};

/// A scenario that was made from SBML. It is checked, but not yet saved.
#[derive(Debug)]
pub struct Imported {
    pub scenario: Scenario,
    pub marking: Marking,
    /// What was assumed, renamed or left out.
    pub remarks: Vec<Message>,
    /// The file of its measured series, if it has any.
    pub(super) table: Option<Table>,
}

/// How the infected compartments came to be known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Marking {
    /// The file's annotation lists them.
    Stated,
    /// They were told from names and flows.
    Inferred,
    /// They are not known, and so there is no R0.
    Unknown,
}

impl Imported {
    /// The name of the file of measured series that is saved beside the scenario, if there is one.
    pub fn series_file(&self) -> Option<&str> {
        self.table.as_ref().map(|table| table.name.as_str())
    }

    /// Saves the scenario at the path that it was made for, with any overrides written in.
    pub fn save(&self, path: &Path, existing: Existing) -> Result<()> {
        let Some(table) = &self.table else {
            return self.scenario.save_as(path, existing);
        };

        // A file of that name is there only if it is the same.
        let file = folder_of(path).join(&table.name);
        if !file.exists() {
            write_whole(&file, Existing::Keep, |out| {
                out.write_all(table.text.as_bytes())
            })?;
        }

        // So far the scenario has read a copy of the table, which is gone.
        let source = Arc::new(Source {
            origin: Origin::Disk(path.to_owned()),
            text: self.scenario.source.text.clone(),
        });
        scenario::from_source(source, &self.scenario.overrides)?.save_as(path, existing)
    }
}
