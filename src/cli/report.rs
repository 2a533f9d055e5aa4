//! `report`.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use rayon::prelude::*;
use serde_json::json;

use super::{
    args::refuse,
    console::{Console, all_errors},
    scenarios::expand,
};
use crate::{
    cases,
    diagnostic::{Error, Location, Result},
    files::Origin,
    progress::Progress,
    report, scenario,
    study::{Assumptions, Criteria, Dossier, Effort, Situation},
    text::{Locale, inert, msg},
    view,
};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Options {
    /// Scenarios, case files, or folders of them
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The PDF to write, or the folder for several [default: output/NAME-LANG.pdf]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Page one alone
    #[arg(long)]
    brief: bool,
    /// One report on all the case files together, such as one file a year
    #[arg(long)]
    join: bool,
    /// How many stochastic runs a scenario's report makes [default: as many as a moment allows]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(2..=1_000_000_000))]
    runs: Option<u64>,
    #[command(flatten)]
    style: report::Options,
    #[command(flatten)]
    reading: cases::Options,
    #[command(flatten)]
    criteria: Criteria,
    #[command(flatten)]
    assumptions: Assumptions,
}

fn is_case_file(input: &Path) -> bool {
    let file = Origin::Disk(input.to_owned());
    cases::is_case_file(&file) || file.has_extension(&["txt"])
}

fn target(input: &Path, options: &Options, console: &Console<'_>, is_alone: bool) -> PathBuf {
    let default = report::default_path(&Origin::Disk(input.to_owned()), console.locale.lang);
    match &options.output {
        Some(path) if is_alone && !path.is_dir() && !path.to_string_lossy().ends_with('/') => path.clone(),
        Some(folder) => folder.join(default.file_name().unwrap_or_default()),
        None => default,
    }
}

fn write(console: &Console<'_>, options: &Options, input: &Path, path: &Path) -> Result<()> {
    let (progress, locale) = (Progress::default(), Locale::print(console.locale.lang));
    let mut document = if is_case_file(input) {
        let data =
            super::cases::read(console, &if options.join { options.inputs.clone() } else { vec![input.to_owned()] }, &options.reading)?;
        view::cases::document(&Situation::new(data, &options.assumptions, &options.criteria, &progress)?, locale)
    } else {
        let effort = Effort { seed: console.common.seed, runs: options.runs };
        view::scenario::document(&Dossier::new(console.scenario(input)?, effort, &progress)?, locale)
    };
    if options.brief {
        document.body.clear();
    }
    let warning = report::write(&document, locale.lang, &options.style, path, &progress)?;
    warning.iter().for_each(|warning| console.warn(&console.locale.say(warning)));
    Ok(())
}

pub fn run(console: &Console<'_>, options: &Options) -> Result<()> {
    let mut inputs = expand(&options.inputs, |folder| Ok([scenario::in_folder(folder)?, super::cases::in_folder(folder)?].concat()))?;
    refuse("--join", options.join && !inputs.iter().all(|input| is_case_file(input)))?;
    options.reading.words().first().map_or(Ok(()), |flag| refuse(flag, !inputs.iter().any(|input| is_case_file(input))))?;
    inputs.truncate(if options.join { 1 } else { usize::MAX });
    let is_alone = options.join || (inputs.len() == 1 && !options.inputs[0].is_dir());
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
