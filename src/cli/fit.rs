//! `fit`.

use std::path::PathBuf;

use super::console::Console;
use crate::{
    base::{
        diagnostic::Result,
        files::{Existing, already_exists},
        text::say,
    },
    scenario::with_extension,
    study::fitting::{Fitting, STARTS},
    view::{cases::reading, scenario::fit},
};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Fit {
    /// A path or a bundled name
    scenario: PathBuf,
    /// Write the fitted scenario, with its uncertainty, to this file
    #[arg(long, short = 'o', alias = "output", value_name = "FILE")]
    save: Option<PathBuf>,
    /// Replace that file if it exists
    #[arg(long, requires = "save")]
    force: bool,
    /// How many starting points to climb from
    #[arg(long, value_name = "N", default_value_t = STARTS as u16, value_parser = clap::value_parser!(u16).range(1..=2000))]
    starts: u16,
}

pub fn fit(console: &Console<'_>, options: &Fit) -> Result<()> {
    let (scenario, locale, path) = (
        &console.scenario(&options.scenario)?,
        console.locale,
        options.save.as_deref().map(with_extension),
    );
    if let Some(path) = path.as_ref().filter(|path| path.exists() && !options.force) {
        return Err(already_exists(path));
    }
    let fitting = console.with_progress(|progress| {
        Fitting::new(
            scenario,
            Some(options.starts.into()),
            console.common.seed,
            progress,
        )
    })?;
    let warnings = if console.common.json {
        fit::warnings(scenario, &fitting, locale)
    } else {
        reading::sentences(&fitting.data.account.warnings, locale)
    };
    warnings.iter().for_each(|warning| console.warn(warning));
    if let Some(path) = &path {
        fit::save(
            scenario,
            &fitting,
            path,
            if options.force {
                Existing::Replace
            } else {
                Existing::Keep
            },
        )?;
        console.note(&say!(locale, "done.new", path = path.display().to_string()));
    }
    console.show(
        || fit::json(scenario, &fitting, locale),
        || fit::blocks(scenario, &fitting, locale),
    )
}
