//! Finding scenarios and models: files on disk first, then the bundled ones.

use std::path::{Path, PathBuf};

use crate::base::{
    diagnostic::{Error, Location, Result, suggest},
    files::Origin,
    text::{excerpt, msg},
    yaml::{EXTENSIONS, Node},
};

const FOLDER: &str = "scenarios";

/// `./scenarios` if there is one, else the bundled scenarios.
pub fn default_folder() -> Origin {
    if crate::base::files::is_folder(Path::new(FOLDER)) {
        Origin::Disk(FOLDER.into())
    } else {
        Origin::Bundled(PathBuf::new())
    }
}

pub fn in_folder(folder: &Origin) -> Result<Vec<Origin>> {
    Ok(folder
        .files()?
        .into_iter()
        .filter(|file| file.has_extension(&EXTENSIONS))
        .collect())
}

/// The path under which a new scenario will be listed.
pub fn with_extension(path: &Path) -> PathBuf {
    if Origin::Disk(path.to_owned()).has_extension(&EXTENSIONS) {
        path.to_owned()
    } else {
        path.with_added_extension(EXTENSIONS[0])
    }
}

fn with_extensions(stem: &str) -> [String; 2] {
    EXTENSIONS.map(|extension| format!("{stem}.{extension}"))
}

fn stems(folders: &[Origin]) -> Vec<String> {
    let mut stems: Vec<String> = folders
        .iter()
        .flat_map(|folder| in_folder(folder).unwrap_or_default())
        .map(|file| file.stem())
        .collect();
    stems.sort();
    stems.dedup();
    stems
}

/// A path, or the name of a scenario here, in `./scenarios` or in the program.
pub fn find(argument: &Path) -> Result<Origin> {
    let name = argument.to_string_lossy();
    let files = || [name.to_string()].into_iter().chain(with_extensions(&name));
    let on_disk = ["", FOLDER]
        .into_iter()
        .flat_map(|folder| files().map(move |file| Origin::Disk(Path::new(folder).join(file))));
    let bundled = with_extensions(&name).map(|file| Origin::Bundled(file.into()));
    [Origin::Disk(argument.to_owned())]
        .into_iter()
        .chain(on_disk)
        .chain(bundled)
        .find(Origin::exists)
        .ok_or_else(|| {
            let known = stems(&[default_folder(), Origin::Bundled(PathBuf::new())]);
            let hint = if name.contains(['/', '.']) {
                msg!("hint.check_path")
            } else {
                suggest(&name, known.iter().map(String::as_str))
            };
            Error::input(Location::file(&name), msg!("error.no_such_scenario"), hint)
        })
}

/// A path relative to the scenario, or a name in its `models` folder or among the bundled models.
pub fn find_model(node: &Node, scenario: &Origin) -> Result<Origin> {
    let name = node.text()?;
    let written = scenario.sibling(name);
    let is_path = name.contains(['/', '\\']) || written.has_extension(&EXTENSIONS);
    let files = with_extensions(&format!("models/{name}"));
    let candidates = if is_path {
        vec![written]
    } else {
        files
            .iter()
            .map(|file| scenario.sibling(file))
            .chain([Origin::Bundled(files[0].clone().into())])
            .collect()
    };
    candidates.into_iter().find(Origin::exists).ok_or_else(|| {
        let known = stems(&[scenario.sibling("models"), Origin::Bundled("models".into())]);
        let hint = if is_path {
            msg!("hint.relative_path")
        } else {
            suggest(name, known.iter().map(String::as_str))
        };
        node.place
            .error(msg!("error.no_such_model", name = excerpt(name, 80)), hint)
    })
}
