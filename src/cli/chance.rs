//! `outbreak`, and the stochastic methods of `simulate`.

use std::{ops::Range, path::PathBuf};

use serde_json::{Value, json};

use super::{
    args::refuse,
    console::Console,
    divided::{self, Divisible},
    simulate::{Choice, Options, columns},
};
use crate::{
    analysis::Analysis,
    base::{
        diagnostic::Result,
        progress::Progress,
        text::{msg, say},
    },
    scenario::Scenario,
    simulate::stochastic::{
        Cost, Process, Record, Sampler, Summary,
        forward::{self, Limits, Snapshot},
    },
    study::chance::{Chance, Request, Runs},
    view::{
        self,
        json::{merged, origin},
        scenario::chance,
    },
};

/// The values of one run that are held in memory, so that a failure never leaves half a table.
const VALUE_LIMIT: usize = 50_000_000;
/// What an ensemble or a set of draws gives for each column.
pub const STATISTICS: [&str; 5] = ["mean", "sd", "q05", "q50", "q95"];

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Outbreak {
    /// A path or a bundled name
    scenario: PathBuf,
    /// Also simulate this many runs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1_000_000_000))]
    runs: Option<u64>,
    /// How to simulate [default: chosen from the number of events]
    #[arg(long, requires = "runs", value_parser = ["auto", "exact", "leap"])]
    method: Option<String>,
    /// The cases from which a simulated outbreak is major [default: a tenth of the deterministic epidemic]
    #[arg(long, value_name = "CASES", requires = "runs", value_parser = clap::value_parser!(u64).range(1..))]
    major: Option<u64>,
}

pub fn outbreak(console: &Console<'_>, options: &Outbreak) -> Result<()> {
    let (scenario, locale) = (&console.scenario(&options.scenario)?, console.locale);
    let sampler = options.method.as_deref().and_then(|name| {
        [("exact", Sampler::Exact), ("leap", Sampler::Leap)]
            .into_iter()
            .find(|(own, _)| *own == name)
    });
    let found = console.with_progress(|progress| {
        let analysis = Analysis::new(scenario, progress)?;
        let request = Request {
            sampler: sampler.map(|(_, sampler)| sampler),
            major_from: options.major,
            ..Request::new(Runs::None, console.common.seed)
        };
        let with = |runs: Runs| {
            Chance::new(
                scenario,
                &analysis,
                Request { runs, ..request },
                progress,
                &|_| {},
            )
        };
        let found = with(options.runs.map_or(Runs::None, Runs::Exactly))?;
        // A number that does not describe the run must not stand alone.
        if found.caveat.is_some() && options.runs.is_none() {
            with(Runs::Within(2e8))
        } else {
            Ok(found)
        }
    })?;
    console.show(
        || chance::json(scenario, &found, locale),
        || chance::blocks(scenario, &found, locale),
    )
}

struct Ensemble<'a> {
    console: &'a Console<'a>,
    options: &'a Options,
    process: Process<'a>,
    sampler: Sampler,
    record: Record,
    /// What the JSON says besides the rows.
    about: Value,
}

impl Ensemble<'_> {
    fn one(&self, number: u64) -> Result<()> {
        let Self {
            console,
            process,
            record,
            ..
        } = self;
        if record.cells() > VALUE_LIMIT {
            let message = msg!(
                "error.too_many_values",
                count = record.cells(),
                limit = VALUE_LIMIT
            );
            return Err(process
                .run
                .scenario
                .clock
                .place
                .error(message, msg!("hint.too_many_rows")));
        }
        let sample = process.sample(
            self.sampler,
            record,
            console.common.seed,
            number - 1,
            &Progress::default(),
        )?;
        let rows = record
            .times
            .iter()
            .zip(sample.values.chunks(record.columns.len()));
        let rows = rows.map(|(time, counts)| {
            [*time]
                .into_iter()
                .chain(counts.iter().map(|count| *count as f64))
        });
        let header = [vec!["t".to_owned()], columns(process.run.scenario)].concat();
        console.table(
            self.options.output.as_deref(),
            "trajectory",
            &header,
            rows,
            &merged(self.about.clone(), json!({"run": number})),
        )
    }
}

impl Divisible for Ensemble<'_> {
    type Part = Summary;
    const NAME: &'static str = "simulate";
    const AT_ONCE: u64 = u64::MAX;

    fn units(&self) -> u64 {
        self.options.runs.unwrap_or(1)
    }

    fn compute(&self, runs: Range<u64>, progress: &Progress) -> Result<Summary> {
        let mut summary = Summary::new(&self.process, &self.record, u64::MAX)?;
        self.process
            .ensemble(
                self.sampler,
                &self.record,
                self.console.common.seed,
                runs,
                &mut summary,
                progress,
            )
            .map(|()| summary)
    }

    fn present(&self, parts: &mut dyn Iterator<Item = Result<Summary>>) -> Result<()> {
        let Some(mut summary) = parts.next().transpose()? else {
            return Ok(());
        };
        for part in parts {
            summary.merge(&part?);
        }
        let header = suffixed(self.process.run.scenario, &STATISTICS);
        let rows = self
            .record
            .times
            .iter()
            .zip(summary.cells.chunks(self.record.columns.len()))
            .map(|(time, cells)| {
                let numbers = cells.iter().flat_map(|cell| {
                    [
                        cell.mean(),
                        cell.standard_deviation(),
                        cell.quantile(0.05),
                        cell.quantile(0.5),
                        cell.quantile(0.95),
                    ]
                });
                [*time].into_iter().chain(numbers)
            });
        let about = merged(self.about.clone(), json!({"runs": summary.runs()}));
        self.console.table(
            self.options.output.as_deref(),
            "trajectory",
            &header,
            rows,
            &about,
        )
    }
}

