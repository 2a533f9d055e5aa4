//! A scenario as a Markov process on whole numbers.

use super::{events::Events, windows::windows_of};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Message, listing, msg},
    },
    model::Form,
    scenario::Scenario,
    simulate::{phase::Move, run::Run},
};

/// Above this a count is no longer exact as a floating-point number, which ends at 2⁵³.
pub const LARGEST_COUNT: f64 = 9e15;

/// Rounding an initial value by more than this share of it is worth a warning.
const NOTICEABLE: f64 = 1e-3;

/// For that test a value counts as at least this, so that what is all but zero passes.
const NEGLIGIBLE: f64 = 1e-6;

/// The stochastic form of a scenario, ready to be sampled.
#[derive(Debug)]
pub struct Process<'a> {
    /// The deterministic run, whose parameters and phases the process shares.
    pub run: Run<'a>,
    /// Whole individuals in each compartment at time 0.
    pub start: Vec<i64>,
    /// What the user should know about how it differs from the scenario.
    pub warnings: Vec<Message>,
    pub(super) events: Events,
    /// For each phase, the ends of the stretches of time within which rates change little.
    pub(super) windows: Vec<Vec<f64>>,
}

impl<'a> Process<'a> {
    /// The process of a scenario, under the strategy that was chosen for it, if any.
    pub fn of(scenario: &'a Scenario) -> Result<Self> {
        check_form(scenario)?;

        let run = Run::of(scenario)?;
        if let Some(compartment) = run.start.iter().position(|&value| value > LARGEST_COUNT) {
            return Err(count_too_large(&run, compartment));
        }

        for own in run.phases.iter().flat_map(|phase| &phase.moves) {
            if let Move::Arrival { to, amount } = *own
                && amount * run.phases.len() as f64 > LARGEST_COUNT
            {
                return Err(count_too_large(&run, to));
            }
        }
        if run.has_memory() {
            return Err(scenario.refusal(
                msg!("error.delay_has_no_events"),
                msg!("hint.delay_has_no_events"),
            ));
        }

        Ok(Self {
            start: run.start.iter().map(|value| value.round() as i64).collect(),
            warnings: rounding_warnings(&run),
            events: Events::new(&scenario.system),
            windows: windows_of(&run)?,
            run,
        })
    }
}

/// Fails, with the reason, for a scenario that has no stochastic form.
pub fn check_form(scenario: &Scenario) -> Result<()> {
    // Equations give only each compartment's net change, and not who moves where.
    let model = scenario.model();
    if model.form == Form::Equations {
        let place = &model.derivatives[0].place;
        return Err(place.error(msg!("error.no_events"), msg!("hint.no_events")));
    }

    // What happens next must depend on the present alone.
    if scenario.system.has_delayed_compartments() {
        return Err(scenario.refusal(
            msg!("error.delay_has_no_events"),
            msg!("hint.delay_has_no_events"),
        ));
    }
    if let Some(order) = &model.order
        && scenario.system.evaluator().order() < 1.0
    {
        return Err(order.place.error(
            msg!("error.order_has_no_events"),
            msg!("hint.order_has_no_events"),
        ));
    }

    // Shares do not say how many individuals there are.
    if scenario.is_in_shares() {
        let place = &scenario.initial[0].formula.place;
        return Err(place.error(
            msg!("error.shares_not_counts"),
            msg!("hint.shares_not_counts"),
        ));
    }
    Ok(())
}

/// The error for a count above [`LARGEST_COUNT`]. Past the compartments, the count is the cases.
pub fn count_too_large(run: &Run<'_>, at: usize) -> Error {
    let name: &str = match run.model().names.get(at) {
        Some(name) => name,
        None => "cumulative_cases",
    };

    let message = msg!("error.count_too_large", name = name, limit = LARGEST_COUNT);
    run.scenario.refusal(message, msg!("hint.use_ode"))
}

/// One warning that lists the initial values that were not whole numbers, if there are any.
fn rounding_warnings(run: &Run<'_>) -> Vec<Message> {
    let mut rounded = Vec::new();
    for (name, value) in run.model().names.iter().zip(&run.start) {
        let whole = value.round();
        if (value - whole).abs() > NOTICEABLE * value.max(NEGLIGIBLE) {
            rounded.push(format!("{name} = {whole}"));
        }
    }

    if rounded.is_empty() {
        return Vec::new();
    }
    vec![msg!("warning.rounded_start", values = listing(rounded))]
}
