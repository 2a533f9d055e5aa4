//! The flags of `simulate`, and which of them go together.

use crate::cli::flags::ScenarioArgument;
use crate::{
    base::diagnostic::Result,
    cli::{
        common::{RUN_LIMIT, refuse},
        divided,
        flags::JobFlags,
        output::OutputFlag,
    },
    scenario::Scenario,
    view::rows::STATISTICS,
};

/// The most draws of the parameters. The rows of them all are held in memory.
const DRAW_LIMIT: u64 = 1_000_000;

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Options {
    /// How to solve or simulate the model
    #[arg(long, value_enum, default_value = "auto")]
    pub method: Choice,
    /// The fixed step of rk4 and dtmc [default: the scenario's output step]
    #[arg(long, allow_negative_numbers = true)]
    dt: Option<f64>,
    /// Sum up this many stochastic runs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=RUN_LIMIT))]
    pub runs: Option<u64>,
    /// Repeat one run of an ensemble alone, counted from 1
    #[arg(long, value_name = "K", conflicts_with = "runs")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    pub run: Option<u64>,
    /// Sum up deterministic runs under this many draws of the uncertain parameters
    #[arg(long, value_name = "N", conflicts_with_all = ["runs", "run", "method"])]
    #[arg(value_parser = clap::value_parser!(u64).range(2..=DRAW_LIMIT))]
    pub draws: Option<u64>,
    /// With --method forward, print the chance of each number infected
    #[arg(long)]
    pub distribution: bool,
    #[command(flatten)]
    pub output: OutputFlag,
    #[command(flatten)]
    pub division: JobFlags,
    #[command(flatten)]
    pub scenario: ScenarioArgument,
}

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

impl Options {
    /// Refuses each flag that the chosen method would ignore.
    pub fn refuse_idle_flags(&self) -> Result<()> {
        let has_fixed_step = matches!(self.method, Choice::Rk4 | Choice::Dtmc);
        let is_forward = self.method == Choice::Forward;

        refuse("--dt", self.dt.is_some() && !has_fixed_step)?;
        refuse("--runs", self.counts_runs() && self.method == Choice::Rk4)?;
        refuse("--distribution", self.distribution && !is_forward)?;

        // Only an ensemble can be divided.
        if self.runs.is_none() {
            divided::refuse_all_flags(&self.division)?;
        }
        Ok(())
    }

    /// Whether `--runs` or `--run` asks for random runs.
    pub fn counts_runs(&self) -> bool {
        self.runs.is_some() || self.run.is_some()
    }

    /// How many columns the table has for each compartment: its value, its moments or its statistics.
    pub fn columns_for_each(&self) -> usize {
        if self.runs.is_some() || self.draws.is_some() {
            STATISTICS.len()
        } else if self.method == Choice::Forward {
            2
        } else {
            1
        }
    }

    /// The step of a method that has a fixed one.
    pub fn fixed_step(&self, scenario: &Scenario) -> f64 {
        self.dt.unwrap_or(scenario.clock.step)
    }
}
