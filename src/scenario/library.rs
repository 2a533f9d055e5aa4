//! Finding scenarios and models: files on disk first, then the bundled ones.

use std::path::{Path, PathBuf};

use crate::base::{
    diagnostic::{Error, Location, Result, suggest},
    files::{Origin, is_folder},
    text::{Message, excerpt, msg},
    yaml::{EXTENSIONS, Node},
};

/// The folder, in the working directory, where a user keeps scenarios.
const SCENARIOS: &str = "scenarios";

/// The folder, beside the scenarios, that holds models.
const MODELS: &str = "models";

/// The extension of new files, and of the bundled models.
const USUAL_EXTENSION: &str = EXTENSIONS[0];

/// `./scenarios` if there is one, else the bundled scenarios.
pub fn default_folder() -> Origin {
    if is_folder(Path::new(SCENARIOS)) {
        Origin::Disk(SCENARIOS.into())
    } else {
        bundled_folder()
    }
}

fn bundled_folder() -> Origin {
    Origin::Bundled(PathBuf::new())
}

/// The YAML files in a folder.
pub fn in_folder(folder: &Origin) -> Result<Vec<Origin>> {
    let mut files = folder.files()?;
    files.retain(|file| file.has_extension(&EXTENSIONS));
    Ok(files)
}

/// The path under which a new scenario will be listed.
pub fn with_extension(path: &Path) -> PathBuf {
    if Origin::Disk(path.to_owned()).has_extension(&EXTENSIONS) {
        path.to_owned()
    } else {
        path.with_added_extension(USUAL_EXTENSION)
    }
}

/// The scenario that an argument means: a path, or the name of a scenario here, in `./scenarios`
/// or in the program.
pub fn find(argument: &Path) -> Result<Origin> {
    let name = argument.to_string_lossy();

    let mut candidates = vec![Origin::Disk(argument.to_owned())];
    for folder in [Path::new(""), Path::new(SCENARIOS)] {
        candidates.push(Origin::Disk(folder.join(&*name)));
        candidates.extend(file_names(&name).map(|file| Origin::Disk(folder.join(file))));
    }
    candidates.extend(file_names(&name).map(|file| Origin::Bundled(file.into())));

    if let Some(found) = candidates.into_iter().find(Origin::exists) {
        return Ok(found);
    }

    let known = names_in(&[default_folder(), bundled_folder()]);
    let is_path = name.contains(['/', '.']);
    let hint = if is_path {
        msg!("hint.check_path")
    } else {
        suggest_among(&name, &known)
    };
    Err(Error::input(
        Location::file(&name),
        msg!("error.no_such_scenario"),
        hint,
    ))
}

/// The model that a scenario names: a path relative to the scenario, or a name in its `models`
/// folder or among the bundled models.
pub fn find_model(node: &Node, scenario: &Origin) -> Result<Origin> {
    let name = node.text()?;
    let as_path = scenario.sibling(name);
    let is_path = name.contains(['/', '\\']) || as_path.has_extension(&EXTENSIONS);

    let mut candidates = Vec::new();
    if is_path {
        candidates.push(as_path);
    } else {
        let stem = format!("{MODELS}/{name}");
        candidates.extend(file_names(&stem).map(|file| scenario.sibling(&file)));
        candidates.push(Origin::Bundled(format!("{stem}.{USUAL_EXTENSION}").into()));
    }

    if let Some(found) = candidates.into_iter().find(Origin::exists) {
        return Ok(found);
    }

    let known = names_in(&[scenario.sibling(MODELS), Origin::Bundled(MODELS.into())]);
    let hint = if is_path {
        msg!("hint.relative_path")
    } else {
        suggest_among(name, &known)
    };
    Err(node
        .place
        .error(msg!("error.no_such_model", name = excerpt(name, 80)), hint))
}

/// The stem with each extension that a YAML file may have.
fn file_names(stem: &str) -> impl Iterator<Item = String> {
    EXTENSIONS
        .into_iter()
        .map(move |extension| format!("{stem}.{extension}"))
}

/// The names of the YAML files in some folders, sorted. A folder that cannot be read has none.
fn names_in(folders: &[Origin]) -> Vec<String> {
    let mut names = Vec::new();
    for folder in folders {
        let files = in_folder(folder).unwrap_or_default();
        names.extend(files.iter().map(Origin::stem));
    }

    names.sort();
    names.dedup();
    names
}

fn suggest_among(name: &str, known: &[String]) -> Message {
    suggest(name, known.iter().map(String::as_str))
}
