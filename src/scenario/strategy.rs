//! Interventions: periods that change parameters, and pulses that move or add individuals.
//!
//! Their amounts are formulas of parameters, so an effect can be uncertain like any parameter.

use std::ops::Range;

use crate::{
    base::text::Label,
    expr::{Expr, Indexed, print::rounded},
    model::{Compartment, Formula},
};

/// The most times that one pulse may be repeated in a run.
pub const REPEAT_LIMIT: usize = 100_000;

/// The significant digits of a repeated pulse's time, which are those of a row's.
const TIME_DIGITS: usize = 14;

/// Times that differ by less than this share of a run differ by rounding.
const SAME_TIME: f64 = 1e-9;

/// A named set of actions, such as a campaign of fogging.
#[derive(Clone, Debug)]
pub struct Strategy {
    /// Its key in the file, by which a user chooses it.
    pub name: String,
    /// Its description, or else its name.
    pub label: Label,
    /// What it costs in all.
    pub cost: Option<Formula>,
    /// One for each parameter and level.
    pub changes: Vec<Change>,
    pub pulses: Vec<Pulse>,
    /// The same as they were written, for telling people.
    pub actions: Vec<Action>,
}

/// One thing that a strategy does, at all the levels for which it was written.
///
/// A name has indices where it stands for several levels. An amount may use them.
#[derive(Clone, Debug)]
pub enum Action {
    Change {
        name: Indexed,
        amount: Formula,
        /// Its place among the strategy's changes. It is never empty.
        changes: Range<usize>,
    },
    Pulse {
        from: Option<Indexed>,
        to: Option<Indexed>,
        /// The share that moves, or the number that is added.
        amount: Formula,
        /// Its place among the strategy's pulses.
        pulse: usize,
    },
}

/// A parameter changed for a period.
#[derive(Clone, Debug)]
pub struct Change {
    /// The period's first moment.
    pub from: f64,
    /// The first moment after the period. It is infinite for a change that lasts.
    pub until: f64,
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    pub effect: Effect,
    pub amount: Formula,
}

/// What a change's amount does to its parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It replaces the value.
    Set,
    /// It multiplies the value.
    Scale,
}

/// Something that is done at once, as a round of vaccination or a release of mosquitoes is.
#[derive(Clone, Debug)]
pub struct Pulse {
    pub times: Times,
    /// What is done at each level, in this order. There is at least one.
    pub acts: Vec<Act>,
}

/// What a pulse does to one compartment.
#[derive(Clone, Debug)]
pub enum Act {
    /// A share of it, from 0 to 1, moves. Without `to` it is removed.
    Move {
        from: Compartment,
        to: Option<Compartment>,
        fraction: Formula,
    },
    /// So many come from outside. They are not counted as cases.
    Add { to: Compartment, amount: Formula },
}

/// When a pulse happens.
#[derive(Clone, Debug)]
pub enum Times {
    /// In the order in which the file lists them.
    Listed(Vec<f64>),
    /// At `from`, and then after each `every`, while before `until`, which may be infinite.
    Repeated { from: f64, until: f64, every: f64 },
}

impl Times {
    /// Those up to `end`, with `end` itself.
    pub fn up_to(&self, end: f64) -> Vec<f64> {
        match *self {
            Self::Listed(ref times) => times.iter().copied().filter(|time| *time <= end).collect(),
            Self::Repeated { from, until, every } => {
                let until = if until.is_finite() {
                    rounded(until, TIME_DIGITS)
                } else {
                    until
                };
                let times =
                    (0..).map(|count| rounded(from + f64::from(count) * every, TIME_DIGITS));
                times
                    .take_while(|time| *time < until && *time <= end)
                    .collect()
            }
        }
    }
}

impl Strategy {
    /// The same, begun so much later.
    pub fn delayed(&self, delay: f64) -> Self {
        let mut later = self.clone();
        for change in &mut later.changes {
            change.from += delay;
            change.until += delay;
        }
        for pulse in &mut later.pulses {
            match &mut pulse.times {
                Times::Listed(times) => times.iter_mut().for_each(|time| *time += delay),
                Times::Repeated { from, until, .. } => {
                    *from += delay;
                    *until += delay;
                }
            }
        }
        later
    }

    /// What it does from a time up to an end, without what it would have done before.
    pub fn between(&self, start: f64, end: f64) -> Self {
        let mut rest = self.clone();
        for change in &mut rest.changes {
            change.from = change.from.max(start);
        }
        for pulse in &mut rest.pulses {
            let mut times = pulse.times.up_to(end);
            times.retain(|time| *time >= start);
            pulse.times = Times::Listed(times);
        }
        rest
    }

    /// When it first does anything, if that is before `end`.
    pub fn beginning(&self, end: f64) -> Option<f64> {
        let changes = self.changes.iter().filter(|own| own.from < own.until);
        let pulses = self.pulses.iter().flat_map(|own| own.times.up_to(end));
        let times = changes.map(|own| own.from).chain(pulses);
        times.filter(|time| *time < end).reduce(f64::min)
    }

    /// Whether the two do the same things at the same times, up to `end`.
    pub fn does_the_same(&self, other: &Self, end: f64) -> bool {
        let is_near = |a: f64, b: f64| a == b || (a - b).abs() < SAME_TIME * end;
        let changes_agree = |(a, b): (&Change, &Change)| {
            let is_same_kind =
                (a.parameter, a.effect, &a.amount.expr) == (b.parameter, b.effect, &b.amount.expr);
            is_same_kind && is_near(a.from, b.from) && is_near(a.until, b.until)
        };
        let pulses_agree = |(a, b): (&Pulse, &Pulse)| {
            let (own, others) = (a.times.up_to(end), b.times.up_to(end));
            let are_timed_alike =
                own.len() == others.len() && own.iter().zip(&others).all(|(a, b)| is_near(*a, *b));
            are_timed_alike
                && a.acts
                    .iter()
                    .map(Act::parts)
                    .eq(b.acts.iter().map(Act::parts))
        };

        (self.changes.len(), self.pulses.len()) == (other.changes.len(), other.pulses.len())
            && self.changes.iter().zip(&other.changes).all(changes_agree)
            && self.pulses.iter().zip(&other.pulses).all(pulses_agree)
    }
}

impl Act {
    /// Where from, where to, and how much.
    fn parts(&self) -> (Option<Compartment>, Option<Compartment>, &Expr) {
        match self {
            Self::Move { from, to, fraction } => (Some(*from), *to, &fraction.expr),
            Self::Add { to, amount } => (None, Some(*to), &amount.expr),
        }
    }
}
