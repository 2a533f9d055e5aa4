//! Long results as rows of plain numbers, for CSV and its JSON form.
//!
//! Each kind of table has a header and, below it here, rows in the same order. The columns' names
//! are a public interface: add to them, but never rename one.

use std::iter::once;

use crate::{
    model::Model,
    scenario::Scenario,
    simulate::stochastic::forward::Snapshot,
    study::{
        statistics::StatisticsRow,
        stochastic::CountRow,
        sweep::{Sweep, SweepRow},
    },
};

/// The name of the column of times.
const TIME: &str = "t";

/// What many runs are summed up by.
pub const STATISTICS: [&str; 5] = ["mean", "sd", "q05", "q50", "q95"];

/// The header of a single run, deterministic or random.
pub fn run_header(columns: &[String]) -> Vec<String> {
    once(TIME.to_owned()).chain(columns.to_vec()).collect()
}

/// One time of a deterministic run.
pub fn state_row(time: f64, state: &[f64]) -> impl Iterator<Item = f64> {
    once(time).chain(state.iter().copied())
}

/// One time of a random run.
pub fn count_row(row: CountRow<'_>) -> impl Iterator<Item = f64> {
    once(row.time).chain(row.counts.iter().map(|count| *count as f64))
}

/// The header of an ensemble or a set of draws, with `X_mean` and the like for each column X.
pub fn statistics_header(columns: &[String]) -> Vec<String> {
    let mut header = vec![TIME.to_owned()];
    for column in columns {
        for statistic in STATISTICS {
            header.push(format!("{column}_{statistic}"));
        }
    }
    header
}

/// One time of an ensemble or a set of draws.
pub fn statistics_row(row: StatisticsRow) -> impl Iterator<Item = f64> {
    let numbers = row
        .columns
        .into_iter()
        .flat_map(|of| [of.mean, of.deviation, of.q05, of.median, of.q95]);
    once(row.time).chain(numbers)
}

/// The header of the moments from the forward equation. Of the cases it gives only the mean.
pub fn moments_header(model: &Model) -> Vec<String> {
    let mut header = vec![TIME.to_owned()];
    for name in &model.names {
        header.push(format!("{name}_mean"));
        header.push(format!("{name}_sd"));
    }
    if model.cases.is_some() {
        header.push("cumulative_cases_mean".to_owned());
    }

    header.push("mean_infected".to_owned());
    header.push("extinction_probability".to_owned());
    header
}

/// The moments at one time.
pub fn moments_row(model: &Model, snapshot: &Snapshot) -> Vec<f64> {
    let mut row = vec![snapshot.time];
    for (mean, deviation) in snapshot.means.iter().zip(&snapshot.deviations) {
        row.push(*mean);
        row.push(*deviation);
    }
    if model.cases.is_some() {
        row.push(snapshot.cases);
    }

    row.push(snapshot.mean_infected());
    row.push(snapshot.infected[0]);
    row
}

/// The header of the whole distribution from the forward equation.
pub fn distribution_header() -> Vec<String> {
    [TIME, "infected", "probability"].map(str::to_owned).into()
}

/// One row for each number infected at one time.
pub fn distribution_rows(snapshot: &Snapshot) -> impl Iterator<Item = impl Iterator<Item = f64>> {
    let chances = snapshot.infected.iter().enumerate();
    chances.map(|(infected, chance)| [snapshot.time, infected as f64, *chance].into_iter())
}

/// The header of a sweep: its parameters, and then its results.
pub fn sweep_header(scenario: &Scenario, sweep: &Sweep<'_>) -> Vec<String> {
    const RESULTS: [&str; 4] = ["r0", "cases", "peak", "peak_time"];

    // A parameter that is named like a result gives way, so that no two columns share a name.
    let mut header = Vec::new();
    for parameter in &sweep.design.parameters {
        let name: &str = scenario.parameters[*parameter].name();
        if RESULTS.contains(&name) {
            header.push(format!("parameter_{name}"));
        } else {
            header.push(name.to_owned());
        }
    }

    header.extend(RESULTS.map(str::to_owned));
    header
}

/// One run of a sweep. A missing result is NaN, which is printed as missing.
pub fn sweep_row(row: SweepRow<'_>) -> impl Iterator<Item = f64> {
    let results = [row.r0, row.cases, row.peak, row.peak_time];
    let numbers = results.map(|result| result.unwrap_or(f64::NAN));
    row.point.iter().copied().chain(numbers)
}