/// `t`, and then `X_mean` and the like for each column X.
pub fn suffixed(scenario: &Scenario, suffixes: &[&str]) -> Vec<String> {
    let names = columns(scenario).into_iter().flat_map(|name| {
        suffixes
            .iter()
            .map(move |suffix| format!("{name}_{suffix}"))
    });
    ["t".to_owned()].into_iter().chain(names).collect()
}

pub fn simulate(console: &Console<'_>, options: &Options, scenario: &Scenario) -> Result<()> {
    let (process, locale) = (Process::of(scenario)?, console.locale);
    let warnings: Vec<String> = process
        .warnings
        .iter()
        .map(|warning| locale.say(warning))
        .collect();
    warnings.iter().for_each(|warning| console.warn(warning));
    let (times, about) = (
        scenario.clock.row_times(),
        merged(origin(scenario, locale), json!({"warnings": warnings})),
    );
    if options.method == Choice::Forward {
        return distribution(console, options, &process, &times, about);
    }
    let cost = Cost::of(&process, &Progress::default());
    let sampler = match options.method {
        Choice::Exact => Sampler::Exact,
        Choice::Leap => Sampler::Leap,
        Choice::Dtmc => Sampler::Chain {
            dt: options.dt.unwrap_or(scenario.clock.step),
        },
        _ => cost.choice(),
    };
    process.check(sampler, &cost)?;
    let mut about = merged(
        merged(json!(sampler), json!({"seed": console.common.seed})),
        about,
    );
    if options.method == Choice::Auto {
        let events = locale.count(crate::expr::print::rounded(cost.events, 2));
        console.note(&say!(
            locale,
            "chance.chosen",
            method = chance::method(sampler, locale),
            events = events
        ));
    }
    if let Sampler::Chain { dt } = sampler {
        let chances = process.first_step(dt)?;
        if chances.iter().sum::<f64>() <= 1.0 {
            console.aside(&chance::first_step(scenario, dt, &chances, locale));
        }
        about = merged(
            about,
            json!({"step_probabilities": chance::first_step_json(&process, &chances)}),
        );
    }
    let record = Record {
        times,
        columns: (0..columns(scenario).len())
            .map(|column| vec![column])
            .collect(),
        ends_when_clear: false,
    };
    let ensemble = Ensemble {
        console,
        options,
        process,
        sampler,
        record,
        about,
    };
    if options.runs.is_some() {
        divided::run(console, &options.division, &ensemble)
    } else {
        ensemble.one(options.run.unwrap_or(1))
    }
}

fn distribution(
    console: &Console<'_>,
    options: &Options,
    process: &Process<'_>,
    times: &[f64],
    about: Value,
) -> Result<()> {
    refuse("--runs", options.runs.or(options.run).is_some())?;
    let snapshots = console
        .with_progress(|progress| forward::solve(process, times, Limits::ASKED_FOR, progress))?;
    let (scenario, about) = (
        process.run.scenario,
        view::json::merged(json!({"method": "forward"}), about),
    );
    if options.distribution {
        let chances = |snapshot: &Snapshot| {
            snapshot
                .infected
                .iter()
                .enumerate()
                .map(|(count, chance)| [snapshot.time, count as f64, *chance])
                .collect::<Vec<_>>()
        };
        let header = ["t", "infected", "probability"].map(str::to_owned);
        return console.table(
            options.output.as_deref(),
            "distribution",
            &header,
            snapshots.iter().flat_map(chances),
            &about,
        );
    }
    let has_cases = scenario.model().cases.is_some();
    let mut header = suffixed(scenario, &["mean", "sd"]);
    header.truncate(header.len() - usize::from(has_cases));
    header.extend(["mean_infected", "extinction_probability"].map(str::to_owned));
    let rows = snapshots.iter().map(|snapshot| {
        let moments = snapshot
            .means
            .iter()
            .zip(&snapshot.deviations)
            .flat_map(|(mean, sd)| [*mean, *sd]);
        [snapshot.time]
            .into_iter()
            .chain(moments)
            .chain(has_cases.then_some(snapshot.cases))
            .chain([snapshot.mean_infected(), snapshot.infected[0]])
    });
    console.table(
        options.output.as_deref(),
        "trajectory",
        &header,
        rows,
        &about,
    )
}
