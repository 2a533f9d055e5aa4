//! `--map`: the shapes of the regions.

use std::{path::Path, sync::Arc};

use super::search;
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::{BUNDLED_FOLDER, Origin, folder_of},
        text::msg,
    },
    cases::{Account, Options, Region},
    places::{Atlas, Plan},
};

const EXTENSION: &str = "geojson";

/// The regions on a map.
#[derive(Clone, Debug)]
pub struct Mapping {
    pub file: Origin,
    /// SHA-256 of that file.
    pub hash: Vec<u8>,
    /// `None` if no region has found its shape.
    pub plan: Option<Arc<Plan>>,
    /// How many regions have.
    pub matched: usize,
    /// The names of the others.
    pub unmatched: Vec<String>,
}

/// The map that the options name, or else the only one beside the first case file.
pub fn find(files: &[Origin], options: &Options) -> Option<Origin> {
    if let Some(path) = options.map.as_deref().map(Path::new) {
        return Some(match path.strip_prefix(BUNDLED_FOLDER) {
            Ok(inside) => Origin::Bundled(inside.to_owned()),
            Err(_) => Origin::Disk(path.to_owned()),
        });
    }

    let folder = match files.first()? {
        Origin::Disk(path) => Origin::Disk(folder_of(path).to_owned()),
        Origin::Bundled(path) => Origin::Bundled(folder_of(path).to_owned()),
    };
    let mut maps = folder.files().ok()?;
    maps.retain(|own| own.has_extension(&[EXTENSION]));
    maps.pop().filter(|_| maps.is_empty())
}

/// Puts the regions on their map, if they have one. One that nobody asked for must be theirs for
/// the most part, and is no reason to refuse the counts.
pub fn join(
    files: &[Origin],
    options: &Options,
    regions: &[Region],
    account: &mut Account,
) -> Result<Option<Mapping>> {
    let is_asked_for = options.map.is_some();
    let has_names = regions.iter().any(|region| !region.name.is_empty());
    if !is_asked_for && (options.needs_no_map || !has_names) {
        return Ok(None);
    }
    let Some(file) = find(files, options) else {
        return Ok(None);
    };

    let location = Location::file(&file);
    if !has_names {
        return Err(Error::input(
            location,
            msg!("error.places_unnamed"),
            msg!("hint.places_unnamed"),
        ));
    }

    let name = file
        .path()
        .file_name()
        .unwrap_or_default()
        .display()
        .to_string();
    let atlas = match Atlas::read(&file) {
        Err(Error::Input(faults)) if !is_asked_for => {
            let cause = faults[0].message.clone();
            account.warn(
                location,
                msg!("warning.map_unread", name = name, cause = cause),
            );
            return Ok(None);
        }
        read => read?,
    };

    let matching = search::find(&atlas.register, regions);
    let places = regions.iter().filter(|region| !region.is_unknown()).count();
    if !is_asked_for && 2 * matching.known() <= places {
        account.note(location, msg!("reading.map_of_others", name = name));
        return Ok(None);
    }

    let unmatched = search::unmatched(&matching, regions);
    let matched = places - unmatched.len();
    if matched > 0 {
        let note = msg!(
            "reading.map",
            name = name,
            count = matched,
            all = places,
            property = &matching.column
        );
        account.note(location.clone(), note);
    }
    search::account_for(&matching, regions, &msg!("places.map"), &location, account);

    Ok(Some(Mapping {
        plan: Plan::new(&atlas, &matching).map(Arc::new),
        file,
        hash: atlas.hash,
        matched,
        unmatched: unmatched.into_iter().map(str::to_owned).collect(),
    }))
}
