//! `sweep`, and `simulate --draws`.

use std::{io, ops::Range, path::PathBuf};

use serde_json::json;

use super::{
    chance::{STATISTICS, suffixed},
    console::Console,
    csv::{Format, Rows},
    divided::{self, Divisible},
};
use crate::{
    analysis::{Axis, Design, Response},
    base::{
        diagnostic::{Error, Result},
        progress::Progress,
        stats::{mean, quantile, standard_deviation},
        text::{msg, say},
        yaml::Place,
    },
    scenario::Scenario,
    simulate::Batch,
    study::uncertainty::Bands,
    view::json::{merged, origin},
};

const RUN_LIMIT: u64 = 1_000_000_000;

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Options {
    /// A path or a bundled name
    scenario: PathBuf,
    /// Latin-hypercube draws from the parameters' ranges [default: 1000]
    #[arg(long, value_name = "N", conflicts_with = "vary", value_parser = clap::value_parser!(u64).range(1..=RUN_LIMIT))]
    draws: Option<u64>,
    /// An axis of a grid; may be repeated
    #[arg(long, value_name = "NAME=LOW:HIGH:COUNT")]
    vary: Vec<String>,
    /// The solver's relative tolerance
    #[arg(long, default_value = "1e-6", allow_negative_numbers = true)]
    rtol: f64,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub division: divided::Options,
}

#[deprecated = "scaffolding: use cli::axis::read_axis"]
pub fn read_axis(
    scenario: &Scenario,
    text: &str,
    count: u64,
    usual: impl Fn(usize) -> Option<Axis>,
) -> Result<Axis> {
    super::axis::read_axis(scenario, text, count, usual)
}

fn no_ranges(scenario: &Scenario) -> Error {
    scenario.refusal(msg!("error.no_ranges"), msg!("hint.no_ranges"))
}

fn design(console: &Console<'_>, scenario: &Scenario, options: &Options) -> Result<Design> {
    const USUAL_COUNT: u64 = 11;
    if options.vary.is_empty() {
        let ranges = Some(scenario.old_ranges())
            .filter(|ranges| !ranges.is_empty())
            .ok_or_else(|| no_ranges(scenario))?;
        return Ok(Design::latin(
            &ranges,
            options.draws.unwrap_or(1000),
            console.common.seed,
        ));
    }
    let usual = |parameter: usize| {
        Some(Axis {
            parameter,
            range: scenario.parameters[parameter].range?.to_array(),
            count: USUAL_COUNT,
        })
    };
    let axes: Vec<Axis> = options
        .vary
        .iter()
        .map(|text| read_axis(scenario, text, USUAL_COUNT, usual))
        .collect::<Result<_>>()?;
    let (design, flag) = (Design::grid(&axes), Place::Flag("--vary".to_owned()));
    match (1..axes.len()).find(|at| design.parameters[..*at].contains(&design.parameters[*at])) {
        Some(at) => Err(flag.error(
            msg!(
                "error.repeated_name",
                name = scenario.parameters[design.parameters[at]].name()
            ),
            msg!("hint.repeated"),
        )),
        None if design.count > RUN_LIMIT => Err(flag.error(
            msg!("error.too_many_runs", limit = RUN_LIMIT as f64),
            msg!("hint.vary"),
        )),
        None => Ok(design),
    }
}

struct Sweep<'a> {
    console: &'a Console<'a>,
    options: &'a Options,
    response: Response<'a>,
    design: Design,
    format: Format,
}

#[derive(Debug, Default, serde::Serialize, serde::Deserialize)]
struct Part {
    /// The rows as they are printed.
    text: String,
    failed: u64,
    first_failure: Option<String>,
}

