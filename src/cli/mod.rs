//! The command line.

mod args;
mod axis;
mod cases;
mod chance;
mod common;
mod console;
mod csv;
mod decisions;
mod divided;
mod fit;
mod flags;
mod forecast;
mod jobs;
mod manual;
mod report;
mod scenarios;
mod simulate;
mod sweep;

use std::{io::IsTerminal, path::Path, process::ExitCode};

use args::{Arguments, Command};
use clap::Parser;
use console::Console;

use crate::{
    base::{
        diagnostic::{Error, Result},
        files::Origin,
        text::msg,
    },
    scenario, tui,
};

pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    if arguments
        .command
        .as_ref()
        .and_then(Command::division)
        .is_some()
    {
        crate::base::frozen::start_noting();
    }
    let console = Console::new(&arguments.common);
    if let Some(threads) = arguments.common.threads {
        // This fails only when a program that embeds denguelab has a pool already.
        let _ = rayon::ThreadPoolBuilder::new()
            .num_threads(threads.into())
            .build_global();
    }
    match dispatch(&arguments, &console) {
        // A reader that has had enough, such as `head`, cancels the rest.
        Ok(()) | Err(Error::Cancelled) => ExitCode::SUCCESS,
        Err(error) => {
            console.error(&error);
            ExitCode::from(if matches!(error, Error::Input(_)) {
                2
            } else {
                1
            })
        }
    }
}

fn folder(given: Option<&Path>) -> Origin {
    given.map_or_else(scenario::default_folder, |path| {
        Origin::Disk(path.to_owned())
    })
}

fn dispatch(arguments: &Arguments, console: &Console<'_>) -> Result<()> {
    match &arguments.command {
        None => dashboard(arguments, console),
        Some(Command::List { folder: path }) => scenarios::list(console, &folder(path.as_deref())),
        Some(Command::New { path, from, force }) => scenarios::new(console, path, from, *force),
        Some(Command::Check { scenarios }) => scenarios::check(console, scenarios),
        Some(Command::Analyze { scenario }) => scenarios::analyze(console, scenario),
        Some(Command::Simulate(options)) => simulate::run(console, options),
        Some(Command::Outbreak(options)) => chance::outbreak(console, options),
        Some(Command::Compare(options)) => decisions::compare(console, options),
        Some(Command::Sensitivity(options)) => decisions::sensitivity(console, options),
        Some(Command::Bifurcation(options)) => decisions::bifurcation(console, options),
        Some(Command::Control { scenario }) => decisions::control(console, scenario),
        Some(Command::Sweep(options)) => sweep::run(console, options),
        Some(Command::Fit(options)) => fit::fit(console, options),
        Some(Command::Forecast(options)) => forecast::forecast(console, options),
        Some(Command::Cases { input, csv }) => cases::cases(console, input, *csv),
        Some(Command::Estimate { input, assumptions }) => {
            cases::estimate(console, input, &assumptions.assumptions())
        }
        Some(Command::Alerts {
            input,
            assumptions,
            criteria,
        }) => cases::alerts(
            console,
            input,
            &assumptions.assumptions(),
            &criteria.criteria(),
        ),
        Some(Command::Rules) => cases::rules(console),
        Some(Command::Interpolate { input, method, at }) => {
            cases::interpolate(console, input, *method, at)
        }
        Some(Command::Report(options)) => report::run(console, options),
        Some(Command::Jobs { action }) => jobs::run(console, action.as_ref()),
        Some(Command::Completions { shell }) => manual::completions(console, *shell),
        Some(Command::Man) => manual::man(console),
        Some(Command::Schema) => manual::schema(console),
        #[cfg(feature = "bundled-typst")]
        Some(Command::Typeset { date, archival }) => {
            crate::report::bundled::compile(*date, *archival)
                .map_err(|error| Error::System(msg!("error.other", cause = format!("{error:#}"))))
        }
    }
}

fn dashboard(arguments: &Arguments, console: &Console<'_>) -> Result<()> {
    let (folder, file) = match arguments.folder.as_deref() {
        Some(path) if path.is_file() => (
            Origin::Disk(crate::base::files::folder_of(path).to_owned()),
            path.file_name(),
        ),
        Some(path) if !path.is_dir() => {
            let name = path.to_string_lossy();
            let commands = <Arguments as clap::CommandFactory>::command();
            let hint = crate::base::diagnostic::suggest(
                &name,
                commands
                    .get_subcommands()
                    .filter(|command| !command.is_hide_set())
                    .map(clap::Command::get_name),
            );
            return Err(Error::input(
                crate::base::diagnostic::Location::file(name),
                msg!("error.no_such_command"),
                hint,
            ));
        }
        path => (folder(path), None),
    };
    if arguments.common.json || !std::io::stdout().is_terminal() || !std::io::stdin().is_terminal()
    {
        return scenarios::list(console, &folder);
    }
    arguments.common.refuse_scenario_flags()?;
    let start = tui::Start {
        open: file.map(|name| Origin::Disk(folder.path().join(name))),
        folder,
        lang: console.locale.lang,
        seed: arguments.common.seed,
        glyphs: arguments.glyphs,
    };
    tui::run(start)
        .map_err(|error| Error::System(msg!("error.other", cause = format!("{error:#}"))))
}
