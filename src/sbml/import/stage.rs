//! Loading a scenario's text before anything is written where the user would find it.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use tempfile::TempDir;

use super::series::Table;
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::{Origin, unwritable},
        text::msg,
        yaml::Source,
    },
    scenario::{self, Override, Scenario},
};

/// The size of the largest scenario file that can be loaded.
const SCENARIO_LIMIT_MEGABYTES: usize = 1;

/// The place where a scenario is tried.
pub struct Stage<'a> {
    /// The SBML file, which is blamed for whatever is wrong.
    model: &'a Origin,
    /// Where the scenario is taken to be.
    path: PathBuf,
    /// Holds the table of series for as long as the stage lasts.
    _folder: Option<TempDir>,
}

impl<'a> Stage<'a> {
    /// The stage for a scenario that is meant for `path`, and may need a table beside it.
    pub fn new(model: &'a Origin, path: &Path, table: Option<&Table>) -> Result<Self> {
        let Some(table) = table else {
            return Ok(Self {
                model,
                path: path.to_owned(),
                _folder: None,
            });
        };

        let folder =
            tempfile::tempdir().map_err(|error| unwritable(&std::env::temp_dir(), &error))?;
        let copy = folder.path().join(&table.name);
        fs::write(&copy, &table.text).map_err(|error| unwritable(&copy, &error))?;

        Ok(Self {
            model,
            path: folder.path().join(path.file_name().unwrap_or_default()),
            _folder: Some(folder),
        })
    }

    /// Checks the text as any scenario's is checked.
    pub fn load(&self, text: String, overrides: &[Override]) -> Result<Scenario> {
        if text.len() > SCENARIO_LIMIT_MEGABYTES << 20 {
            let message = msg!("sbml.error.too_large", limit = SCENARIO_LIMIT_MEGABYTES);
            let location = Location::file(self.model);
            return Err(Error::input(location, message, msg!("sbml.hint.too_large")));
        }

        let origin = Origin::Disk(self.path.clone());
        let source = Arc::new(Source { origin, text });
        scenario::from_source(source, overrides).map_err(|error| self.blame_model(error))
    }

    /// A line of a file that is never written is no help. The fault of a flag stays the flag's.
    fn blame_model(&self, mut error: Error) -> Error {
        if let Error::Input(faults) = &mut error {
            for fault in faults
                .iter_mut()
                .filter(|own| !own.location.file.starts_with("--"))
            {
                fault.location = Location::file(self.model);
            }
        }
        error
    }
}
