//! `outbreak`: the chance that the initial infections start a major outbreak.

use super::{
    common::RUN_LIMIT,
    console::Console,
    flags::ScenarioArgument,
    output::{FIGURES_AND_TABLES, Output, OutputFlag},
};
use crate::{
    base::diagnostic::Result,
    simulate::stochastic::Sampler,
    study::chance::{Chance, Request, Runs},
    view::{json::outbreak::OutbreakJson, scenario::chance},
};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Options {
    /// Also simulate this many runs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=RUN_LIMIT))]
    runs: Option<u64>,
    /// How to simulate [default: chosen from the number of events]
    #[arg(long, requires = "runs", value_parser = ["auto", "exact", "leap"])]
    method: Option<String>,
    /// The cases from which a simulated outbreak is major
    /// [default: a tenth of the deterministic epidemic]
    #[arg(long, value_name = "CASES", requires = "runs")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    major: Option<u64>,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    scenario: ScenarioArgument,
}

impl Options {
    /// What the flags ask to be simulated.
    fn request(&self, seed: u64) -> Request {
        let sampler = match self.method.as_deref() {
            Some("exact") => Some(Sampler::Exact),
            Some("leap") => Some(Sampler::Leap),
            _ => None,
        };

        Request {
            runs: self.runs.map_or(Runs::None, Runs::Exactly),
            sampler,
            seed,
            major_from: self.major,
        }
    }
}

/// Prints the chance by the branching process, and by any runs that were made.
pub fn run(console: &Console<'_>, options: &Options) -> Result<()> {
    let scenario = console.scenario(&options.scenario)?;
    let output = Output::of_scenario(
        console,
        options.output.path(),
        FIGURES_AND_TABLES,
        &scenario,
    )?;
    let request = options.request(console.common.seed);
    let found = console.with_progress(|progress| Chance::alone(&scenario, request, progress))?;

    output.show(
        || OutbreakJson::new(&scenario, &found, console.locale),
        |locale| chance::blocks(&scenario, &found, locale),
    )
}
