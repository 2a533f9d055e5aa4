//! `report`.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use rayon::prelude::*;
use serde_json::json;

use super::{
    console::{Console, all_errors},
    scenarios::expand,
};
use crate::{
    diagnostic::{Error, Location, Result},
    progress::Progress,
    report, scenario,
    study::Study,
    text::{Locale, inert, msg},
    view,
};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Options {
    /// Scenarios, or folders of them
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The PDF to write, or the folder for several [default: output/NAME-LANG.pdf]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Page one alone
    #[arg(long)]
    brief: bool,
    #[command(flatten)]
    style: report::Options,
}

fn target(input: &Path, options: &Options, console: &Console<'_>, is_alone: bool) -> PathBuf {
    let default = report::default_path(&input.file_stem().unwrap_or_default().to_string_lossy(), console.locale.lang);
    match &options.output {
        Some(path) if is_alone && !path.is_dir() && !path.to_string_lossy().ends_with('/') => path.clone(),
        Some(folder) => folder.join(default.file_name().unwrap_or_default()),
        None => default,
    }
}

fn write(console: &Console<'_>, options: &Options, input: &Path, path: &Path) -> Result<()> {
    let (progress, locale) = (Progress::default(), Locale::print(console.locale.lang));
    let mut document = view::scenario::document(&Study::new(console.scenario(input)?.into(), &progress)?, locale);
    if options.brief {
        document.body.clear();
    }
    let warning = report::write(&document, locale.lang, &options.style, path, &progress)?;
    warning.iter().for_each(|warning| console.warn(&console.locale.say(warning)));
    Ok(())
}

pub fn run(console: &Console<'_>, options: &Options) -> Result<()> {
    let inputs = expand(&options.inputs, scenario::in_folder)?;
    let is_alone = inputs.len() == 1 && !options.inputs[0].is_dir();
    let mut taken = HashSet::new();
    let jobs: Vec<(&PathBuf, Result<PathBuf>)> = inputs
        .iter()
        .map(|input| (input, target(input, options, console, is_alone)))
        .map(|(input, path)| {
            let clash = |message| Err(Error::input(Location::file(input.display()), message, msg!("hint.report_clash")));
            let shown = path.display().to_string();
            match () {
                () if path.exists() && std::fs::canonicalize(&path).ok() == std::fs::canonicalize(input).ok() => {
                    (input, clash(msg!("error.report_over_input")))
                }
                () if !taken.insert(path.clone()) => (input, clash(msg!("error.report_clash", path = shown))),
                () => (input, Ok(path)),
            }
        })
        .collect();
    let results: Vec<Result<PathBuf>> =
        jobs.into_par_iter().map(|(input, path)| path.and_then(|path| write(console, options, input, &path).map(|()| path))).collect();
    let written: Vec<String> = results.iter().flatten().map(|path| path.display().to_string()).collect();
    console.print(&if console.common.json {
        format!("{:#}\n", json!({"reports": written}))
    } else {
        written.iter().map(|path| inert(path) + "\n").collect()
    })?;
    all_errors(console, results.into_iter().filter_map(Result::err))
}
