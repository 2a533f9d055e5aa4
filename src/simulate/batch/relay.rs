//! Runs in lanes that are taken forward period by period, and steered in between.
//!
//! Each run has a *company* of lanes with the same parameters and the same steps. Between periods
//! the caller may set each lane's state, and the shock to its transmission.

use std::ops::Range;

use super::{
    lanes::Lanes,
    pack::{LANES, Pack},
    vectors::Vectors,
};
use crate::{
    base::diagnostic::Result,
    expr::tape::Register,
    model::Evaluator,
    scenario::Scenario,
    simulate::{
        piece::{Piece, pieces_of},
        run::Run,
    },
};

/// The error that a step may make, as a share of each value. Chance moves these runs far more.
const TOLERANCE: f64 = 1e-4;

/// A run that needs more steps than this between two switches is given up as stiff.
const STEP_LIMIT: usize = 400;

/// One run, and how far it has come.
struct Member<'a> {
    run: Run<'a>,
    /// The next phase to begin.
    phase: usize,
    /// What is left of the present one, the next piece last.
    pieces: Vec<Piece>,
    /// The steps that it has taken in all, and since its last landing.
    steps: usize,
    fresh_steps: usize,
}

/// Runs of one scenario with shocks, all at the same time.
pub struct Relay<'a> {
    lanes: Lanes<'a>,
    /// `None` for a run that has failed.
    members: Vec<Option<Member<'a>>>,
    company: usize,
    /// The input for the excess of transmission, and its value in each lane.
    excess: Register,
    excesses: Pack,
    time: f64,
}

impl<'a> Relay<'a> {
    /// The lanes that all companies share.
    pub const LANES: usize = LANES;

    /// Puts runs of [`Scenario::with_shocks`] at their initial states. They must have the same
    /// strategy. From a later `time` they begin with the states that the caller sets.
    pub fn new(
        shocked: &'a Scenario,
        runs: impl Iterator<Item = Option<Run<'a>>>,
        company: usize,
        time: f64,
    ) -> Self {
        let mut lanes =
            Lanes::new(&shocked.system, TOLERANCE, Vectors::widest()).in_companies(company);

        let mut members = Vec::new();
        for (at, run) in runs.enumerate() {
            members.push(run.map(|run| {
                for lane in at * company..(at + 1) * company {
                    lanes.start(lane, &run.start, run.end);
                    lanes.time[lane] = time;
                    lanes.target[lane] = time;
                }
                Member {
                    phase: run.phases.partition_point(|own| own.from <= time) - 1,
                    run,
                    pieces: Vec::new(),
                    steps: 0,
                    fresh_steps: 0,
                }
            }));
        }

        Self {
            lanes,
            members,
            company,
            excess: shocked.system.offset(shocked.parameters.len()),
            excesses: Pack::ZERO,
            time,
        }
    }

    /// A run's rates under its strategy so far, unless it has failed.
    pub fn rates(&mut self, run: usize) -> Option<&mut Evaluator<'a>> {
        Some(&mut self.members[run].as_mut()?.run.rates)
    }

    /// The steps that a run has taken, unless it has failed.
    pub fn steps(&self, run: usize) -> Option<usize> {
        Some(self.members[run].as_ref()?.steps)
    }

    /// A lane's compartments, and then its cumulative cases.
    pub fn state(&self, lane: usize) -> impl Iterator<Item = f64> {
        self.lanes.state(lane)
    }

    pub fn set_state(&mut self, lane: usize, state: &[f64]) {
        self.lanes.set_state(lane, state);
    }

    /// Sets the factor on a lane's transmission.
    pub fn set_shock(&mut self, lane: usize, factor: f64) {
        self.excesses[lane] = factor - 1.0;
    }

    /// Takes every run to a time, which is no later than its end.
    pub fn advance_to(&mut self, until: f64) {
        while self.time < until {
            for at in 0..self.members.len() {
                if self.begin_phases(at).is_err() {
                    self.give_up(at);
                }
            }

            let Some(first) = self.members.iter().flatten().next() else {
                return;
            };
            let next_phase = first.run.phases.get(first.phase);
            self.time = next_phase.map_or(until, |phase| phase.from.min(until));

            self.lanes.set_input(self.excess, self.excesses);
            self.ride();
        }
    }

    /// Begins those of a run's phases that are due. The moves of one that began earlier are past.
    fn begin_phases(&mut self, at: usize) -> Result<()> {
        let lanes = self.lanes_of(at);
        let Some(member) = &mut self.members[at] else {
            return Ok(());
        };

        let run = &mut member.run;
        while let Some(phase) = run
            .phases
            .get(member.phase)
            .filter(|own| own.from <= self.time)
        {
            for lane in lanes.clone() {
                let mut state: Vec<f64> = self.lanes.state(lane).collect();
                phase.begin(&mut run.rates, &mut state)?;
                if phase.from == self.time {
                    self.lanes.set_state(lane, &state);
                }
                self.lanes.set_registers(lane, run.rates.registers());
            }

            member.pieces = pieces_of(run, &run.rates, phase)?;
            member.pieces.reverse();
            member.phase += 1;
        }
        Ok(())
    }

    /// Steps until every run has reached the relay's time.
    fn ride(&mut self) {
        for at in 0..self.members.len() {
            self.aim(at);
        }
        self.lanes.restart();

        loop {
            self.lanes.advance();

            let mut is_any_moving = false;
            for at in 0..self.members.len() {
                is_any_moving |= self.attend(at);
            }
            if !is_any_moving {
                return;
            }
            self.lanes.restart_after_switches();
        }
    }

    /// Looks after a run that has just had its turn at a step. Tells whether it has further to go.
    fn attend(&mut self, at: usize) -> bool {
        let first = at * self.company;
        let Some(member) = self.members[at].as_mut().filter(|own| own.fresh_steps > 0) else {
            return false;
        };
        member.steps += 1;
        member.fresh_steps += 1;

        let time = self.lanes.time[first];
        if member.fresh_steps > STEP_LIMIT || self.lanes.faulty.has(first) {
            self.give_up(at);
            return false;
        }
        if time >= self.time {
            member.fresh_steps = 0;
            return false;
        }

        if time >= self.lanes.target[first] {
            self.aim(at);
        }
        true
    }

    /// Sends a run towards its next switch, or the relay's time if that comes first.
    fn aim(&mut self, at: usize) {
        let lanes = self.lanes_of(at);
        let Some(member) = &mut self.members[at] else {
            return;
        };

        let time = self.lanes.time[lanes.start];
        while member.pieces.pop_if(|piece| piece.until <= time).is_some() {}
        let Some(piece) = member.pieces.last().copied() else {
            return self.give_up(at);
        };

        member.fresh_steps = 1;
        for lane in lanes {
            self.lanes.enter(lane, &piece);
            self.lanes.target[lane] = piece.until.min(self.time);
        }
    }

    fn give_up(&mut self, at: usize) {
        self.members[at] = None;
        for lane in self.lanes_of(at) {
            self.lanes.target[lane] = self.lanes.time[lane];
        }
    }

    fn lanes_of(&self, at: usize) -> Range<usize> {
        at * self.company..(at + 1) * self.company
    }
}
