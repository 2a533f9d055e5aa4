//! The commands. They and their flags are a public interface: add to them, but never rename one.
//!
//! The doc comments of commands and flags are their help.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::{
    cases::Input,
    common::Common,
    decisions, exchange, fit,
    flags::ScenarioArgument,
    flags::{DataFlags, EstimateFlags, SignalFlags, words},
    forecast, jobs, outbreak,
    output::OutputFlag,
    report, simulate, sweep,
};
use crate::{surveillance::interpolate, tui::Glyphs};

/// Dengue modelling: YAML scenarios, a live dashboard and PDF reports for health officials.
///
/// With no command, opens the dashboard.
#[derive(Debug, Parser)]
#[command(name = "denguelab", version, max_term_width = 100, after_help = EXAMPLES)]
pub struct Arguments {
    /// The folder that the dashboard lists, or a file to open
    /// [default: ./scenarios, else the bundled ones]
    #[arg(value_name = "DIR")]
    pub folder: Option<PathBuf>,
    /// What the dashboard draws charts with [default: from the locale and TERM]
    #[arg(long, value_parser = words::parser::<words::Glyphs, Glyphs>())]
    pub glyphs: Option<Glyphs>,
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub common: Common,
}

/// The end of the program's own help.
const EXAMPLES: &str = "Examples:
  denguelab                               open the dashboard
  denguelab analyze jember --set p=0      R0, equilibria and stability
  denguelab new town.yaml --from bima     start a scenario of your own
  denguelab report town.yaml --lang id    write output/town-id.pdf";

impl Arguments {
    /// Whether the command is one whose work can be kept in a job.
    pub fn may_be_job(&self) -> bool {
        matches!(
            self.command,
            Some(Command::Sweep(_) | Command::Simulate(_) | Command::Report(_))
        )
    }
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// List the scenarios in a folder, each with its R0
    #[command(after_help = examples(&["denguelab list scenarios --lang id"]))]
    List {
        #[arg(value_name = "DIR")]
        folder: Option<PathBuf>,
        #[command(flatten)]
        output: OutputFlag,
    },

    /// Start a scenario as a copy of another
    #[command(after_help = examples(&["denguelab new town.yaml --from bima --set N_h=80000"]))]
    New {
        /// The file to write
        path: PathBuf,
        /// The scenario to copy
        #[arg(long, default_value = "sir", value_name = "SCENARIO")]
        from: PathBuf,
        /// Replace the file if it exists
        #[arg(long)]
        force: bool,
        #[command(flatten)]
        data: DataFlags,
    },

    /// Make a scenario from an SBML model
    #[command(after_help = examples(&["denguelab import model.xml -o town.yaml --set time.end=365"]))]
    Import(exchange::Import),

    /// Write a scenario as SBML, for other simulators
    #[command(after_help = examples(&["denguelab export cape-verde -o model.xml --strategy larvicide"]))]
    Export(exchange::Export),

    /// Load and run scenarios, and report every error
    #[command(after_help = examples(&["denguelab check scenarios/*.yaml"]))]
    Check {
        /// Paths, bundled names or folders
        #[arg(required = true, value_name = "SCENARIO")]
        scenarios: Vec<PathBuf>,
    },

    /// R0, equilibria and stability
    #[command(alias = "analyse")]
    #[command(after_help = examples(&["denguelab analyze jember --set p=0 --json"]))]
    Analyze {
        #[command(flatten)]
        output: OutputFlag,
        #[command(flatten)]
        scenario: ScenarioArgument,
    },

