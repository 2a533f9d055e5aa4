//! Saving a scenario under a new name, with its overrides written in.

use std::{
    fs,
    path::{Component, Path, PathBuf},
};

use super::{FitPlan, Scenario, library};
use crate::{
    base::{
        diagnostic::Result,
        files::{Existing, Origin, already_exists, folder_of, write_whole},
        yaml::{self, Draft, Node, Source},
    },
    cases::Options,
    expr::print,
};

/// The size up to which a bundled data file is read. All of them are far smaller.
const BUNDLED_LIMIT_MEGABYTES: u64 = 1;

impl Scenario {
    /// Saves a copy that means the same in its new place.
    pub fn save_as(&self, path: &Path, existing: Existing) -> Result<()> {
        self.save_edited(path, existing, |_| {})
    }

    /// Saves a copy, after `edit` has made its own changes to it.
    pub fn save_edited(
        &self,
        path: &Path,
        existing: Existing,
        edit: impl FnOnce(&mut Draft),
    ) -> Result<()> {
        // Refuse at once, since making the draft may already write a data file.
        if existing == Existing::Keep && path.exists() {
            return Err(already_exists(path));
        }

        let root = yaml::parse(&self.source)?;
        let mut draft = self.draft_for(&root, path)?;
        edit(&mut draft);
        self.join_levels(&mut draft, &root)?;

        // An unchanged copy keeps its comments and layout.
        let is_unchanged = draft == Draft::from(&root);
        let text = if is_unchanged {
            self.source.text.clone()
        } else {
            draft.text()
        };
        write_whole(path, existing, |out| out.write_all(text.as_bytes()))
    }

    /// The scenario as it must read at `path` to mean what it means here.
    fn draft_for(&self, root: &Node, path: &Path) -> Result<Draft> {
        let mut draft = Draft::from(root);

        relink_tables(&mut draft, &self.source.origin, path)?;
        for change in &self.overrides {
            if let Some(key) = change.time_key() {
                draft.at("time").at(key).set(&change.value);
            }
        }
        for name in &self.changed {
            self.write_override(&mut draft, name);
        }
        if !self.changed.is_empty() {
            self.remove_results(&mut draft);
        }

        self.relink_model(&mut draft, root, path)?;
        self.relink_data(&mut draft, path)?;
        Ok(draft)
    }

    /// Puts an override's value where the file has its own.
    fn write_override(&self, draft: &mut Draft, name: &str) {
        let (section, definition) = match (self.model().position(name), self.position(name)) {
            (Some(compartment), _) => ("initial", &self.initial[compartment]),
            (_, Some(parameter)) => ("parameters", &self.parameters[parameter].definition),
            (None, None) => return,
        };

        // One that was typed for several levels is written out for each.
        let typed = self.overrides.iter().rfind(|change| change.name == name);
        let typed = typed
            .filter(|_| !name.contains('['))
            .map(|change| change.value.clone());
        let value = typed.unwrap_or_else(|| definition.formula.expr.to_string());

        // These spoke of the old value only.
        let slot = draft.at(section).at(name);
        slot.remove("source");
        slot.remove("illustrative");

        if matches!(slot, Draft::Map(_)) {
            slot.at("value").set(value);
        } else {
            slot.set(value);
        }
    }

    /// Completes the entries for single levels that the draft has gained. Each keeps the range
    /// that its level had, and replaces an entry that spelled the level in another way.
    fn join_levels(&self, draft: &mut Draft, root: &Node) -> Result<()> {
        let strata = &self.model().strata;
        for section in ["parameters", "initial"] {
            let old = root.entries_of(section)?;
            let gained: Vec<String> = draft.keys_of(section).skip(old.len()).collect();

            for entry in old {
                let flat = strata.flat_name(&entry.key, &entry.place);
                if flat.is_some_and(|flat| gained.iter().any(|name| *name == *flat)) {
                    draft.at(section).remove(&entry.key);
                }
            }

            for name in gained.iter().filter(|name| name.contains('[')) {
                let range = self.position(name).and_then(|at| self.parameters[at].range);
                if let Some(range) = range {
                    let slot = draft.at(section).at(name);
                    if matches!(slot, Draft::Text(_)) {
                        *slot = Draft::Map([("value".to_owned(), slot.clone())].into());
                    }
                    let ends =
                        [range.lower, range.upper].map(|end| Draft::Text(print::number(end)));
                    *slot.at("range") = Draft::List(ends.to_vec());
                }
            }
        }
        Ok(())
    }

    /// Published results and a fit's draws belong to the values that they were made with.
    fn remove_results(&self, draft: &mut Draft) {
        draft.remove("published");

        if self.fit.is_some() {
            for key in FitPlan::RESULT_KEYS {
                draft.at("fit").remove(key);
            }
        }
    }

