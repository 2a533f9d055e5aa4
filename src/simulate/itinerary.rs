//! Cuts a run into [`Leg`]s as it goes: at phases, at switches, and at their echoes.

use std::cell::RefCell;

use super::{
    leg::Leg,
    memory::{Diary, History},
    phase::Phase,
    piece::{Piece, margin_in, switches_between},
    run::Run,
};
use crate::{base::diagnostic::Result, model::Evaluator};

/// Cuts that are closer together than this many margins of a switch count as one.
const SEPARATION: f64 = 2.0;

/// Where a run has got to, and the parameters that hold there.
pub struct Itinerary<'a> {
    run: &'a Run<'a>,
    rates: Evaluator<'a>,
    memory: Option<Memory<'a>>,
    /// The end of the phase's last leg so far, or `None` before its first.
    reached: Option<f64>,
    /// The switches ahead in this phase, the next one last.
    switches: Vec<f64>,
}

/// What a run with delays keeps of its past.
struct Memory<'a> {
    history: RefCell<History>,
    diary: Diary<'a>,
}

impl<'a> Itinerary<'a> {
    /// An itinerary before the first phase.
    pub fn new(run: &'a Run<'a>) -> Self {
        let delayed = run.rates.system.delayed.as_deref();
        let delayed = delayed.filter(|_| run.has_memory());
        let rates = delayed.map_or_else(|| run.rates.clone(), |own| run.rates.moved_to(own));
        let memory = delayed.map(|_| Memory {
            history: RefCell::new(History::new(run, &rates)),
            diary: Diary::new(run),
        });

        Self {
            run,
            rates,
            memory,
            reached: None,
            switches: Vec::new(),
        }
    }

    /// Makes a phase's moves in `state`, and sets its parameters.
    pub fn begin(&mut self, phase: &Phase, state: &mut [f64]) -> Result<()> {
        self.reached = None;
        if let Some(memory) = &mut self.memory {
            memory.diary.note_phase(phase);
        }
        phase.begin(&mut self.rates, state)
    }

    /// The next leg of the phase that has begun. Even a phase of no length has one.
    pub fn next_leg(&mut self, phase: &Phase) -> Result<Option<Leg<'_>>> {
        if self.reached.is_some_and(|time| time >= phase.until) {
            return Ok(None);
        }

        let begins_phase = self.reached.is_none();
        let piece = if self.memory.is_none() && self.rates.system.timed_switches.is_empty() {
            Piece::whole(phase)
        } else {
            let from = self.reached.unwrap_or(phase.from);
            Piece::within(phase, from, self.next_cut(phase, from)?)
        };
        self.reached = Some(piece.until);

        Ok(Some(Leg {
            piece,
            begins_phase,
            rates: &self.rates,
            history: self.memory.as_ref().map(|memory| &memory.history),
        }))
    }

    /// The first switch or echo after `from`, or else the end of the phase.
    fn next_cut(&mut self, phase: &Phase, from: f64) -> Result<f64> {
        let separation = SEPARATION * margin_in(phase);
        let after = from + separation;

        while let Some(time) = self.switches.pop_if(|time| *time <= after) {
            if let Some(memory) = &mut self.memory {
                memory.diary.note_switch(time, &self.rates);
            }
        }

        // The settings of the past can move the switches inside a delay.
        let mut are_switches_stale = self.reached.is_none();
        if let Some(memory) = &mut self.memory {
            are_switches_stale |= memory.diary.recall_settings(&mut self.rates, after);
        }
        if are_switches_stale {
            self.switches = switches_between(self.run, &self.rates, from, phase.until)?;
            self.switches.reverse();
        }

        let cut = self.switches.last().copied().unwrap_or(phase.until);
        let before = cut - separation;
        let echo = match &self.memory {
            Some(memory) if after < before => {
                memory
                    .diary
                    .first_echo(&mut self.rates, phase, after, before)
            }
            _ => None,
        };
        Ok(echo.unwrap_or(cut))
    }
}
