//! `fit`: a scenario's parameters from its case counts.

use std::path::PathBuf;

use super::{
    common::refuse,
    console::Console,
    flags::ScenarioArgument,
    output::{FIGURES_AND_TABLES, Output},
    saving::Target,
};
use crate::{
    base::diagnostic::Result,
    report::export::Kind,
    scenario::Scenario,
    study::fitting::{Fitting, Noise, STARTS},
    view::{cases::reading, json::fit::FitJson, scenario::fit},
};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Fit {
    /// Write the fitted scenario, with its uncertainty, to this file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Write the fit as csv, xlsx, json, svg, png or pdf; any other name is as for --save
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the scenario's file if it exists
    #[arg(long)]
    force: bool,
    /// How many starting points to climb from
    #[arg(
        long,
        value_name = "N",
        default_value_t = STARTS as u16,
        value_parser = clap::value_parser!(u16).range(1..=2000)
    )]
    starts: u16,
    /// Where the counts' scatter comes from
    #[arg(long, value_enum, default_value = "process")]
    noise: NoiseWord,
    #[command(flatten)]
    scenario: ScenarioArgument,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum NoiseWord {
    /// Transmission also gets a shock in each period
    Process,
    /// Only from reporting, around a smooth run
    Observation,
}

/// Fits the scenario anew, saves it if asked to, and shows the fit.
pub fn fit(console: &Console<'_>, options: &Fit) -> Result<()> {
    let scenario = &console.scenario(&options.scenario)?;
    let locale = console.locale;

    // Any name but that of a table or a figure is the fitted scenario's.
    let (export, save) = match &options.output {
        Some(path) if Kind::of(path).is_none() => {
            refuse("--save", options.save.is_some())?;
            (None, Some(path))
        }
        export => (export.as_deref(), options.save.as_ref()),
    };
    refuse(
        "--force",
        options.force && save.is_none() && export.is_none(),
    )?;

    let target = Target::new(save, options.force)?;
    let output = Output::of_scenario(console, export, FIGURES_AND_TABLES, scenario)?;

    let noise = match options.noise {
        NoiseWord::Process => Noise::Process,
        NoiseWord::Observation => Noise::Observation,
    };
    let starts = options.starts.into();
    let seed = console.common.seed;
    let fitting = console
        .with_progress(|progress| Fitting::search(scenario, noise, starts, seed, progress))?;
    warn(console, scenario, &fitting);

    if let Some(target) = target {
        target.write(console, scenario, &fitting)?;
    }

    output.show(
        || FitJson::new(scenario, &fitting, locale),
        |locale| fit::blocks(scenario, &fitting, locale),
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