    /// Makes sure that a scenario at `path` gets the same model.
    fn relink_model(&self, draft: &mut Draft, root: &Node, path: &Path) -> Result<()> {
        let Some(model) = &self.model_source else {
            return Ok(());
        };

        // The model's name can stay if it leads to the same text from there.
        let target = Origin::Disk(path.to_owned());
        if let Ok(origin) = library::find_model(root.require("model")?, &target)
            && let Ok(found) = Source::read(&origin)
            && found.text == model.text
        {
            return Ok(());
        }

        // A bundled model has no path, so it is written into the scenario.
        match &model.origin {
            Origin::Disk(file) => draft.at("model").set(relative_to(file, path)),
            Origin::Bundled(_) => {
                *draft.at("model") = Draft::from(&yaml::parse(model)?);
                relink_tables(draft.at("model"), &model.origin, path)?;
            }
        }
        Ok(())
    }

    /// Makes sure that a scenario at `path` gets the same reported cases.
    fn relink_data(&self, draft: &mut Draft, path: &Path) -> Result<()> {
        let Some(data) = &self.data else {
            return Ok(());
        };

        if let Some(options) = data.flags() {
            *draft.at("data") = keys_for(options);
            self.write_calendar(draft);
            self.remove_results(draft);
        }

        draft.at("data").at("file").set(link_to(&data.file, path)?);
        if let Some(table) = data.populations() {
            draft
                .at("data")
                .at("population")
                .set(link_to(&table, path)?);
        }
        Ok(())
    }

    /// Writes the calendar as a file that was given has moved it.
    fn write_calendar(&self, draft: &mut Draft) {
        if let Some(start) = self.clock.start {
            draft.at("time").at("start").set(start);
        }
        if self.clock.now == Some(self.clock.end) {
            draft
                .at("time")
                .at("end")
                .set(print::number(self.clock.end));
        }
    }
}

/// The keys of `data` that stand for the flags of these options. A scenario uses no map or weather.
fn keys_for(options: &Options) -> Draft {
    let options = Options {
        map: None,
        weather: None,
        ..options.clone()
    };

    let mut keys = Draft::Map([("file".to_owned(), Draft::Text(String::new()))].into());
    for (flag, value) in options.flags() {
        let slot = keys.at(&flag.trim_start_matches('-').replace('-', "_"));
        match (slot, value) {
            (Draft::List(items), Some(value)) => items.push(Draft::Text(value)),
            (slot @ Draft::Text(_), Some(value)) => {
                *slot = Draft::List(vec![slot.clone(), Draft::Text(value)])
            }
            (slot, value) => slot.set(value.as_deref().unwrap_or("true")),
        }
    }
    keys
}

/// Makes sure that a scenario at `path` gets the same tables as the draft of the file `from`.
fn relink_tables(draft: &mut Draft, from: &Origin, path: &Path) -> Result<()> {
    let Draft::Map(entries) = draft else {
        return Ok(());
    };

    if entries.contains_key("column")
        && let Some(Draft::Text(name)) = entries.get_mut("file")
    {
        *name = link_to(&from.sibling(name.trim()), path)?;
    }
    let mut inner = entries.values_mut();
    inner.try_for_each(|own| relink_tables(own, from, path))
}

/// The name by which a scenario at `path` finds a file. A bundled one is copied beside it.
fn link_to(file: &Origin, path: &Path) -> Result<String> {
    match file {
        Origin::Disk(file) => Ok(relative_to(file, path)),
        Origin::Bundled(_) => unpack(file, path),
    }
}

/// `file` as a scenario at `scenario` must name it.
fn relative_to(file: &Path, scenario: &Path) -> String {
    let file = absolute(file);
    let folder = absolute(folder_of(scenario));

    // The path stays absolute if the two share only the root, or if the folder's own path has a
    // `..` in it, which no step up can undo.
    let pairs = file.components().zip(folder.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    if shared <= 1 || folder.components().any(|part| part == Component::ParentDir) {
        return file.to_string_lossy().into_owned();
    }

    // Go up to the folder that they share, and down to the file.
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let down = file.components().skip(shared);
    let relative: PathBuf = up.chain(down).collect();
    relative.to_string_lossy().into_owned()
}

/// The path from the root, with links followed if it exists.
fn absolute(path: &Path) -> PathBuf {
    fs::canonicalize(path)
        .or_else(|_| std::path::absolute(path))
        .unwrap_or_else(|_| path.to_owned())
}

/// Copies a bundled data file beside the new scenario, never over a different file. Gives the
/// name by which the scenario finds the copy.
fn unpack(bundled: &Origin, scenario: &Path) -> Result<String> {
    let bytes = bundled.read(BUNDLED_LIMIT_MEGABYTES)?;

    let mut name = bundled.path().to_owned();
    for number in 2.. {
        let copy = folder_of(scenario).join(&name);
        if !copy.exists() {
            write_whole(&copy, Existing::Keep, |out| out.write_all(&bytes))?;
            break;
        }

        // An earlier copy will do.
        if fs::read(&copy).is_ok_and(|found| found == bytes) {
            break;
        }
        name = numbered(bundled, number);
    }
    Ok(name.to_string_lossy().into_owned())
}

/// `cases-2.csv` for `cases.csv`.
fn numbered(file: &Origin, number: u32) -> PathBuf {
    let name = format!("{}-{number}", file.stem());
    let extension = file.path().extension().unwrap_or_default();
    file.path().with_file_name(name).with_extension(extension)
}
