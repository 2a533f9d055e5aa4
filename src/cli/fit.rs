//! `fit`: a scenario's parameters from its case counts.

use std::path::PathBuf;

use super::console::Console;
use crate::{
    base::{
        diagnostic::Result,
        files::{Existing, already_exists},
        text::say,
    },
    scenario::{Scenario, with_extension},
    study::fitting::{Fitting, STARTS},
    view::{cases::reading, json::fit::FitJson, scenario::fit},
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
    #[arg(
        long,
        value_name = "N",
        default_value_t = STARTS as u16,
        value_parser = clap::value_parser!(u16).range(1..=2000)
    )]
    starts: u16,
}

/// Fits the scenario anew, saves it if asked to, and shows the fit.
pub fn fit(console: &Console<'_>, options: &Fit) -> Result<()> {
    let scenario = &console.scenario(&options.scenario)?;
    let locale = console.locale;

    // A file that is in the way is refused before the search, which takes a while.
    let target = options.save.as_deref().map(with_extension);
    if let Some(path) = &target
        && path.exists()
        && !options.force
    {
        return Err(already_exists(path));
    }

    let starts = options.starts.into();
    let seed = console.common.seed;
    let fitting =
        console.with_progress(|progress| Fitting::search(scenario, starts, seed, progress))?;
    warn(console, scenario, &fitting);

    if let Some(path) = &target {
        let existing = if options.force {
            Existing::Replace
        } else {
            Existing::Keep
        };
        let provenance = fit::provenance(scenario, &fitting);
        fitting.save(scenario, &provenance, path, existing)?;
        console.note(&say!(locale, "done.new", path = path.display().to_string()));
    }

    console.show(
        || FitJson::new(scenario, &fitting, locale),
        || fit::blocks(scenario, &fitting, locale),
    )
}

/// Writes the warnings that a person would not otherwise see. The text has the doubts about the fit
/// among its blocks, but not those about the case file.
fn warn(console: &Console<'_>, scenario: &Scenario, fitting: &Fitting) {
    let warnings = if console.common.json {
        fit::warnings(scenario, fitting, console.locale)
    } else {
        reading::sentences(&fitting.data.account.warnings, console.locale)
    };

    for warning in warnings {
        console.warn(&warning);
    }
}
