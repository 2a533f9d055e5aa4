//! `sweep`: many runs over the parameters' ranges or a grid, with one row for each.

use std::{
    io,
    ops::{Range, RangeInclusive},
};

use serde::{Deserialize, Serialize};

use super::{
    axis::read_axis,
    console::Console,
    csv::Format,
    divided::{self, Divisible},
    flags::JobFlags,
    flags::ScenarioArgument,
    output::{FIGURES_AND_TABLES, Output, OutputFlag, RowTable},
};
use crate::{
    analysis::Axis,
    base::{
        diagnostic::Result,
        progress::Progress,
        text::{Message, msg},
        yaml::Place,
    },
    scenario::Scenario,
    study::sweep::{RUN_LIMIT, Sweep, own_axis},
    view::{
        json::{OriginJson, simulate::SweepJson},
        plots, rows,
    },
};

/// How many draws are made, unless `--draws` says.
const USUAL_DRAWS: u64 = 1000;

/// How many values an axis has, unless `--vary` says: ten steps, and both ends.
const USUAL_COUNT: u64 = 11;

/// The relative tolerances that `--rtol` accepts.
const TOLERANCES: RangeInclusive<f64> = 1e-12..=1e-2;

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Options {
    /// Latin-hypercube draws from the parameters' ranges [default: 1000]
    #[arg(long, value_name = "N", conflicts_with = "vary")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=RUN_LIMIT))]
    draws: Option<u64>,
    /// An axis of a grid; may be repeated
    #[arg(long, value_name = "NAME=LOW:HIGH:COUNT")]
    vary: Vec<String>,
    /// The solver's relative tolerance
    #[arg(long, default_value = "1e-6", allow_negative_numbers = true)]
    rtol: f64,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    division: JobFlags,
    #[command(flatten)]
    scenario: ScenarioArgument,
}

/// Sweeps the grid that `--vary` gives, or else the ranges.
pub fn run(console: &Console<'_>, options: &Options) -> Result<()> {
    if !TOLERANCES.contains(&options.rtol) {
        let message = msg!("error.number", text = options.rtol.to_string());
        return Err(Place::Flag("--rtol".to_owned()).error(message, msg!("hint.rtol")));
    }

    let scenario = &console.scenario(&options.scenario)?;
    let sweep = if options.vary.is_empty() {
        let draws = options.draws.unwrap_or(USUAL_DRAWS);
        Sweep::over_ranges(scenario, draws, console.common.seed, options.rtol)?
    } else {
        Sweep::over_grid(scenario, &read_axes(scenario, &options.vary)?, options.rtol)?
    };

    let output = Output::of_scenario(console, options.output.path(), FIGURES_AND_TABLES, scenario)?;
    let header = rows::sweep_header(scenario, &sweep);
    output.check_size(sweep.design.count as usize, header.len())?;

    let work = SweepTable {
        console,
        format: output.format(header),
        output,
        scenario,
        sweep,
    };
    divided::run(console, &options.division, &work)
}

/// Reads each `--vary`. A bare name spans the range that the scenario gives its parameter.
fn read_axes(scenario: &Scenario, flags: &[String]) -> Result<Vec<Axis>> {
    let over_own_range = |parameter| own_axis(scenario, parameter, USUAL_COUNT);

    flags
        .iter()
        .map(|text| read_axis(scenario, text, USUAL_COUNT, over_own_range))
        .collect()
}

/// A sweep, and how and where its rows are written. A unit of this work is one run.
struct SweepTable<'a> {
    console: &'a Console<'a>,
    output: Output<'a>,
    scenario: &'a Scenario,
    sweep: Sweep<'a>,
    format: Format,
}

/// Some consecutive runs. Job folders hold it, so its fields are a stored format.
#[derive(Debug, Serialize, Deserialize)]
struct Part {
    /// The rows as they are printed.
    text: String,
    /// How many of the runs failed.
    failed: u64,
    /// The first line of the error of the first that did.
    first_failure: Option<String>,
}

impl Divisible for SweepTable<'_> {
    type Part = Part;

    const NAME: &'static str = "sweep";
    const AT_ONCE: u64 = 1 << 15;
    const LONG: u64 = 100_000;

    fn units(&self) -> u64 {
        self.sweep.design.count
    }

    fn compute(&self, runs: Range<u64>, progress: &Progress) -> Result<Part> {
        let format = &self.format;
        let part = self
            .sweep
            .part(runs, progress, |row| format.row(rows::sweep_row(row)))?;

        let failure = part.first_failure;
        let lines = failure.map(|error| error.render(self.console.locale));
        Ok(Part {
            text: part.rows.concat(),
            failed: part.failed,
            first_failure: lines.and_then(|lines| lines.into_iter().next()),
        })
    }

    fn present(&self, parts: &mut dyn Iterator<Item = Result<Part>>) -> Result<()> {
        let console = self.console;
        let parameters = &self.sweep.design.parameters;
        let form = RowTable {
            key: "runs",
            header: rows::sweep_header(self.scenario, &self.sweep),
            explanation: None,
            figure: &|numbers, locale| {
                plots::runs::sweep(self.scenario, parameters, numbers, locale)
            },
        };

        self.output.stream(&form, |mut table| {
            let mut failed = 0;
            let mut first_failure = None;
            for part in parts {
                let part = part.map_err(io::Error::other)?;
                table.push_text(&part.text)?;
                failed += part.failed;
                first_failure = first_failure.or(part.first_failure);
            }

            let warnings = console.warn_of(&self.warnings(failed, first_failure));
            table.finish(&SweepJson {
                origin: OriginJson::new(self.scenario, console.locale),
                seed: console.common.seed,
                failed,
                warnings: warnings.clone(),
            })?;
            Ok(warnings)
        })
    }
}

impl SweepTable<'_> {
    /// What a reader of the whole table should know.
    fn warnings(&self, failed: u64, first_failure: Option<String>) -> Vec<Message> {
        let mut warnings = Vec::new();
        if let Some(first) = first_failure {
            let count = failed as usize;
            warnings.push(msg!("warning.failed_runs", count = count, first = first));
        }

        warnings.extend(self.sweep.remarks_on_r0());
        warnings
    }
}
