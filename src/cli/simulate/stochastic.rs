//! `simulate` in whole individuals: random runs, or the exact distribution.

use std::ops::Range;

use super::{course::Course, options::Options};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    cli::{
        common::refuse,
        console::Console,
        divided::{self, Divisible},
    },
    scenario::Scenario,
    simulate::stochastic::{Sampler, Summary},
    study::stochastic::{Ensemble, Stochastic},
    view::{
        json::{
            OriginJson,
            simulate::{EnsembleJson, ForwardJson, RandomRunJson, SummedRunsJson},
        },
        rows,
        scenario::chance,
    },
};

/// Prints one random run, or the statistics of many. Without a sampler, one is chosen.
pub fn random_runs(
    console: &Console<'_>,
    options: &Options,
    course: &Course<'_>,
    scenario: &Scenario,
    sampler: Option<Sampler>,
) -> Result<()> {
    let locale = console.locale;
    let stochastic = Stochastic::new(scenario)?;
    let warnings = console.warn_of(stochastic.warnings());

    // Say how the runs will be made, before the first of them is.
    let ensemble = stochastic.ensemble(sampler, console.common.seed)?;
    if sampler.is_none() {
        console.note(&chance::chosen_method(&ensemble, locale));
    }
    if let Some(step) = &ensemble.first_step {
        console.aside(&chance::first_step(scenario, step, locale));
    }

    let work = RandomRuns {
        course,
        warnings: warnings.clone(),
        about: EnsembleJson::new(scenario, &ensemble, warnings, locale),
        ensemble,
        runs: options.runs.unwrap_or(1),
    };
    if options.runs.is_some() {
        divided::run(console, &options.division, &work)
    } else {
        work.print_one(options.run.unwrap_or(1))
    }
}

/// An ensemble, and where its table goes. A unit of this work is one run.
struct RandomRuns<'a> {
    course: &'a Course<'a>,
    warnings: Vec<String>,
    ensemble: Ensemble<'a>,
    /// How many runs are summed up.
    runs: u64,
    /// What the JSON says besides the rows.
    about: EnsembleJson,
}

impl RandomRuns<'_> {
    /// Prints the run with this number, counted from 1.
    fn print_one(&self, number: u64) -> Result<()> {
        let run = self.ensemble.run(number - 1, &Progress::default())?;

        let about = RandomRunJson {
            ensemble: &self.about,
            run: number,
        };
        self.course.table(
            rows::run_header(&self.ensemble.columns),
            run.rows().map(rows::count_row),
            &about,
            &self.warnings,
        )
    }
}

impl Divisible for RandomRuns<'_> {
    type Part = Summary;

    const NAME: &'static str = "simulate";

    /// A summary does not grow with its runs, so a part may have any number.
    const AT_ONCE: u64 = u64::MAX;

    fn units(&self) -> u64 {
        self.runs
    }

    fn compute(&self, runs: Range<u64>, progress: &Progress) -> Result<Summary> {
        self.ensemble.summarise(runs, progress)
    }

    fn present(&self, parts: &mut dyn Iterator<Item = Result<Summary>>) -> Result<()> {
        let Some(summed) = self.ensemble.join(parts)? else {
            return Ok(());
        };

        let about = SummedRunsJson {
            ensemble: &self.about,
            runs: summed.runs(),
        };
        self.course.table(
            rows::statistics_header(&self.ensemble.columns),
            summed.rows().map(rows::statistics_row),
            &about,
            &self.warnings,
        )
    }
}

/// Prints the solution of the forward equation: its moments, or else all its chances.
pub fn forward(
    console: &Console<'_>,
    options: &Options,
    course: &Course<'_>,
    scenario: &Scenario,
) -> Result<()> {
    let stochastic = Stochastic::new(scenario)?;
    let warnings = console.warn_of(stochastic.warnings());
    refuse("--runs", options.counts_runs())?;

    let distribution = console.with_progress(|progress| stochastic.distribution(progress))?;
    let snapshots = distribution.snapshots.iter();

    let about = ForwardJson {
        origin: OriginJson::new(scenario, console.locale),
        warnings: warnings.clone(),
    };

    if options.distribution {
        let header = rows::distribution_header();
        let chances = snapshots.flat_map(rows::distribution_rows);
        course.table(header, chances, &about, &warnings)
    } else {
        let model = scenario.model();
        let header = rows::moments_header(model);
        let moments = snapshots.map(|snapshot| rows::moments_row(model, snapshot));
        course.table(header, moments, &about, &warnings)
    }
}
