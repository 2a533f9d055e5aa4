//! One deterministic run of a scenario, read at the scenario's own output times.

use crate::{
    base::{
        diagnostic::Result,
        progress::Progress,
        text::{Message, msg},
    },
    scenario::Scenario,
    simulate::{Method, Outcome, Run},
    study::fitting::check_notes,
};

/// The relative error of a fixed step from which the user is warned. A rule of thumb.
const COARSE_ERROR: f64 = 0.01;

/// Errors are measured against at least this share of all individuals, so that a compartment that
/// is nearly empty does not make a small difference look large.
const NEGLIGIBLE_SHARE: f64 = 1e-6;

/// A run that is known to reach its end.
///
/// It does not hold its rows, of which there may be millions: [`Simulation::stream`] makes them one
/// at a time.
#[derive(Debug)]
pub struct Simulation<'a> {
    run: Run<'a>,
    method: Method,
    /// The names of the values in each row.
    pub columns: Vec<String>,
    /// What the run comes to.
    pub outcome: Outcome,
    /// Reasons to distrust the run.
    pub warnings: Vec<Message>,
}

impl<'a> Simulation<'a> {
    /// Runs the scenario to its end without keeping any rows. That finds any fault first, so that
    /// a result is never cut short halfway.
    pub fn new(scenario: &'a Scenario, method: Method, progress: &Progress) -> Result<Self> {
        check_notes(scenario);
        let run = Run::of(scenario)?;
        let mut outcome = run.outcome(Method::ACCURATE, progress)?;
        let mut warnings = Vec::new();

        // Any other method is held against the accurate one.
        if method != Method::ACCURATE {
            let accurate = outcome;
            outcome = run.outcome(method, progress)?;

            let error = largest_error(&outcome, &accurate);
            if error > COARSE_ERROR {
                let percent = (100.0 * error).round();
                warnings.push(msg!("warning.coarse_step", percent = percent));
            }
        }

        if let Some(time) = outcome.comeback_after {
            warnings.push(msg!("story.comeback", when = scenario.clock.moment(time)));
        }

        Ok(Self {
            run,
            method,
            columns: columns(scenario),
            outcome,
            warnings,
        })
    }

    /// Makes the run again, and gives `row` each output time with one value for each column.
    pub fn stream(
        &self,
        progress: &Progress,
        mut row: impl FnMut(f64, &[f64]) -> Result<()>,
    ) -> Result<()> {
        let clock = &self.run.scenario.clock;
        let times = (0..clock.rows()).map(|index| clock.time_of_row(index));

        // The solver's state ends with cumulative cases even if the model counts none.
        let width = self.columns.len();
        let mut pass_on = |time: f64, state: &[f64]| row(time, &state[..width]);

        self.run
            .stream(self.method, times, progress, &mut pass_on)?;
        Ok(())
    }
}

/// What a run records: the compartments, and then cumulative cases if the model counts them.
pub(super) fn columns(scenario: &Scenario) -> Vec<String> {
    let model = scenario.model();
    let mut names: Vec<String> = model.names.iter().map(ToString::to_string).collect();
    if model.cases.is_some() {
        names.push("cumulative_cases".to_owned());
    }
    names
}

/// The largest relative error in the last state, the cases or the peak.
fn largest_error(found: &Outcome, accurate: &Outcome) -> f64 {
    let floor = NEGLIGIBLE_SHARE * accurate.last.iter().sum::<f64>();

    compared_values(found)
        .zip(compared_values(accurate))
        .map(|(value, right)| (value - right).abs() / (right + floor))
        .fold(0.0, f64::max)
}

/// The numbers on which two methods should agree.
fn compared_values(outcome: &Outcome) -> impl Iterator<Item = f64> {
    let last = outcome.last.iter().copied();
    let peak = outcome.peak.map(|peak| peak.value);
    last.chain(outcome.cases).chain(peak)
}
