//! Dengue modelling: the analyses of the `denguelab` program, as typed results.
//!
//! Load a [`Scenario`] or a [`CaseFile`], and ask it a question:
//!
//! | question | method | result |
//! |---|---|---|
//! | Can dengue spread? | [`Scenario::analyse`] | [`Analysis`] |
//! | How does it go? | [`Scenario::simulate`] | [`Simulation`] |
//! | Which strategy helps most? | [`Scenario::compare`] | [`Comparison`] |
//! | Are the latest cases unusual? | [`CaseFile::judge`] | [`Judgement`] |
//! | What comes next? | [`CaseFile::forecast`] | [`Forecast`] |
//!
//! ```
//! use denguelab::{Outlook, Scenario};
//!
//! let scenario = Scenario::load("sir")?.with(&[("beta", 0.5), ("gamma", 0.25)])?;
//! let analysis = scenario.analyse()?;
//!
//! assert_eq!(analysis.outlook, Outlook::Spreads);
//! println!("{}", analysis.finding);
//! # Ok::<(), denguelab::Error>(())
//! ```
//!
//! The numbers are those that the commands print. Each result has `warnings`, which say what it
//! rests on and when to doubt it: show them wherever you show its numbers.
//!
//! What is here keeps working in later releases, which may add fields and variants.

#![warn(missing_docs)]

mod analysis;
mod base;
mod cases;
mod cli;
mod cluster;
mod expr;
mod library;
mod model;
mod places;
mod report;
mod sbml;
mod scenario;
mod simulate;
mod study;
mod surveillance;
#[cfg(test)]
mod testing;
mod tui;
mod view;

use std::{path::Path, process::ExitCode};

pub use crate::{
    analysis::{Kind as EquilibriumKind, Outlook, Verdict as Stability},
    base::{bounds::Bounds, text::Lang},
    expr::TimeUnit,
    library::{
        Analysis, CaseFile, Comparison, Equilibrium, Error, Forecast, Judgement, Outcome,
        Prediction, RegionCounts, RegionForecast, Scenario, Series, Simulation, Standing,
        StrategyResult,
    },
    study::Status,
    surveillance::growth::Trend,
};

/// Runs the program with this process's arguments.
///
/// ```no_run
/// fn main() -> std::process::ExitCode {
///     denguelab::run()
/// }
/// ```
pub fn run() -> ExitCode {
    cli::run()
}

/// Loads, analyses and runs a scenario, given by path or bundled name, with `NAME=VALUE` overrides.
///
/// The result has the keys of `denguelab analyze --json`, and `cases`, `peak` and `peak_time`.
/// [`Scenario`] gives typed results.
///
/// ```
/// let json = denguelab::analyze("sir", &["beta=0.5", "gamma=0.25"])?;
/// assert!((json["r0"].as_f64().unwrap() - 2.0).abs() < 1e-12);
/// # Ok::<(), anyhow::Error>(())
/// ```
pub fn analyze(
    scenario: impl AsRef<Path>,
    overrides: &[&str],
) -> anyhow::Result<serde_json::Value> {
    library::study_as_json(scenario.as_ref(), overrides)
}
