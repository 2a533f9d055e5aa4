//! Dengue modelling in the terminal. The commands and their JSON are the main interface;
//! this library offers the same analysis to Rust programs.
//!
//! ```
//! let json = denguelab::analyze("sir", &["beta=0.5", "gamma=0.25"]).unwrap();
//! assert!((json["r0"].as_f64().unwrap() - 2.0).abs() < 1e-12);
//! ```

mod analysis;
mod base;
mod cases;
mod cli;
mod cluster;
mod expr;
mod model;
mod report;
mod scenario;
mod simulate;
mod study;
mod surveillance;
#[cfg(test)]
mod testing;
mod tui;
mod view;

use std::{path::Path, process::ExitCode};

/// Runs the program with this process's arguments.
pub fn run() -> ExitCode {
    cli::run()
}

/// Loads, analyses and runs a scenario, given by path or bundled name, with `NAME=VALUE` overrides.
/// The result has the keys of `denguelab analyze --json`, and `cases`, `peak` and `peak_time`.
pub fn analyze(
    scenario: impl AsRef<Path>,
    overrides: &[&str],
) -> anyhow::Result<serde_json::Value> {
    let overrides: Vec<scenario::Override> = overrides
        .iter()
        .map(|text| text.parse().map_err(anyhow::Error::msg))
        .collect::<anyhow::Result<_>>()?;
    let scenario = scenario::Scenario::load(&scenario::find(scenario.as_ref())?, &overrides)?;
    let study = study::Study::new(scenario.into(), &base::progress::Progress::default())?;
    let json = view::json::analysis::StudyJson::new(&study, base::text::Locale::default());
    Ok(view::json::to_value(&json))
}
