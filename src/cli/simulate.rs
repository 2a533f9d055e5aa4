//! `simulate`.

use std::{io, path::PathBuf};

use serde_json::json;

use super::{
    args::refuse,
    console::Console,
    csv::{Format, Rows},
};
use crate::{
    base::{
        diagnostic::Result,
        progress::Progress,
        text::{Message, msg},
    },
    scenario::Scenario,
    simulate::{Method, Outcome, Run},
    view::{self, json::merged},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Choice {
    /// Adaptive steps, switching to an implicit method when the model is stiff
    Auto,
    /// Classical Runge-Kutta with the fixed step --dt
    Rk4,
    /// Stochastic: every event (Gillespie)
    Exact,
    /// Stochastic: adaptive tau-leaping, for large populations
    Leap,
    /// Stochastic: a Markov chain with at most one event in each step --dt
    Dtmc,
    /// The exact distribution of a small population, from the forward equation
    Forward,
}

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Options {
    /// A path or a bundled name
    scenario: PathBuf,
    #[arg(long, value_enum, default_value = "auto")]
    pub method: Choice,
    /// The fixed step of rk4 and dtmc [default: the scenario's output step]
    #[arg(long, allow_negative_numbers = true)]
    pub dt: Option<f64>,
    /// Sum up this many stochastic runs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1_000_000_000))]
    pub runs: Option<u64>,
    /// Repeat one run of an ensemble alone, counted from 1
    #[arg(long, value_name = "K", conflicts_with = "runs", value_parser = clap::value_parser!(u64).range(1..))]
    pub run: Option<u64>,
    /// Sum up deterministic runs under this many draws of the uncertain parameters
    #[arg(long, value_name = "N", conflicts_with_all = ["runs", "run", "method"], value_parser = clap::value_parser!(u64).range(2..=1_000_000))]
    draws: Option<u64>,
    /// With --method forward, print the chance of each number infected
    #[arg(long)]
    pub distribution: bool,
    /// Write to this file
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub division: super::divided::Options,
}

/// The compartments, and cumulative cases if the model counts them.
pub fn columns(scenario: &Scenario) -> Vec<String> {
    let model = scenario.model();
    model
        .names
        .iter()
        .map(ToString::to_string)
        .chain(model.cases.is_some().then(|| "cumulative_cases".to_owned()))
        .collect()
}

pub fn run(console: &Console<'_>, options: &Options) -> Result<()> {
    let is_sampled = options.runs.or(options.run).is_some();
    refuse(
        "--dt",
        options.dt.is_some() && !matches!(options.method, Choice::Rk4 | Choice::Dtmc),
    )?;
    refuse("--runs", is_sampled && options.method == Choice::Rk4)?;
    refuse(
        "--distribution",
        options.distribution && options.method != Choice::Forward,
    )?;
    if options.runs.is_none() {
        options.division.refuse()?;
    }
    let scenario = console.scenario(&options.scenario)?;
    if let Some(draws) = options.draws {
        return super::sweep::bands(console, &scenario, draws, options.output.as_deref());
    }
    if is_sampled || !matches!(options.method, Choice::Auto | Choice::Rk4) {
        return super::chance::simulate(console, options, &scenario);
    }
    let (run, clock, progress, locale) = (
        Run::of(&scenario)?,
        &scenario.clock,
        Progress::default(),
        console.locale,
    );
    // A first pass finds any fault, so that a result is never cut short halfway.
    let accurate = run.outcome(Method::ACCURATE, &progress)?;
    let method = if options.method == Choice::Rk4 {
        Method::Rk4 {
            dt: options.dt.unwrap_or(clock.step),
        }
    } else {
        Method::ACCURATE
    };
    let outcome = if method == Method::ACCURATE {
        accurate.clone()
    } else {
        run.outcome(method, &progress)?
    };
    let comeback = outcome
        .comeback_after
        .map(|time| msg!("story.comeback", when = clock.moment(time)));
    let warnings: Vec<String> = step_warning(&outcome, &accurate)
        .iter()
        .chain(&comeback)
        .map(|warning| locale.say(warning))
        .collect();
    warnings.iter().for_each(|warning| console.warn(warning));

    let columns = [vec!["t".to_owned()], columns(&scenario)].concat();
    console.write(options.output.as_deref(), |out| {
        let mut rows = Rows::new(out, Format::new(columns, console.common.json), "trajectory")?;
        let mut push = |time: f64, state: &[f64]| {
            rows.push([time].into_iter().chain(state.iter().copied()))
                .map_err(super::console::output_error)
        };
        run.stream(
            method,
            (0..clock.rows()).map(|row| clock.time_of_row(row)),
            &progress,
            &mut push,
        )
        .map_err(io::Error::other)?;
        rows.finish(&merged(
            merged(
                view::json::outcome(&outcome),
                view::json::origin(&scenario, locale),
            ),
            json!({"warnings": warnings}),
        ))
    })?;
    view::scenario::summary::outcome_keys(&scenario, &outcome, locale)
        .iter()
        .for_each(|key| console.note(&format!("{} {}", key.value, key.label)));
    Ok(())
}

fn step_warning(fixed: &Outcome, accurate: &Outcome) -> Option<Message> {
    let numbers = |outcome: &Outcome| {
        outcome
            .last
            .iter()
            .copied()
            .chain(outcome.cases)
            .chain(outcome.peak.map(|peak| peak.value))
            .collect::<Vec<_>>()
    };
    let floor = 1e-6 * accurate.last.iter().sum::<f64>();
    let error = numbers(fixed)
        .into_iter()
        .zip(numbers(accurate))
        .map(|(found, right)| (found - right).abs() / (right + floor))
        .fold(0.0, f64::max);
    (error > 0.01).then(|| msg!("warning.coarse_step", percent = (100.0 * error).round()))
}
