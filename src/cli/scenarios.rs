//! `list`, `new`, `check` and `analyze`.

use std::path::{Path, PathBuf};

use super::{
    common::refuse,
    console::{Console, all_errors},
    flags::{DataFlags, ScenarioArgument},
    output::{FIGURES_AND_TABLES, Output, OutputFlag, TABLES},
};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::{self, Existing, Origin},
        progress::Progress,
        text::{inert, msg, say},
    },
    scenario,
    study::{Checkup, Examination, Listed},
    view::{
        Block,
        json::{
            analysis::AnalyzeJson,
            scenarios::{CheckJson, CheckedJson, ListJson, NewJson},
        },
        scenario::{listing, review},
    },
};

/// Prints the scenarios of a folder, each with its verdict and R0.
pub fn list(console: &Console<'_>, folder: &Origin) -> Result<()> {
    list_to(console, folder, None)
}

/// `list`: the same, and perhaps into a file.
pub fn list_to(console: &Console<'_>, folder: &Origin, file: Option<&Path>) -> Result<()> {
    console.common.refuse_scenario_flags()?;
    let title = console.locale.word("output.scenarios");
    let output = Output::new(console, file, TABLES, title)?;

    let files = Listed::in_folder(folder, &Progress::default())?;
    output.show(
        || ListJson::new(&files, console.locale),
        |locale| vec![listing::table(&files, locale)],
    )
}

/// `new`: saves a copy of the scenario `from`, with any changes, under another name.
pub fn create(
    console: &Console<'_>,
    path: &Path,
    from: &Path,
    data: &DataFlags,
    existing: Existing,
) -> Result<()> {
    refuse("--strategy", console.common.strategy.is_some())?;

    let path = scenario::with_extension(path);
    console
        .scenario_with(from, data)?
        .save_as(&path, existing)?;

    let path = &path.display().to_string();
    let done = say!(console.locale, "done.new", path = path);
    console.show(|| NewJson { path }, || vec![Block::Paragraph(done)])
}

/// `check`: tries every scenario, says which pass, and only then fails with the faults of the rest.
pub fn check(console: &Console<'_>, arguments: &[PathBuf]) -> Result<()> {
    let locale = console.locale;
    let paths = expand(arguments, scenario::in_folder)?;
    let faults: Vec<Option<Error>> = paths.iter().map(|path| fault_of(console, path)).collect();
    let checked = paths.iter().zip(&faults);

    if console.common.json {
        let results = checked
            .map(|(path, fault)| CheckedJson::new(path, fault.as_ref(), locale))
            .collect();
        console.show(|| CheckJson { results }, Vec::new)?;
    } else {
        let mut passed = String::new();
        for (path, _) in checked.filter(|(_, fault)| fault.is_none()) {
            let name = inert(&path.display().to_string());
            passed += &format!("{name}: {}\n", locale.word("done.ok"));
        }
        console.print(&passed)?;
    }

    all_errors(console, faults.into_iter().flatten())
}

/// Loads and tries one scenario, and shows its warnings on the way.
fn fault_of(console: &Console<'_>, path: &Path) -> Option<Error> {
    let scenario = match console.scenario_at(path, Vec::new()) {
        Ok(scenario) => scenario,
        Err(error) => return Some(error),
    };

    let checkup = Checkup::new(&scenario, &Progress::default());
    for doubt in checkup.missing_data.iter().chain(&checkup.flaw) {
        for line in doubt.render(console.locale) {
            console.warn(&line);
        }
    }
    checkup.fault
}

/// `analyze`: R0, the equilibria and their stability.
pub fn analyze(
    console: &Console<'_>,
    argument: &ScenarioArgument,
    flag: &OutputFlag,
) -> Result<()> {
    let locale = console.locale;
    let scenario = console.scenario(argument)?;
    let output = Output::of_scenario(console, flag.path(), FIGURES_AND_TABLES, &scenario)?;
    let examination = Examination::new(scenario.into(), console.common.seed, &Progress::default())?;

    for warning in &examination.review.analysis.warnings {
        console.warn(&locale.say(warning));
    }

    output.show(
        || AnalyzeJson::new(&examination, locale),
        |locale| review::blocks(&examination, locale),
    )
}

/// The files that the arguments name. A folder stands for the files in it that `wanted` picks,
/// and must have some.
pub fn expand(
    arguments: &[PathBuf],
    wanted: impl Fn(&Origin) -> Result<Vec<Origin>>,
) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for argument in arguments {
        if !files::is_folder(argument) {
            paths.push(argument.clone());
            continue;
        }

        let files = wanted(&Origin::Disk(argument.clone()))?;
        if files.is_empty() {
            return Err(Error::input(
                Location::file(argument.display()),
                msg!("error.empty_folder"),
                msg!("hint.check_path"),
            ));
        }
        paths.extend(files.iter().map(|file| file.path().to_owned()));
    }
    Ok(paths)
}
