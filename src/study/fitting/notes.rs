//! Whether what a saved fit says of itself is still true.

use super::task::Task;
use crate::{
    analysis::fit::Fit,
    base::progress::Progress,
    scenario::{FitPlan, Scenario},
};

/// Finds out whether the stored sentences about a scenario's fit may be shown. The first call for a
/// scenario that has some reads its case data, and runs it once.
pub fn check_notes(scenario: &Scenario) {
    if let Some(plan) = scenario.fit.as_ref().filter(|plan| !plan.notes.is_empty()) {
        plan.holds.get_or_init(|| holds(scenario, plan));
    }
}

/// Any change shows in the likelihood. Where that cannot be had, only an untouched file is trusted.
fn holds(scenario: &Scenario, plan: &FitPlan) -> bool {
    // The dashboard sets a value at every key, and need not wait for a run to learn this.
    let unused = scenario.system.unused_parameters();
    let mut parameters = scenario.parameters.iter().enumerate();
    if parameters.any(|(at, own)| own.overridden && !unused.contains(&at)) {
        return false;
    }

    let progress = Progress::default();
    match Task::read(scenario, &progress) {
        Ok(task) if plan.log_likelihood.is_some() => {
            Fit::still_holds(scenario, plan, &task.observations, &progress)
        }
        _ => scenario.overrides.is_empty(),
    }
}
