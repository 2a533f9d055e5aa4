//! The parts of a phase between the switches of conditions on the time, and of series.
//!
//! At a switch the rates have two values. So a solver stops there, and on either side takes its
//! rates from a time that is just inside its own piece.

use super::{landmarks::landmarks_of_share, phase::Phase, run::Run};
use crate::{
    base::{diagnostic::Result, text::msg},
    model::{Evaluator, SWITCH_LIMIT, SWITCH_MARGIN},
};

/// A stretch of time in which no rate jumps with the time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub from: f64,
    pub until: f64,
    /// The earliest time at which rates are taken.
    pub earliest: f64,
    /// The latest.
    pub latest: f64,
    /// Its share of its phase.
    share: f64,
}

impl Piece {
    /// A whole phase, of a model that has no switches.
    pub fn whole(phase: &Phase) -> Self {
        Self {
            from: phase.from,
            until: phase.until,
            earliest: f64::NEG_INFINITY,
            latest: f64::INFINITY,
            share: 1.0,
        }
    }

    /// A part of a phase, at whose ends the rates may jump.
    pub fn within(phase: &Phase, from: f64, until: f64) -> Self {
        let margin = margin_in(phase).min((until - from) / 2.0);
        Self {
            from,
            until,
            earliest: from + margin,
            latest: (until - margin).max(from + margin),
            share: (until - from) / (phase.until - phase.from).max(f64::MIN_POSITIVE),
        }
    }

    /// The time at which the rates for `time` are taken.
    #[inline]
    pub fn inside(&self, time: f64) -> f64 {
        time.max(self.earliest).min(self.latest)
    }

    /// The times to land on: its landmarks, and then its end.
    pub fn stops(&self, rates: &Evaluator<'_>) -> Vec<f64> {
        let (from, until) = (self.inside(self.from), self.inside(self.until));
        let mut stops = landmarks_of_share(rates, from, until, self.share);
        stops.push(self.until);
        stops
    }
}

/// How far from a switch in this phase a time is surely on one side of it.
pub fn margin_in(phase: &Phase) -> f64 {
    SWITCH_MARGIN * phase.until
}

/// The pieces of a phase, in order, under the parameters that it has given `rates`.
pub fn pieces_of(run: &Run<'_>, rates: &Evaluator<'_>, phase: &Phase) -> Result<Vec<Piece>> {
    if rates.system.timed_switches.is_empty() {
        return Ok(vec![Piece::whole(phase)]);
    }

    let mut ends = switches_between(run, rates, phase.from, phase.until)?;
    ends.push(phase.until);

    let mut from = phase.from;
    let piece = |until| Piece::within(phase, std::mem::replace(&mut from, until), until);
    Ok(ends.into_iter().map(piece).collect())
}

/// The switches strictly between two times, in order. Fails if there are too many to stop at.
pub fn switches_between(
    run: &Run<'_>,
    rates: &Evaluator<'_>,
    from: f64,
    until: f64,
) -> Result<Vec<f64>> {
    rates.switches(from, until).ok_or_else(|| {
        let message = msg!("error.switches_too_often", limit = SWITCH_LIMIT);
        let place = &run.scenario.clock.place;
        place.error(message, msg!("hint.switches_too_often"))
    })
}
