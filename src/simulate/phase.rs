//! A strategy as a list of phases.
//!
//! A strategy *switches* whenever one of its changes begins or ends, and at each of its pulses.
//! The rates or the state jump there, so no solver may step across a switch.

use crate::{
    base::{diagnostic::Result, text::msg},
    model::{Adjustment, Compartment, Evaluator, Setting},
    scenario::{Effect, Scenario, Strategy},
};

/// A stretch of time with no switch inside.
#[derive(Clone, Debug)]
pub struct Phase {
    /// When it begins.
    pub from: f64,
    /// When it ends. A switch at the run's very end makes a last phase of no length.
    pub until: f64,
    /// The parameters that it sets. All others stay as the phase before left them.
    pub adjustments: Vec<Adjustment>,
    /// What happens as it begins, in this order.
    pub moves: Vec<Move>,
}

/// One firing of a pulse: a share of a compartment leaves it at once.
#[derive(Clone, Copy, Debug)]
pub struct Move {
    pub from: Compartment,
    /// `None` removes the individuals.
    pub to: Option<Compartment>,
    /// The share that leaves, from 0 to 1.
    pub fraction: f64,
}

impl Phase {
    /// A phase that sets these parameters and moves nobody.
    pub fn new(from: f64, until: f64, adjustments: Vec<Adjustment>) -> Self {
        Self {
            from,
            until,
            adjustments,
            moves: Vec::new(),
        }
    }

    /// Makes the phase's moves in a deterministic state, and sets its parameters.
    pub fn begin(&self, rates: &mut Evaluator<'_>, state: &mut [f64]) -> Result<()> {
        for &Move { from, to, fraction } in &self.moves {
            let moved = fraction * state[from];
            state[from] -= moved;
            if let Some(to) = to {
                state[to] += moved;
            }
        }

        self.apply_settings(rates)
    }

    /// Sets the phase's parameters and its first time. Fails if that leaves a parameter undefined.
    pub fn apply_settings(&self, rates: &mut Evaluator<'_>) -> Result<()> {
        rates.set_time(self.from);
        if self.adjustments.is_empty() {
            return Ok(());
        }

        rates.apply(self.adjustments.iter().copied());
        rates.check_parameters(|| msg!("when.at", time = self.from))
    }
}

/// The phases of a run from time 0 to `end`. The strategy's amounts are worked out from `rates`.
pub fn phases_of(
    strategy: &Strategy,
    scenario: &Scenario,
    rates: &Evaluator<'_>,
    end: f64,
) -> Result<Vec<Phase>> {
    let schedule = Schedule {
        strategy,
        scenario,
        rates,
    };
    let switches = schedule.switches(end);
    let parameters = schedule.changed_parameters();

    let mut phases = Vec::with_capacity(switches.len());
    for (index, &from) in switches.iter().enumerate() {
        // Each phase sets all that the strategy ever changes, which undoes a change that has ended.
        let mut adjustments = Vec::with_capacity(parameters.len());
        for &parameter in &parameters {
            let setting = schedule.setting_at(from, parameter)?;
            adjustments.push(Adjustment { parameter, setting });
        }

        phases.push(Phase {
            from,
            until: switches.get(index + 1).copied().unwrap_or(end),
            adjustments,
            moves: schedule.moves_at(from)?,
        });
    }
    Ok(phases)
}

/// Tells what a strategy does when, under one run's parameter values.
struct Schedule<'a> {
    strategy: &'a Strategy,
    scenario: &'a Scenario,
    rates: &'a Evaluator<'a>,
}

impl Schedule<'_> {
    /// Time 0 and every switch up to `end`, in order and each once.
    fn switches(&self, end: f64) -> Vec<f64> {
        let mut times = vec![0.0];
        for change in &self.strategy.changes {
            times.push(change.from);
            times.push(change.until);
        }
        for pulse in &self.strategy.pulses {
            times.extend(&pulse.times);
        }

        times.retain(|time| (0.0..=end).contains(time));
        times.sort_by(f64::total_cmp);
        times.dedup();
        times
    }

    /// The parameters that the strategy changes at any time, each once.
    fn changed_parameters(&self) -> Vec<usize> {
        let changes = self.strategy.changes.iter();
        let mut parameters: Vec<usize> = changes.map(|change| change.parameter).collect();
        parameters.sort_unstable();
        parameters.dedup();
        parameters
    }

    /// A parameter's setting at a time. Of the changes in force, the last that sets it wins, and
    /// all that scale it then multiply that value.
    fn setting_at(&self, time: f64, parameter: usize) -> Result<Setting> {
        let mut setting = self.rates.setting(parameter);
        let mut factor = 1.0;

        for change in &self.strategy.changes {
            let is_in_force = (change.from..change.until).contains(&time);
            if change.parameter != parameter || !is_in_force {
                continue;
            }

            let amount = self.scenario.amount(&change.amount, self.rates)?;
            match change.effect {
                Effect::Set => setting = Setting::fixed(amount),
                Effect::Scale => factor *= amount,
            }
        }
        Ok(setting.times(factor))
    }

    /// The moves of the pulses that fire at this very time.
    fn moves_at(&self, time: f64) -> Result<Vec<Move>> {
        let mut moves = Vec::new();
        for pulse in &self.strategy.pulses {
            if pulse.times.contains(&time) {
                moves.push(Move {
                    from: pulse.from,
                    to: pulse.to,
                    fraction: self.scenario.share(&pulse.fraction, self.rates)?,
                });
            }
        }
        Ok(moves)
    }
}
