//! Which reports the arguments ask for, and where each is to be written.

use std::{
    collections::HashSet,
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::options::Options;
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::{Origin, is_folder},
        progress::Progress,
        text::{Lang, msg},
    },
    cases,
    cli::{self, common::refuse, console::Console, flags::DataFlags, scenarios::expand},
    report, scenario,
    study::Situation,
};

/// One report to make.
pub struct Order {
    /// A scenario or a case file. With `--join`, the first of the case files.
    pub input: PathBuf,
    /// With `--each-region`, the judged file and the region's position in it.
    pub region: Option<(Arc<Situation>, usize)>,
    /// Where the PDF goes, or why it has nowhere to go. That does not stop the other reports.
    pub path: Result<PathBuf>,
}

/// One order for each input or each of its regions, or a single one for all with `--join`.
pub fn orders(console: &Console<'_>, options: &Options) -> Result<Vec<Order>> {
    let mut inputs = inputs(options)?;
    refuse_idle_flags(options, &inputs)?;
    if options.join {
        inputs.truncate(1);
    }

    // `-o` names the PDF itself only if one report was asked for, and it is no folder.
    let is_single = options.join || (inputs.len() == 1 && !is_folder(&options.inputs[0]));
    let destination = match options.output.as_deref() {
        None => Destination::Usual,
        Some(path) if is_single && !options.each_region && !names_a_folder(path) => {
            Destination::File(path)
        }
        Some(path) => Destination::Folder(path),
    };

    let mut taken = HashSet::new();
    let mut orders = Vec::new();
    for input in inputs {
        let wanted = destination.path_for(&input, &options.data, console.locale.lang);
        let mut order = |path, region| Order {
            input: input.clone(),
            region,
            path: reserve(path, &input, &mut taken),
        };

        if !options.each_region {
            orders.push(order(wanted, None));
            continue;
        }

        let situation = Arc::new(situation(console, options, &input, &Progress::default())?);
        let regions = situation.data.regions.iter().enumerate();
        for (at, region) in regions.filter(|(_, own)| !own.is_unknown()) {
            let path = report::path_of_region(&wanted, &region.name);
            orders.push(order(path, Some((Arc::clone(&situation), at))));
        }
    }
    Ok(orders)
}

/// Reads and judges a case file, or with `--join` all of them.
pub fn situation(
    console: &Console<'_>,
    options: &Options,
    input: &Path,
    progress: &Progress,
) -> Result<Situation> {
    let alone = [input.to_owned()];
    let files = if options.join {
        &options.inputs[..]
    } else {
        &alone
    };
    let reading = cases::Options {
        report_date: options.style.options().report_date,
        ..options.data.reading.options()
    };

    let data = cli::cases::read(console, files, &reading)?;
    let assumptions = options.assumptions.assumptions();
    Situation::new(data, &assumptions, &options.criteria.criteria(), progress)
}

/// The inputs, with each folder replaced by its scenarios and then its case files.
pub fn inputs(options: &Options) -> Result<Vec<PathBuf>> {
    expand(&options.inputs, |folder| {
        let mut files = scenario::in_folder(folder)?;
        files.extend(cli::cases::in_folder(folder)?);
        Ok(files)
    })
}

/// Whether an input is a case file, or the name of one that no scenario has. Any other is taken
/// for a scenario.
pub fn is_case_file(input: &Path) -> bool {
    let file = Origin::Disk(input.to_owned());
    let is_only_cases = || cases::find(input) != file && scenario::find(input).is_err();
    cases::is_case_file(&file) || file.has_extension(&["txt"]) || is_only_cases()
}

/// Refuses `--join` with a scenario, and the flags for reading case files without one of those.
fn refuse_idle_flags(options: &Options, inputs: &[PathBuf]) -> Result<()> {
    let case_files = inputs.iter().filter(|input| is_case_file(input)).count();

    refuse("--join", options.join && case_files < inputs.len())?;
    refuse(
        "--each-region",
        options.each_region && case_files < inputs.len(),
    )?;
    refuse("--data", options.data.data.is_some() && case_files > 0)?;
    if let Some(flag) = options.data.reading.options().words().first() {
        refuse(flag, case_files == 0 && options.data.data.is_none())?;
    }
    Ok(())
}

/// Where the PDFs go.
enum Destination<'a> {
    /// Each to its usual path.
    Usual,
    /// Each under its usual name in this folder.
    Folder(&'a Path),
    /// The only one to this file.
    File(&'a Path),
}

impl Destination<'_> {
    fn path_for(&self, input: &Path, data: &DataFlags, lang: Lang) -> PathBuf {
        let origin = if is_case_file(input) {
            cases::find(input)
        } else {
            Origin::Disk(input.to_owned())
        };
        let usual = match &data.data {
            Some(file) => {
                let regions = data.reading.options().only;
                report::path_with_data(&origin, &Origin::Disk(file.into()), &regions, lang)
            }
            None => report::default_path(&origin, lang),
        };

        match self {
            Self::Usual => usual,
            Self::Folder(folder) => folder.join(usual.file_name().unwrap_or_default()),
            Self::File(path) => path.to_path_buf(),
        }
    }
}

/// A final slash marks a folder that has yet to be made.
fn names_a_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with('/')
}

/// Takes a path for the report on `input`, unless that would replace the input or another report.
fn reserve(path: PathBuf, input: &Path, taken: &mut HashSet<PathBuf>) -> Result<PathBuf> {
    let clash = |message| {
        let place = Location::file(input.display());
        Error::input(place, message, msg!("hint.report_clash"))
    };

    if path.exists() && fs::canonicalize(&path).ok() == fs::canonicalize(input).ok() {
        return Err(clash(msg!("error.report_over_input")));
    }

    if !taken.insert(path.clone()) {
        let shown = path.display().to_string();
        return Err(clash(msg!("error.report_clash", path = shown)));
    }
    Ok(path)
}
