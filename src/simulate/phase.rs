//! A strategy as a list of phases.
//!
//! A strategy *switches* whenever one of its changes begins or ends, and at each of its pulses.
//! The rates or the state jump there, so no solver may step across a switch.

use std::collections::BTreeMap;

use crate::{
    base::{diagnostic::Result, text::msg},
    model::{Adjustment, Compartment, Evaluator, Setting},
    scenario::{Act, Effect, Scenario, Strategy},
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

/// One firing of a pulse, in one compartment.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// A share of a compartment, from 0 to 1, leaves it. Without `to` it is removed.
    Share {
        from: Compartment,
        to: Option<Compartment>,
        fraction: f64,
    },
    /// So many come from outside.
    Arrival { to: Compartment, amount: f64 },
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
        for &own in &self.moves {
            match own {
                Move::Share { from, to, fraction } => {
                    let moved = fraction * state[from];
                    state[from] -= moved;
                    if let Some(to) = to {
                        state[to] += moved;
                    }
                }
                Move::Arrival { to, amount } => state[to] += amount,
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

    let mut phases = Vec::with_capacity(switches.len());
    for (index, &from) in switches.iter().enumerate() {
        let until = switches.get(index + 1).copied().unwrap_or(end);
        phases.push(Phase::new(from, until, schedule.adjustments_at(from)?));
    }

    for pulse in &strategy.pulses {
        for time in pulse.times.up_to(end) {
            let phase = switches.partition_point(|from| *from < time);
            phases[phase].moves.extend(schedule.moves_of(&pulse.acts)?);
        }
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
            times.extend(pulse.times.up_to(end));
        }

        times.retain(|time| (0.0..=end).contains(time));
        times.sort_by(f64::total_cmp);
        times.dedup();
        times
    }

    /// The setting of all that the strategy ever changes, which undoes a change that has ended.
    ///
    /// Of the changes in force, the last that sets a parameter wins, and all that scale it then
    /// multiply that value.
    fn adjustments_at(&self, time: f64) -> Result<Vec<Adjustment>> {
        let mut settings: BTreeMap<usize, (Setting, f64)> = BTreeMap::new();

        for change in &self.strategy.changes {
            let as_written = (self.rates.setting(change.parameter), 1.0);
            let (setting, factor) = settings.entry(change.parameter).or_insert(as_written);
            if !(change.from..change.until).contains(&time) {
                continue;
            }

            let amount = self.scenario.amount(&change.amount, self.rates)?;
            match change.effect {
                Effect::Set => *setting = Setting::fixed(amount),
                Effect::Scale => *factor *= amount,
            }
        }

        let adjustments = settings
            .into_iter()
            .map(|(parameter, (setting, factor))| Adjustment {
                parameter,
                setting: setting.times(factor),
            });
        Ok(adjustments.collect())
    }

    /// The moves of one firing of a pulse.
    ///
    /// Where one level feeds another, as with ageing, the one that is fed goes first, so that nobody
    /// moves twice.
    fn moves_of(&self, acts: &[Act]) -> Result<Vec<Move>> {
        let mut moves = Vec::with_capacity(acts.len());
        for act in acts {
            moves.push(match *act {
                Act::Move {
                    from,
                    to,
                    ref fraction,
                } => Move::Share {
                    from,
                    to,
                    fraction: self.scenario.share(fraction, self.rates)?,
                },
                Act::Add { to, ref amount } => Move::Arrival {
                    to,
                    amount: self.scenario.number_added(amount, self.rates)?,
                },
            });
        }

        // Those who move to a later compartment go from the last to the first, and others the other way.
        moves.sort_by_key(|own| match *own {
            Move::Share {
                from, to: Some(to), ..
            } if to > from => -(from as isize) - 1,
            Move::Share { from, .. } => from as isize,
            Move::Arrival { .. } => 0,
        });
        Ok(moves)
    }
}
