//! The flags of `report`.

use std::path::PathBuf;

use crate::cli::{
    common::RUN_LIMIT,
    flags::{DataFlags, EstimateFlags, JobFlags, SignalFlags, StyleFlags},
};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub struct Options {
    /// Scenarios, case files, or folders of them
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// The PDF to write, or the folder for several [default: output/NAME-LANG.pdf]
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Page one alone
    #[arg(long)]
    pub brief: bool,
    /// The report's title, such as the name of the place
    #[arg(long, value_name = "TEXT", conflicts_with = "each_region")]
    pub title: Option<String>,
    /// A PDF of one page for each region of a case file
    #[arg(long)]
    pub each_region: bool,
    /// One report on all the case files together, such as one file a year
    #[arg(long)]
    pub join: bool,
    /// How many stochastic runs a scenario's report makes [default: as many as a moment allows]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(2..=RUN_LIMIT))]
    pub runs: Option<u64>,
    #[command(flatten)]
    pub style: StyleFlags,
    #[command(flatten)]
    pub data: DataFlags,
    #[command(flatten)]
    pub criteria: SignalFlags,
    #[command(flatten)]
    pub assumptions: EstimateFlags,
    #[command(flatten)]
    pub division: JobFlags,
}
