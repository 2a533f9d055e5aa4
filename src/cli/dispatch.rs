//! From a parsed command to the function that carries it out.

use std::{iter::once, path::Path};

use clap::Parser;

use super::{
    args::{Arguments, Command},
    cases,
    common::refuse,
    console::Console,
    dashboard::{self, folder_or_default},
    decisions,
    duty::Assignment,
    exchange, fit, forecast,
    jobs::{self, Replay},
    manual, outbreak,
    output::refuse_unfit,
    report, scenarios, simulate, sweep,
};
use crate::{
    base::{diagnostic::Result, files::Existing},
    cluster::altered,
    report::export::Kind,
};

/// Runs the command, or the dashboard if there is none.
pub fn dispatch(arguments: &Arguments, console: &Console<'_>) -> Result<()> {
    let Some(command) = &arguments.command else {
        return dashboard::run(console, arguments);
    };

    match command {
        // Scenarios.
        Command::List { folder, output } => scenarios::list_to(
            console,
            &folder_or_default(folder.as_deref()),
            output.path(),
        ),
        Command::New {
            path,
            from,
            force,
            data,
        } => {
            let existing = if *force {
                Existing::Replace
            } else {
                Existing::Keep
            };
            scenarios::create(console, path, from, data, existing)
        }
        Command::Import(options) => exchange::import(console, options),
        Command::Export(options) => exchange::export(console, options),
        Command::Check { scenarios } => scenarios::check(console, scenarios),
        Command::Analyze { scenario, output } => scenarios::analyze(console, scenario, output),
        Command::Simulate(options) => simulate::run(console, options),
        Command::Outbreak(options) => outbreak::run(console, options),
        Command::Compare(options) => decisions::compare(console, options),
        Command::Sensitivity(options) => decisions::sensitivity(console, options),
        Command::Bifurcation(options) => decisions::bifurcation(console, options),
        Command::Control { scenario, output } => decisions::control(console, scenario, output),
        Command::Sweep(options) => sweep::run(console, options),
        Command::Fit(options) => fit::fit(console, options),

        // Case files.
        Command::Cases {
            input,
            csv: true,
            output,
        } => cases::counts(console, input, output),
        Command::Cases {
            input,
            csv: false,
            output,
        } => cases::overview(console, input, output),
        Command::Estimate {
            input,
            assumptions,
            output,
        } => cases::estimate(console, input, &assumptions.assumptions(), output),
        Command::Alerts {
            input,
            assumptions,
            criteria,
            output,
        } => {
            let assumptions = assumptions.assumptions();
            cases::alerts(console, input, &assumptions, &criteria.criteria(), output)
        }
        Command::Chap(command) => super::chap::run(console, command),
        Command::Forecast(options) => forecast::forecast(console, options),
        Command::Rules => cases::rules(console),
        Command::Interpolate {
            input,
            method,
            at,
            output,
        } => cases::interpolate(console, input, *method, at, output),

        // Reports and jobs.
        Command::Report(options) => {
            refuse_unfit(options.output.as_deref(), &[Kind::Pdf])?;
            report::run(console, options)
        }
        #[cfg(feature = "bundled-typst")]
        Command::Typeset(options) => super::typeset::run(options),
        Command::Jobs { action } => match jobs::run(console, action.as_ref())? {
            Some(job) => replay(job),
            None => Ok(()),
        },

        // The program itself.
        Command::Completions { shell } => manual::completions(console, *shell),
        Command::Man => manual::man(console),
        Command::Schema => manual::schema(console),
    }
}

/// Runs a job's own command again, on its frozen inputs.
fn replay(mut replay: Replay) -> Result<()> {
    let job = &mut replay.job;

    let words = once("denguelab").chain(job.plan.arguments.iter().map(String::as_str));
    let arguments = match Arguments::try_parse_from(words) {
        Ok(arguments) if arguments.may_be_job() => arguments,
        _ => return Err(altered(Path::new(&job.name()))),
    };

    // The parts of a batch of reports are files that have their names already.
    let output = replay.output.as_deref();
    let is_report = matches!(arguments.command, Some(Command::Report(_)));
    refuse("--output", output.is_some() && is_report)?;

    // The console comes after this, so that it takes the language that the job froze.
    job.enter()?;

    let duty = replay.duty;
    let console = Console::for_job(&arguments.common, Assignment { job, duty, output });
    dispatch(&arguments, &console)
}
