//! The scenarios of a folder, each with its analysis.

use rayon::prelude::*;

use crate::{
    analysis::Analysis,
    base::{diagnostic::Result, files::Origin, progress::Progress, text::Label},
    scenario::{self, Scenario},
};

/// One file in the result of `list`.
#[derive(Debug)]
pub struct Listed {
    pub file: Origin,
    /// A broken file keeps its place in the list, with its error.
    pub contents: Result<Contents>,
}

/// What a list keeps of a scenario.
#[derive(Debug)]
pub struct Contents {
    pub title: Label,
    pub analysis: Analysis,
}

impl Listed {
    /// Analyses all scenarios of a folder side by side. Fails only if the folder cannot be read.
    pub fn in_folder(folder: &Origin, progress: &Progress) -> Result<Vec<Self>> {
        let files = scenario::in_folder(folder)?;
        let listed = files.into_par_iter().map(|file| Self {
            contents: Contents::read(&file, progress),
            file,
        });
        Ok(listed.collect())
    }
}

impl Contents {
    /// Loads a scenario as it is written, and analyses it.
    fn read(file: &Origin, progress: &Progress) -> Result<Self> {
        let scenario = Scenario::load(file, &[])?;
        Ok(Self {
            analysis: Analysis::new(&scenario, progress)?,
            title: scenario.title,
        })
    }
}