    /// Run a scenario and print its course as CSV
    #[command(after_help = examples(&[
        "denguelab simulate cape-verde --strategy fogging > run.csv",
"denguelab simulate cape-verde -o run.png",
        "denguelab simulate dhf-endemic --method rk4 --dt 0.5",
        "denguelab simulate jember --runs 1000 -o ensemble.csv",
        "denguelab simulate jember-chain --method dtmc --dt 0.01",
    ]))]
    Simulate(simulate::Options),

    /// The chance that the initial infections start a major outbreak
    #[command(after_help = examples(&["denguelab outbreak village --runs 2000"]))]
    Outbreak(outbreak::Options),

    /// Rank a scenario's strategies against doing nothing
    #[command(after_help = examples(&["denguelab compare rainy-season --lang id", "denguelab compare district --data dbd.xlsx --set N_h=250000"]))]
    Compare(decisions::Compare),

    /// What R0, cases or the peak depend on, and where R0 is 1
    #[command(after_help = examples(&[
        "denguelab sensitivity cape-verde --threshold B",
        "denguelab sensitivity cape-verde --of peak",
    ]))]
    Sensitivity(decisions::Sensitive),

    /// Equilibria along one parameter, or a map of R0 over two
    #[command(after_help = examples(&[
        "denguelab bifurcation cape-verde --vary B=0.1:1",
        "denguelab bifurcation cape-verde --vary B --vary mu_m",
    ]))]
    Bifurcation(decisions::Branches),

    /// The schedule of control that costs least
    #[command(after_help = examples(&["denguelab control cape-verde --json"]))]
    Control {
        #[command(flatten)]
        output: OutputFlag,
        #[command(flatten)]
        scenario: ScenarioArgument,
    },

    /// Many runs over the parameters' ranges or a grid, as CSV
    #[command(after_help = examples(&[
        "denguelab sweep cape-verde --draws 10000 -o draws.csv",
        "denguelab sweep cape-verde --vary B=0.2:1:9 --vary k=1:4:4",
    ]))]
    Sweep(sweep::Options),

    /// Estimate a scenario's parameters from its case data
    #[command(after_help = examples(&[
        "denguelab fit bima-fitted --save mine.yaml && denguelab report mine.yaml",
    ]))]
    Fit(fit::Fit),

    /// Read case files, and say what was read and how
    #[command(after_help = examples(&[
        "denguelab cases dbd-2023.xlsx dbd-2024.xlsx",
        r#"denguelab cases bulletin.csv --where "disease=Dengue Fever" --csv > tidy.csv"#,
    ]))]
    Cases {
        /// Print the counts as tidy CSV
        #[arg(long, conflicts_with = "json")]
        csv: bool,
        #[command(flatten)]
        output: OutputFlag,
        #[command(flatten)]
        input: Input,
    },

    /// Growth rates, R0, Rt and seasons from case files
    #[command(after_help = examples(&[
        r#"denguelab estimate weekly.csv --generation-mean "17 days" --window 4"#,
    ]))]
    Estimate {
        #[command(flatten)]
        output: OutputFlag,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        assumptions: EstimateFlags,
    },

    /// The endemic channel and outbreak signals
    #[command(after_help = examples(&["denguelab alerts dbd.xlsx --exclude-years 2019", "denguelab alerts dbd.xlsx -o signals.xlsx"]))]
    Alerts {
        #[command(flatten)]
        output: OutputFlag,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        criteria: SignalFlags,
        #[command(flatten)]
        assumptions: EstimateFlags,
    },

    /// The cases of the coming weeks or months, with a track record
    #[command(after_help = examples(&["denguelab forecast jember --horizon 3 --backtest", "denguelab forecast jember --season"]))]
    Forecast(forecast::Forecast),

    /// Forecast as an external model of DHIS2 Chap
    #[command(subcommand, after_help = examples(&["denguelab chap init denguelab-model"]))]
    Chap(super::chap::Chap),

    /// Print the outbreak rules, to start a file of your own
    #[command(after_help = examples(&[
        "denguelab rules > mine.yaml && denguelab alerts dbd.xlsx --rules mine.yaml",
    ]))]
    Rules,

    /// Values between a series' counts
    #[command(after_help = examples(&[
        "denguelab interpolate jember --method lagrange --at 36.5,2006-02-01",
    ]))]
    Interpolate {
        /// The curve to draw through the counts
        #[arg(long, default_value = "monotone")]
        #[arg(value_parser = words::parser::<words::Method, interpolate::Method>())]
        method: interpolate::Method,
        /// Period numbers from 1, periods or dates [default: every half period]
        #[arg(long, value_delimiter = ',')]
        at: Vec<String>,
        #[command(flatten)]
        output: OutputFlag,
        #[command(flatten)]
        input: Input,
    },

    /// Write PDF reports
    #[command(after_help = examples(&[
        "denguelab report jember --lang id",
        "denguelab report scenarios --brief -o briefs",
    ]))]
    Report(Box<report::Options>),

    /// Follow, cancel, resume and collect the work of --slurm or --job
    #[command(after_help = examples(&[
        "denguelab sweep cape-verde --draws 1000000 -o draws.csv --slurm --tasks 40",
        "denguelab jobs",
        "denguelab jobs resume --time 2:00:00",
        "denguelab jobs collect",
    ]))]
    Jobs {
        #[command(subcommand)]
        action: Option<jobs::Action>,
    },

    /// Print the completions for a shell
    #[command(after_help = examples(&["denguelab completions bash >> ~/.bash_completion"]))]
    Completions { shell: clap_complete::Shell },

    /// Print the man page
    #[command(after_help = examples(&["denguelab man | man -l -"]))]
    Man,

    /// Print the JSON Schema of scenarios, for editors
    #[command(after_help = examples(&["denguelab schema > scenario.schema.json"]))]
    Schema,

    /// Compiles report.typ in the current folder, when denguelab starts itself in place of Typst
    #[cfg(feature = "bundled-typst")]
    #[command(hide = true)]
    Typeset(super::typeset::Typeset),
}

/// The end of a command's help: these command lines under a heading.
fn examples(lines: &[&str]) -> String {
    let heading = match lines {
        [_] => "Example",
        _ => "Examples",
    };
    format!("{heading}:\n  {}", lines.join("\n  "))
}
