//! Finding the job that the user means.

use std::path::{Path, PathBuf};

use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        text::{Message, listing, msg},
    },
    cluster::{HOME, Job},
};

/// Opens the job with this folder or name. Without either, there must be just one job.
pub fn find(name: Option<&Path>) -> Result<Job> {
    let known = Job::folders_at_home();
    let refusal = |place: &Path, message: Message| {
        Error::input(Location::file(place.display()), message, choices(&known))
    };

    let Some(name) = name else {
        return match &known[..] {
            [only] => Job::open(only),
            [] => Err(refusal(Path::new(HOME), msg!("error.no_such_job"))),
            _ => Err(refusal(Path::new(HOME), msg!("error.which_job"))),
        };
    };

    for folder in [name, &Path::new(HOME).join(name)] {
        if Job::is_at(folder) {
            return Job::open(folder);
        }
    }
    Err(refusal(name, msg!("error.no_such_job")))
}

/// The hint that names the jobs there are.
fn choices(folders: &[PathBuf]) -> Message {
    if folders.is_empty() {
        return msg!("hint.job");
    }

    let names = folders
        .iter()
        .filter_map(|folder| folder.file_name()?.to_str());
    msg!("hint.choices", choices = listing(names))
}
