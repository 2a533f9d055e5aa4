//! The states that a process can reach below some ceilings, and the jumps between them.
//!
//! A distribution on the lattice is a list of chances: one for each state, and a last one for the
//! *leak*, which stands for all states past the ceilings.

use indexmap::IndexSet;
use statrs::distribution::{Binomial, Discrete};

use super::limits::Limits;
use crate::{
    base::{diagnostic::Result, progress::Progress},
    expr::{enclosure::Enclosure, scalar::Scalar},
    model::Evaluator,
    simulate::{
        run::Run,
        stochastic::{
            events::{Event, Jump},
            process::Process,
        },
    },
};

/// The memory for each state that the limits allow, in counts and targets. A model that needs more
/// gets fewer states.
const VALUES_PER_STATE: usize = 30;

/// Stands for the leak among the targets, until the number of states is known.
const LEAK_MARK: u32 = u32::MAX;

/// A finite part of a process's states.
pub struct Lattice<'a> {
    pub process: &'a Process<'a>,
    /// The compartments of each state. The first state is the start.
    pub states: IndexSet<Vec<i64>>,
    /// The events, and then the pulses' moves in the order in which they fire.
    pub jumps: Vec<Jump>,
    /// For each state and jump, the state that it leads to. One past the last state is the leak.
    pub targets: Vec<u32>,
}

impl<'a> Lattice<'a> {
    /// Lists the states breadth first, from the start up to each compartment's ceiling.
    pub fn new(
        process: &'a Process<'a>,
        ceilings: &[i64],
        limits: Limits,
        progress: &Progress,
    ) -> Result<Self> {
        let mut phases = intervals_of_phases(&process.run)?;
        let jumps = all_jumps(process);
        let mut states = IndexSet::from([process.start.clone()]);
        let mut targets = Vec::new();

        let mut visited = 0;
        while let Some(state) = states.get_index(visited).cloned() {
            progress.check()?;
            let values = states.len() * (state.len() + jumps.len());
            if states.len() > limits.states || values > VALUES_PER_STATE * limits.states {
                return Err(limits.refusal(process.run.scenario));
            }

            for (index, &jump) in jumps.iter().enumerate() {
                // The jumps after the events are pulses, which can always happen.
                let event = process.events.all.get(index);
                let is_possible = event.is_none_or(|event| can_happen(event, &state, &mut phases));

                let target = after_jump(&state, jump);
                if is_possible && is_below(&target, ceilings) {
                    let (position, _) = states.insert_full(target);
                    targets.push(position as u32);
                } else {
                    targets.push(LEAK_MARK);
                }
            }
            visited += 1;
        }

        for target in &mut targets {
            if *target == LEAK_MARK {
                *target = states.len() as u32;
            }
        }
        Ok(Self {
            process,
            states,
            jumps,
            targets,
        })
    }

    /// Where the leak stands among the chances.
    pub fn leak(&self) -> usize {
        self.states.len()
    }

    /// A list of chances that are all zero.
    pub fn no_chances(&self) -> Vec<f64> {
        vec![0.0; self.states.len() + 1]
    }

    /// The distribution after a pulse, in which each individual of a compartment makes jump number
    /// `jump` with the chance `fraction`. The number that do is binomial.
    pub fn after_pulse(&self, jump: usize, fraction: f64, chances: &[f64]) -> Vec<f64> {
        let source = self.jumps[jump].from;
        let mut after = self.no_chances();
        after[self.leak()] = chances[self.leak()];

        for (index, (state, &chance)) in self.states.iter().zip(chances).enumerate() {
            let count = state[source] as u64;
            if chance > 0.0
                && let Ok(distribution) = Binomial::new(fraction, count)
            {
                // Each further individual that moves is one more jump along the lattice.
                let mut target = index;
                for moved in 0..=count {
                    after[target] += chance * distribution.pmf(moved);
                    target = self.target(target, jump);
                }
            }
        }
        after
    }

    /// The distribution after `amount` individuals have made jump number `jump` from outside. A
    /// part of one is its chance of doing so.
    pub fn after_arrival(&self, jump: usize, amount: f64, chances: &[f64]) -> Vec<f64> {
        let whole = (amount as usize).min(self.states.len());

        let mut after = self.no_chances();
        for (index, &chance) in chances
            .iter()
            .enumerate()
            .filter(|(_, chance)| **chance > 0.0)
        {
            let target = (0..whole).fold(index, |state, _| self.target(state, jump));
            after[target] += chance * (1.0 - amount.fract());
            after[self.target(target, jump)] += chance * amount.fract();
        }
        after
    }

    /// The state to which a jump leads. Nothing comes back from the leak.
    fn target(&self, state: usize, jump: usize) -> usize {
        match self.targets.get(state * self.jumps.len() + jump) {
            Some(&target) => target as usize,
            None => self.leak(),
        }
    }
}

/// The jumps of the events, and then those of the pulses.
fn all_jumps(process: &Process<'_>) -> Vec<Jump> {
    let mut jumps: Vec<Jump> = process.events.all.iter().map(|event| event.jump).collect();
    for phase in &process.run.phases {
        for &pulse in &phase.moves {
            jumps.push(Jump::of_pulse(pulse, process.run.model()));
        }
    }
    jumps
}

/// For each phase, an evaluator that bounds a rate over the whole of its time.
fn intervals_of_phases<'a>(run: &Run<'a>) -> Result<Vec<Evaluator<'a, Enclosure>>> {
    let mut rates = run.rates.clone();
    let mut evaluators = Vec::new();

    for phase in &run.phases {
        phase.apply_settings(&mut rates)?;
        let mut intervals = rates.lift::<Enclosure>();
        intervals.set_time(Enclosure {
            lower: phase.from,
            upper: phase.until,
        });
        evaluators.push(intervals);
    }
    Ok(evaluators)
}

/// Whether an event's rate in this state may be above zero at any time of any phase.
fn can_happen(event: &Event, state: &[i64], phases: &mut [Evaluator<'_, Enclosure>]) -> bool {
    phases.iter_mut().any(|intervals| {
        let rate = event.evaluate(intervals, |at| Enclosure::constant(state[at] as f64));
        rate.upper > 0.0
    })
}

/// The compartments after a jump. The outside is not among them.
fn after_jump(state: &[i64], jump: Jump) -> Vec<i64> {
    let mut after = state.to_vec();
    if let Some(count) = after.get_mut(jump.from) {
        *count -= 1;
    }
    if let Some(count) = after.get_mut(jump.to) {
        *count += 1;
    }
    after
}

/// Whether every compartment lies between zero and its ceiling.
fn is_below(state: &[i64], ceilings: &[i64]) -> bool {
    let mut counts = state.iter().zip(ceilings);
    counts.all(|(count, &ceiling)| (0..=ceiling).contains(count))
}
