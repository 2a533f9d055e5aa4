//! Saving a scenario under a new name, with its overrides written in.

use std::{
    fs,
    path::{Path, PathBuf},
};

use super::{Scenario, library, read::TIME_OVERRIDES};
use crate::base::{
    diagnostic::Result,
    files::{Existing, Origin, already_exists, folder_of, write_whole},
    yaml::{self, Draft, Source},
};

impl Scenario {
    pub fn save_as(&self, path: &Path, existing: Existing) -> Result<()> {
        self.save_edited(path, existing, |_| {})
    }

    pub fn save_edited(
        &self,
        path: &Path,
        existing: Existing,
        edit: impl FnOnce(&mut Draft),
    ) -> Result<()> {
        if existing == Existing::Keep && path.exists() {
            return Err(already_exists(path));
        }
        let mut draft = self.draft_for(path)?;
        edit(&mut draft);
        // An unchanged copy keeps its comments and layout.
        let text = if draft == Draft::from(&yaml::parse(&self.source)?) {
            self.source.text.clone()
        } else {
            draft.text()
        };
        write_whole(path, existing, |out| out.write_all(text.as_bytes()))
    }

    /// The scenario as it must read at `path` to mean what it means now.
    fn draft_for(&self, path: &Path) -> Result<Draft> {
        let root = yaml::parse(&self.source)?;
        let mut draft = Draft::from(&root);
        let target = Origin::Disk(path.to_owned());
        for change in &self.overrides {
            let slot = match change
                .name
                .split_once('.')
                .filter(|_| TIME_OVERRIDES.contains(&change.name.as_str()))
            {
                Some((time, key)) => draft.at(time).at(key),
                None if self.model().position(&change.name).is_some() => {
                    draft.at("initial").at(&change.name)
                }
                None => draft.at("parameters").at(&change.name),
            };
            // These spoke of the old value only.
            slot.remove("source");
            slot.remove("illustrative");
            if matches!(slot, Draft::Map(_)) {
                slot.at("value")
            } else {
                slot
            }
            .set(&change.value);
        }
        if self
            .overrides
            .iter()
            .any(|change| !TIME_OVERRIDES.contains(&change.name.as_str()))
        {
            draft.remove("published");
            // A fit's draws belong to the values that it was made with.
            super::FitPlan::RESULT_KEYS
                .into_iter()
                .filter(|_| self.fit.is_some())
                .for_each(|key| draft.at("fit").remove(key));
        }
        if let Some(model) = &self.model_source {
            let found = library::find_model(root.require("model")?, &target)
                .and_then(|origin| Source::read(&origin));
            match &model.origin {
                _ if found.is_ok_and(|found| found.text == model.text) => {}
                Origin::Disk(file) => draft.at("model").set(relative_to(file, path)),
                Origin::Bundled(_) => *draft.at("model") = Draft::from(&yaml::parse(model)?),
            }
        }
        match self.data.as_ref().map(|data| &data.file) {
            Some(Origin::Disk(file)) => draft.at("data").at("file").set(relative_to(file, path)),
            Some(bundled) => draft.at("data").at("file").set(unpack(bundled, path)?),
            None => {}
        }
        Ok(draft)
    }
}

/// `file` as a scenario at `scenario` must name it.
fn relative_to(file: &Path, scenario: &Path) -> String {
    let absolute = |path: &Path| {
        fs::canonicalize(path)
            .or_else(|_| std::path::absolute(path))
            .unwrap_or_else(|_| path.to_owned())
    };
    let (file, folder) = (absolute(file), absolute(folder_of(scenario)));
    let shared = file
        .components()
        .zip(folder.components())
        .take_while(|(a, b)| a == b)
        .count();
    let ups = folder
        .components()
        .skip(shared)
        .map(|_| std::path::Component::ParentDir);
    let is_related = shared > 1
        && !folder
            .components()
            .any(|part| part == std::path::Component::ParentDir);
    let named: PathBuf = if is_related {
        ups.chain(file.components().skip(shared)).collect()
    } else {
        file.clone()
    };
    named.to_string_lossy().into_owned()
}

/// Copies a bundled data file beside the new scenario, never over a different file.
fn unpack(bundled: &Origin, scenario: &Path) -> Result<String> {
    let bytes = bundled.read(1)?;
    let mut name = bundled.path().to_owned();
    for attempt in 2.. {
        let copy = folder_of(scenario).join(&name);
        if !copy.exists() {
            write_whole(&copy, Existing::Keep, |out| out.write_all(&bytes))?;
            break;
        }
        if fs::read(&copy).is_ok_and(|found| found == bytes) {
            break;
        }
        name = bundled
            .path()
            .with_file_name(format!("{}-{attempt}", bundled.stem()))
            .with_extension(bundled.path().extension().unwrap_or_default());
    }
    Ok(name.to_string_lossy().into_owned())
}
