//! What happens with no command: the dashboard opens.

use std::{
    ffi::OsStr,
    io::{self, IsTerminal},
    path::Path,
};

use clap::CommandFactory;

use super::{args::Arguments, console::Console, scenarios};
use crate::{
    base::{
        diagnostic::{Error, Location, Result, suggest},
        files::{Origin, folder_of},
        text::msg,
    },
    scenario, tui,
};

/// Opens the dashboard. Where nobody could use it, the scenarios are listed instead.
pub fn run(console: &Console<'_>, arguments: &Arguments) -> Result<()> {
    let Target { folder, file } = Target::new(arguments.folder.as_deref())?;

    let is_interactive = io::stdout().is_terminal() && io::stdin().is_terminal();
    if console.common.json || !is_interactive {
        return scenarios::list(console, &folder);
    }

    console.common.refuse_scenario_flags()?;
    let start = tui::Start {
        open: file.map(|name| Origin::Disk(folder.path().join(name))),
        folder,
        lang: console.locale.lang,
        seed: console.common.seed,
        glyphs: arguments.glyphs,
    };

    tui::run(start).map_err(|error| {
        let cause = format!("{error:#}");
        Error::System(msg!("error.other", cause = cause))
    })
}

/// The folder that was given, or else the usual folder of scenarios.
pub fn folder_or_default(given: Option<&Path>) -> Origin {
    match given {
        Some(path) => Origin::Disk(path.to_owned()),
        None => scenario::default_folder(),
    }
}

/// What the dashboard starts on.
struct Target<'a> {
    /// The folder that it lists.
    folder: Origin,
    /// A file in that folder, to open at once.
    file: Option<&'a OsStr>,
}

impl<'a> Target<'a> {
    fn new(argument: Option<&'a Path>) -> Result<Self> {
        match argument {
            Some(path) if path.is_file() => Ok(Self {
                folder: Origin::Disk(folder_of(path).to_owned()),
                file: path.file_name(),
            }),
            Some(path) if !path.is_dir() => Err(no_such_command(&path.to_string_lossy())),
            folder => Ok(Self {
                folder: folder_or_default(folder),
                file: None,
            }),
        }
    }
}

/// A word that names no file or folder is most likely a command with a slip in it.
fn no_such_command(word: &str) -> Error {
    let program = Arguments::command();
    let names = program
        .get_subcommands()
        .filter(|command| !command.is_hide_set())
        .map(clap::Command::get_name);

    let hint = suggest(word, names);
    Error::input(Location::file(word), msg!("error.no_such_command"), hint)
}
