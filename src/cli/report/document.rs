//! From one input to the document of its report.

use std::path::{Path, PathBuf};

use super::{
    options::Options,
    orders::{inputs, is_case_file},
};
use crate::{
    base::{diagnostic::Result, files::Origin, progress::Progress, text::Locale},
    cases,
    cli::{self, console::Console},
    scenario::Scenario,
    study::{Bulletin, Criteria, Effort, Matter, Situation},
    view::{self, Document},
};

/// Studies a scenario or a case file, and lays out what was found.
pub fn document(
    console: &Console<'_>,
    options: &Options,
    input: &Path,
    progress: &Progress,
) -> Result<Document> {
    let mut document = if !is_case_file(input) {
        on_scenario(console, options, input, progress)?
    } else if options.join {
        on_cases(console, options, &options.inputs, progress)?
    } else {
        on_cases(console, options, &[input.to_owned()], progress)?
    };

    if options.brief {
        document.body.clear();
    }
    Ok(document)
}

fn on_scenario(
    console: &Console<'_>,
    options: &Options,
    input: &Path,
    progress: &Progress,
) -> Result<Document> {
    let effort = Effort {
        seed: console.common.seed,
        runs: options.runs,
    };
    let matter = Matter::new(scenario(console, options, input)?, effort, progress)?;
    Ok(view::report_on(&matter, Locale::print(console.locale.lang)))
}

/// Without `--data`, the flags for reading belong to the other inputs.
fn scenario(console: &Console<'_>, options: &Options, input: &Path) -> Result<Scenario> {
    match options.data.data {
        Some(_) => console.scenario_with(input, &options.data),
        None => console.scenario_at(input, Vec::new()),
    }
}

fn on_cases(
    console: &Console<'_>,
    options: &Options,
    files: &[PathBuf],
    progress: &Progress,
) -> Result<Document> {
    let reading = cases::Options {
        report_date: options.style.options().report_date,
        ..options.data.reading.options()
    };
    let data = cli::cases::read(console, files, &reading)?;
    let assumptions = options.assumptions.assumptions();
    let criteria = options.criteria.criteria();
    let situation = Situation::new(data, &assumptions, &criteria, progress)?;
    let bulletin = Bulletin::new(&situation);

    let locale = Locale::print(console.locale.lang);
    Ok(view::cases::report(&situation, &bulletin, locale))
}

/// Looks at each file that the documents will need, so that a job can freeze it.
///
/// Asking whether a file exists is enough to have it noted. A bad input is passed over in silence,
/// since its own report will say what is wrong.
pub fn look_at_inputs(console: &Console<'_>, options: &Options) -> Result<()> {
    let reading = options.data.reading.options();
    for table in reading.weather.iter().chain(&reading.population) {
        Origin::Disk(table.into()).exists();
    }

    for input in inputs(options)? {
        if is_case_file(&input) {
            let file = cases::find(&input);
            file.exists();
            cases::find_map(&[file], &reading).map(|map| map.exists());
        } else if let Ok(scenario) = console
            .holding(|quiet| scenario(quiet, options, &input))
            .result
            && let Some(data) = &scenario.data
        {
            data.file.exists();
        }
    }

    // The usual outbreak rules, and any that were chosen.
    Criteria::default().rules_file().exists();
    options.criteria.criteria().rules_file().exists();
    Ok(())
}
