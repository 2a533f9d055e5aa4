//! All that one run needs: its parameters, its initial state and its phases.

use super::phase::{Phase, phases_of};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Message, msg},
    },
    model::{Evaluator, Model},
    scenario::{Scenario, Strategy},
};

/// No initial value, however small, takes a solver's sense of scale below this.
const SMALLEST_SCALE: f64 = 1e-12;

/// One course of a scenario, ready to be solved.
#[derive(Clone, Debug)]
pub struct Run<'a> {
    pub scenario: &'a Scenario,
    /// The model under this run's parameter values, before any phase has changed them.
    pub rates: Evaluator<'a>,
    /// Each compartment at time 0.
    pub start: Vec<f64>,
    /// The stretches between the strategy's switches, from time 0 to the end.
    pub phases: Vec<Phase>,
    /// The time at which the run ends.
    pub end: f64,
}

impl<'a> Run<'a> {
    /// The scenario as written, under the strategy that was chosen for it, if any.
    pub fn of(scenario: &'a Scenario) -> Result<Self> {
        let rates = scenario.system.evaluator();
        Self::new(scenario, rates, scenario.strategy(), scenario.clock.end)
    }

    /// The scenario with the parameter values in `rates`, under any strategy and up to any time.
    pub fn new(
        scenario: &'a Scenario,
        mut rates: Evaluator<'a>,
        strategy: Option<&Strategy>,
        end: f64,
    ) -> Result<Self> {
        let start = scenario.initial_state(&mut rates)?;
        scenario.check_series(&rates, end)?;
        let phases = match strategy {
            Some(strategy) => phases_of(strategy, scenario, &rates, end)?,
            None => vec![Phase::new(0.0, end, Vec::new())],
        };

        check_order_stays(&rates, &phases)?;

        Ok(Self {
            scenario,
            rates,
            start,
            phases,
            end,
        })
    }

    /// Whether a delay reads a compartment, or a parameter that the run's strategy changes.
    pub fn has_memory(&self) -> bool {
        let system = self.rates.system;
        let changes = self
            .phases
            .first()
            .map_or(&[][..], |phase| &phase.adjustments);
        let is_changed = |parameter| changes.iter().any(|own| own.parameter == parameter);

        let mut lags = system.delayed.iter().flat_map(|delayed| &delayed.lags);
        lags.any(|lag| !lag.states.is_empty() || lag.parameters().any(is_changed))
    }

    /// Whether its derivatives are of an order below 1.
    pub fn is_fractional(&self) -> bool {
        self.rates.order() < 1.0
    }

    /// The error for a solver that cannot go on at this time.
    pub(super) fn failure(&self, time: f64, cause: Message) -> Error {
        let message = msg!("error.solver", time = time, cause = cause);
        let place = &self.scenario.clock.place;
        place.error(message, msg!("hint.solver"))
    }

    /// The scenario's model.
    pub fn model(&self) -> &'a Model {
        self.scenario.model()
    }
}

/// Refuses a strategy that changes the order of the derivatives, for which no Caputo form exists.
fn check_order_stays(rates: &Evaluator<'_>, phases: &[Phase]) -> Result<()> {
    let Some(order) = &rates.model().order else {
        return Ok(());
    };

    let mut changed = rates.clone();
    for phase in phases {
        changed.apply(phase.adjustments.iter().copied());
        if changed.order() != rates.order() {
            let message = msg!("error.order_varies");
            return Err(order.place.error(message, msg!("hint.order")));
        }
    }
    Ok(())
}

/// The smallest amount that matters in a run from `start`, from which absolute tolerances are set.
///
/// It is one individual, or the smallest compartment that is not empty, as in a model in shares.
pub fn smallest_scale(start: &[f64]) -> f64 {
    let occupied = start.iter().copied().filter(|&value| value > 0.0);
    occupied.fold(1.0, f64::min).max(SMALLEST_SCALE)
}
