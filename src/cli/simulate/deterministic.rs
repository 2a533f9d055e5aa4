//! `simulate` by the differential equations: one run, or many under draws of the parameters.

use std::io;

use super::course::Course;
use crate::{
    base::{diagnostic::Result, progress::Progress},
    cli::console::{Console, output_error},
    scenario::Scenario,
    simulate::Method,
    study::{levels::Breakdown, simulation::Simulation, uncertainty::DrawnRuns},
    view::{
        json::{
            OriginJson, OutcomeJson,
            simulate::{DrawnRunsJson, SimulationJson, cases_by_level},
        },
        rows,
        scenario::{levels, summary::outcome_keys},
    },
};

/// Prints one run, each row as soon as the solver has reached it.
pub fn one_run(
    console: &Console<'_>,
    course: &Course<'_>,
    scenario: &Scenario,
    method: Method,
) -> Result<()> {
    let progress = Progress::default();
    let (simulation, breakdowns) = rayon::join(
        || Simulation::new(scenario, method, &progress),
        || Breakdown::all(scenario, method, &[], &progress),
    );
    let simulation = simulation?;
    let breakdowns = breakdowns?;
    let warnings = console.warn_of(&simulation.warnings);

    course.stream(rows::run_header(&simulation.columns), |mut table| {
        let streamed = simulation.stream(&progress, |time, state| {
            let row = rows::state_row(time, state);
            table.push(row).map_err(output_error)
        });
        streamed.map_err(io::Error::other)?;

        table.finish(&SimulationJson {
            outcome: OutcomeJson::new(&simulation.outcome),
            cases_by_level: cases_by_level(scenario, &breakdowns),
            origin: OriginJson::new(scenario, console.locale),
            warnings: warnings.clone(),
        })?;
        Ok(warnings)
    })?;

    // The key numbers are for a person, so they stay out of the table.
    for key in outcome_keys(scenario, &simulation.outcome, console.locale) {
        console.note(&format!("{} {}", key.value, key.label));
    }
    console.note_blocks(&levels::brief(scenario, &breakdowns, console.locale));
    Ok(())
}

/// Prints the statistics of runs under this many draws of the uncertain parameters.
pub fn under_draws(
    console: &Console<'_>,
    course: &Course<'_>,
    scenario: &Scenario,
    draws: u64,
) -> Result<()> {
    let seed = console.common.seed;
    let runs = console.with_progress(|progress| DrawnRuns::new(scenario, draws, seed, progress))?;

    let about = DrawnRunsJson {
        origin: OriginJson::new(scenario, console.locale),
        draws,
        seed,
    };
    course.table(
        rows::statistics_header(&runs.columns),
        runs.rows().map(rows::statistics_row),
        &about,
        &[],
    )
}
