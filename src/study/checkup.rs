//! Whether a scenario that loads can also be used.

use crate::{
    analysis::Response,
    base::{
        diagnostic::{Error, Result},
        progress::Progress,
    },
    scenario::{Scenario, Strategy},
    simulate::{Method, Run},
};

/// The result of `check` for one scenario.
#[derive(Debug, Default)]
pub struct Checkup {
    /// Set when the file of case data does not exist. A scenario that was copied without its data
    /// still runs, so that alone is no fault.
    pub missing_data: Option<Error>,
    /// A slip in the model that leaves it without an R0. It still runs.
    pub flaw: Option<Error>,
    /// The first fault of the data or of a run.
    pub fault: Option<Error>,
}

impl Checkup {
    /// Reads the case data, and runs the scenario without a strategy and under each one.
    pub fn new(scenario: &Scenario, progress: &Progress) -> Self {
        let mut checkup = Self::default();

        if let Some(source) = &scenario.data
            && let Err(error) = source.read(progress)
        {
            if source.file.exists() {
                checkup.fault = Some(error);
                return checkup;
            }
            checkup.missing_data = Some(error);
        }

        checkup.flaw = Response::new(scenario).ok().and_then(|own| own.flaw());
        checkup.fault = try_all_runs(scenario, progress).err();
        checkup
    }
}

/// Stops at the first run that fails.
fn try_all_runs(scenario: &Scenario, progress: &Progress) -> Result<()> {
    try_run(scenario, None, progress)?;
    for strategy in &scenario.strategies {
        try_run(scenario, Some(strategy), progress)?;
    }
    Ok(())
}

/// Runs to the end, only to see that nothing goes wrong on the way.
fn try_run(scenario: &Scenario, strategy: Option<&Strategy>, progress: &Progress) -> Result<()> {
    let rates = scenario.system.evaluator();
    let run = Run::new(scenario, rates, strategy, scenario.clock.end)?;
    run.outcome(Method::ACCURATE, progress)?;
    Ok(())
}
