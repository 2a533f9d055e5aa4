//! What happens with no command: the dashboard opens.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use clap::CommandFactory;

use super::{args::Arguments, console::Console, scenarios};
use crate::{
    base::{
        diagnostic::{Error, Location, Result, suggest},
        files::{Origin, folder_of},
        text::msg,
    },
    cases, scenario, tui,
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
        open: file,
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
struct Target {
    /// The folder that it lists.
    folder: Origin,
    /// A file to open at once.
    file: Option<Origin>,
}

impl Target {
    fn new(argument: Option<&Path>) -> Result<Self> {
        match argument {
            Some(path) if path.is_file() => Ok(Self::of_file(Origin::Disk(path.to_owned()))),
            Some(name) if !name.is_dir() => match find(name) {
                Some(file) => Ok(Self::of_file(file)),
                None => Err(no_such_command(&name.to_string_lossy())),
            },
            folder => Ok(Self {
                folder: folder_or_default(folder),
                file: None,
            }),
        }
    }

    /// A file, with its folder listed behind it.
    fn of_file(file: Origin) -> Self {
        let folder = match &file {
            Origin::Disk(path) => Origin::Disk(folder_of(path).to_owned()),
            Origin::Bundled(_) => Origin::Bundled(PathBuf::new()),
        };
        Self {
            folder,
            file: Some(file),
        }
    }
}

/// The scenario of this name, or else the case file.
fn find(name: &Path) -> Option<Origin> {
    let case_file = || Some(cases::find(name)).filter(Origin::exists);
    scenario::find(name).ok().or_else(case_file)
}

/// A word that names no file or folder is most likely a command or a scenario with a slip in it.
fn no_such_command(word: &str) -> Error {
    let program = Arguments::command();
    let names = program
        .get_subcommands()
        .filter(|command| !command.is_hide_set())
        .map(clap::Command::get_name);

    let scenarios = scenario::in_folder(&scenario::default_folder()).unwrap_or_default();
    let stems: Vec<String> = scenarios.iter().map(Origin::stem).collect();

    let hint = suggest(word, names.chain(stems.iter().map(String::as_str)));
    Error::input(Location::file(word), msg!("error.no_such_command"), hint)
}
