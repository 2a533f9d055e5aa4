//! Commands and flags. They are a public interface: add to them, but never rename one.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::cases::Input;
use super::common::Common;
use super::flags::{EstimateFlags, SignalFlags, words};
use crate::{base::diagnostic::Result, surveillance::interpolate, tui::Glyphs};

/// Dengue modelling: YAML scenarios, a live dashboard and PDF reports for health officials.
///
/// With no command, opens the dashboard.
#[derive(Debug, Parser)]
#[command(name = "denguelab", version, max_term_width = 100, after_help = EXAMPLES)]
pub struct Arguments {
    /// The folder that the dashboard lists, or a file to open [default: ./scenarios, else the bundled ones]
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

const EXAMPLES: &str = "Examples:
  denguelab                               open the dashboard
  denguelab analyze jember --set p=0      R0, equilibria and stability
  denguelab new town.yaml --from bima     start a scenario of your own
  denguelab report town.yaml --lang id    write output/town-id.pdf";

#[deprecated = "scaffolding: use cli::common::refuse"]
pub fn refuse(flag: &str, is_given: bool) -> Result<()> {
    super::common::refuse(flag, is_given)
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// List the scenarios in a folder, each with its R0
    #[command(after_help = "Example:\n  denguelab list scenarios --lang id")]
    List {
        #[arg(value_name = "DIR")]
        folder: Option<PathBuf>,
    },
    /// Start a scenario as a copy of another
    #[command(after_help = "Example:\n  denguelab new town.yaml --from bima --set N_h=80000")]
    New {
        /// The file to write
        path: PathBuf,
        /// The scenario to copy
        #[arg(long, default_value = "sir", value_name = "SCENARIO")]
        from: PathBuf,
        /// Replace the file if it exists
        #[arg(long)]
        force: bool,
    },
    /// Load and run scenarios, and report every error
    #[command(after_help = "Example:\n  denguelab check scenarios/*.yaml")]
    Check {
        /// Paths, bundled names or folders
        #[arg(required = true, value_name = "SCENARIO")]
        scenarios: Vec<PathBuf>,
    },
    /// R0, equilibria and stability
    #[command(
        alias = "analyse",
        after_help = "Example:\n  denguelab analyze jember --set p=0 --json"
    )]
    Analyze {
        /// A path or a bundled name
        scenario: PathBuf,
    },
    /// Run a scenario and print its course as CSV
    #[command(
        after_help = "Examples:\n  denguelab simulate cape-verde --strategy fogging > run.csv\n  denguelab simulate dhf-endemic --method rk4 --dt 0.5\n  denguelab simulate jember --runs 1000 -o ensemble.csv\n  denguelab simulate jember-chain --method dtmc --dt 0.01"
    )]
    Simulate(super::simulate::Options),
    /// The chance that the initial infections start a major outbreak
    #[command(after_help = "Example:\n  denguelab outbreak village --runs 2000")]
    Outbreak(super::chance::Outbreak),
    /// Rank a scenario's strategies against doing nothing
    #[command(after_help = "Example:\n  denguelab compare rainy-season --lang id")]
    Compare(super::decisions::Compare),
    /// What R0, cases or the peak depend on, and where R0 is 1
    #[command(
        after_help = "Examples:\n  denguelab sensitivity cape-verde --threshold B\n  denguelab sensitivity cape-verde --of peak"
    )]
    Sensitivity(super::decisions::Sensitive),
    /// Equilibria along one parameter, or a map of R0 over two
    #[command(
        after_help = "Examples:\n  denguelab bifurcation cape-verde --vary B=0.1:1\n  denguelab bifurcation cape-verde --vary B --vary mu_m"
    )]
    Bifurcation(super::decisions::Branches),
    /// The schedule of control that costs least
    #[command(after_help = "Example:\n  denguelab control cape-verde --json")]
    Control {
        /// A path or a bundled name
        scenario: PathBuf,
    },
    /// Many runs over the parameters' ranges or a grid, as CSV
    #[command(
        after_help = "Examples:\n  denguelab sweep cape-verde --draws 10000 -o draws.csv\n  denguelab sweep cape-verde --vary B=0.2:1:9 --vary k=1:4:4"
    )]
    Sweep(super::sweep::Options),
    /// Estimate a scenario's parameters from its case data
    #[command(
        after_help = "Example:\n  denguelab fit bima-fitted --save mine.yaml && denguelab report mine.yaml"
    )]
    Fit(super::fit::Fit),
    /// Read case files, and say what was read and how
    #[command(
        after_help = "Examples:\n  denguelab cases dbd-2023.xlsx dbd-2024.xlsx\n  denguelab cases bulletin.csv --where \"disease=Dengue Fever\" --csv > tidy.csv"
    )]
    Cases {
        /// Print the counts as tidy CSV
        #[arg(long, conflicts_with = "json")]
        csv: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Growth rates, R0, Rt and seasons from case files
    #[command(
        after_help = "Example:\n  denguelab estimate weekly.csv --generation-mean \"17 days\" --window 4"
    )]
    Estimate {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        assumptions: EstimateFlags,
    },
    /// The endemic channel and outbreak signals
    #[command(after_help = "Example:\n  denguelab alerts dbd.xlsx --exclude-years 2019")]
    Alerts {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        criteria: SignalFlags,
        #[command(flatten)]
        assumptions: EstimateFlags,
    },
    /// The cases of the coming weeks or months, with a track record
    #[command(after_help = "Example:\n  denguelab forecast jember --horizon 3 --backtest")]
    Forecast(super::forecast::Forecast),
    /// Print the outbreak rules, to start a file of your own
    #[command(
        after_help = "Example:\n  denguelab rules > mine.yaml && denguelab alerts dbd.xlsx --rules mine.yaml"
    )]
    Rules,
    /// Values between a series' counts
    #[command(
        after_help = "Example:\n  denguelab interpolate jember --method lagrange --at 36.5,2006-02-01"
    )]
    Interpolate {
        #[arg(long, value_parser = words::parser::<words::Method, interpolate::Method>(), default_value = "monotone")]
        method: interpolate::Method,
        /// Period numbers from 1, periods or dates [default: every half period]
        #[arg(long, value_delimiter = ',')]
        at: Vec<String>,
        #[command(flatten)]
        input: Input,
    },
    /// Write PDF reports
    #[command(
        after_help = "Examples:\n  denguelab report jember --lang id\n  denguelab report scenarios --brief -o briefs"
    )]
    Report(Box<super::report::Options>),
    /// Follow, cancel, resume and collect work that was sent with --slurm or kept with --job
    #[command(
        after_help = "Examples:\n  denguelab sweep cape-verde --draws 1000000 -o draws.csv --slurm --tasks 40\n  denguelab jobs\n  denguelab jobs resume --time 2:00:00\n  denguelab jobs collect"
    )]
    Jobs {
        #[command(subcommand)]
        action: Option<super::jobs::Action>,
    },
    /// Print the completions for a shell
    #[command(after_help = "Example:\n  denguelab completions bash >> ~/.bash_completion")]
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    #[command(after_help = "Example:\n  denguelab man | man -l -")]
    Man,
    /// Print the JSON Schema of scenarios, for editors
    #[command(after_help = "Example:\n  denguelab schema > scenario.schema.json")]
    Schema,
    /// Compiles report.typ in the current folder, when denguelab starts itself in place of Typst
    #[cfg(feature = "bundled-typst")]
    #[command(hide = true)]
    Typeset {
        date: jiff::civil::Date,
        #[arg(long)]
        archival: bool,
    },
}

impl Command {
    /// The job flags of a command that has them.
    pub fn division(&self) -> Option<&super::divided::Options> {
        match self {
            Self::Sweep(options) => Some(&options.division),
            Self::Simulate(options) => Some(&options.division),
            Self::Report(options) => Some(&options.division),
            _ => None,
        }
    }
}