impl Divisible for Sweep<'_> {
    type Part = Part;
    const NAME: &'static str = "sweep";
    const AT_ONCE: u64 = 1 << 15;
    const LONG: u64 = 100_000;

    fn units(&self) -> u64 {
        self.design.count
    }

    fn compute(&self, runs: Range<u64>, progress: &Progress) -> Result<Part> {
        use rayon::prelude::*;
        let (scenario, parameters) = (self.response.scenario, self.design.parameters.as_slice());
        let (has_cases, has_peak) = (
            scenario.model().cases.is_some(),
            !scenario.model().infected_people().is_empty(),
        );
        let points: Vec<Vec<f64>> = runs
            .into_par_iter()
            .map(|index| self.design.point(index))
            .collect();
        let rows = Batch {
            relative: self.options.rtol,
            ..Batch::new(scenario, parameters)
        }
        .map(&points, progress, |point, course| {
            let found = course.as_ref().ok();
            let (r0, peak) = (
                found.and_then(|_| self.response.r0(parameters, point).ok()),
                found.filter(|_| has_peak).map(|course| course.peak),
            );
            let results = [
                r0,
                found.filter(|_| has_cases).map(|course| course.cases()),
                peak.map(|peak| peak.value),
                peak.map(|peak| peak.time),
            ];
            (
                self.format.row(
                    point
                        .iter()
                        .copied()
                        .chain(results.map(|result| result.unwrap_or(f64::NAN))),
                ),
                course.err(),
            )
        })?;
        let mut part = Part::default();
        for ((text, error), point) in rows.into_iter().zip(&points) {
            part.text += &text;
            part.failed += u64::from(error.is_some());
            if let (Some(error), None) = (error, &part.first_failure) {
                part.first_failure = scenario
                    .blame(parameters, point, error)
                    .render(self.console.locale)
                    .into_iter()
                    .next();
            }
        }
        Ok(part)
    }

    fn present(&self, parts: &mut dyn Iterator<Item = Result<Part>>) -> Result<()> {
        let (console, scenario, mut whole) =
            (self.console, self.response.scenario, Part::default());
        console.write(self.options.output.as_deref(), |out| {
            let mut rows = Rows::new(out, self.format.clone(), "runs")?;
            for part in parts {
                let part = part.map_err(io::Error::other)?;
                rows.push_text(&part.text)?;
                (whole.failed, whole.first_failure) = (
                    whole.failed + part.failed,
                    whole.first_failure.take().or(part.first_failure),
                );
            }
            let failures = whole.first_failure.take().map(|first| {
                say!(
                    console.locale,
                    "warning.failed_runs",
                    count = whole.failed as usize,
                    first = first
                )
            });
            let frozen = scenario
                .system
                .depends_on_time()
                .then(|| console.locale.word("equilibria.time_dependent"));
            let warnings: Vec<String> = failures.into_iter().chain(frozen).collect();
            warnings.iter().for_each(|warning| console.warn(warning));
            rows.finish(&merged(
                origin(scenario, console.locale),
                json!({"seed": console.common.seed, "failed": whole.failed, "warnings": warnings}),
            ))
        })
    }
}

pub fn run(console: &Console<'_>, options: &Options) -> Result<()> {
    if !(1e-12..=1e-2).contains(&options.rtol) {
        return Err(Place::Flag("--rtol".to_owned()).error(
            msg!("error.number", text = options.rtol.to_string()),
            msg!("hint.rtol"),
        ));
    }
    let scenario = &console.scenario(&options.scenario)?;
    let design = design(console, scenario, options)?;
    const RESULTS: [&str; 4] = ["r0", "cases", "peak", "peak_time"];
    let names = design
        .parameters
        .iter()
        .map(|parameter| scenario.parameters[*parameter].name());
    let names = names.map(|name| {
        if RESULTS.contains(&&**name) {
            format!("parameter_{name}")
        } else {
            name.to_string()
        }
    });
    let format = Format::new(
        names.chain(RESULTS.map(str::to_owned)).collect(),
        console.common.json,
    );
    divided::run(
        console,
        &options.division,
        &Sweep {
            console,
            options,
            response: Response::new(scenario)?,
            design,
            format,
        },
    )
}

pub fn bands(
    console: &Console<'_>,
    scenario: &Scenario,
    draws: u64,
    output: Option<&std::path::Path>,
) -> Result<()> {
    const VALUE_LIMIT: usize = 100_000_000;
    let (design, width) = (
        Design::uncertainty(scenario, draws, console.common.seed)
            .ok_or_else(|| no_ranges(scenario))?,
        super::simulate::columns(scenario).len(),
    );
    let values = scenario.clock.rows() * width;
    if values.saturating_mul(draws as usize) > VALUE_LIMIT {
        return Err(scenario.clock.place.error(
            msg!(
                "error.too_many_values",
                count = values,
                limit = VALUE_LIMIT / draws as usize
            ),
            msg!("hint.too_many_rows"),
        ));
    }
    let bands = &console.with_progress(|progress| {
        Bands::at_times(
            scenario,
            design,
            scenario.clock.row_times(),
            Batch::TOLERANCE,
            progress,
        )
    })?;
    let numbers = |values: Vec<f64>| {
        [
            mean(&values),
            standard_deviation(&values),
            quantile(&values, 0.05),
            quantile(&values, 0.5),
            quantile(&values, 0.95),
        ]
    };
    let rows = bands.times.iter().enumerate().map(|(row, time)| {
        [*time]
            .into_iter()
            .chain((0..width).flat_map(move |column| numbers(bands.values(row, &[column]))))
    });
    let about = merged(
        origin(scenario, console.locale),
        json!({"draws": draws, "seed": console.common.seed}),
    );
    console.table(
        output,
        "trajectory",
        &suffixed(scenario, &STATISTICS),
        rows,
        &about,
    )
}
