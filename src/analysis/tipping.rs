//! The value of one parameter at which R0 is 1.
//!
//! The search walks away from the current value in both directions, with growing steps, until R0
//! is on the other side of 1. It then halves the last step.

use std::ops::RangeInclusive;

use super::{Equilibrium, Kind, Response, Verdict, cost, equilibria};
use crate::{
    base::{bounds::Bounds, progress::Progress},
    expr::print::rounded,
};

/// The steps in each direction.
const RUNGS: i32 = 30;

/// The logarithm of the first step's factor: a change of 2%.
const FIRST_STEP: f64 = 0.02;

/// Each step multiplies that logarithm by this, so that the last factor is a million.
const STEP_GROWTH: f64 = 1.2535;

/// A parameter at zero has no size of its own, so its steps are these powers of ten.
const POWERS_FROM_ZERO: RangeInclusive<i32> = -8..=12;

/// Where R0 is further than this from 1 at a crossing, it has jumped past 1.
const JUMP: f64 = 1e-3;

/// Enough to narrow the last step beyond the digits that are kept.
const BISECTIONS: usize = 45;

/// A step below this share of its place is narrow enough for them too.
const NARROW: f64 = 1e-12;

/// A gap without an R0 is crossed if it is no wider than this share of its place.
const NARROW_GAP: f64 = 4e-3;

/// The significant digits that a threshold keeps.
const DIGITS: usize = 10;

/// The same two where R0 itself has only about five digits.
const ROUGH_NARROW: f64 = 1e-5;
const ROUGH_DIGITS: usize = 4;

/// Factors that lead just past a threshold, to either side.
const JUST_PAST: Bounds = Bounds::new(0.998, 1.002);

/// How far one parameter must go to bring R0 to 1.
#[derive(Clone, Copy, Debug)]
pub struct Tipping {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    /// Its value in the scenario.
    pub current: f64,
    /// The crossing nearest to the current value, if there is one.
    pub value: Option<f64>,
    /// The values that were searched.
    pub searched: Bounds,
    /// An endemic state still attracts just below R0 = 1, so reaching this value does not end
    /// transmission.
    pub is_not_enough: bool,
    /// R0 jumps past 1 there, as when the mosquitoes collapse at a fold.
    pub is_jump: bool,
}

impl Tipping {
    /// About how many values of R0 a search takes.
    pub const POINTS: u64 = 80;
    /// Searches both ways from the parameter's current value.
    pub fn new(response: &Response<'_>, parameter: usize, progress: &Progress) -> Self {
        let current = response.scenario.system.evaluator().parameter(parameter);
        let (narrow, digits) = match response.has_rough_r0() {
            true => (ROUGH_NARROW, ROUGH_DIGITS),
            false => (NARROW, DIGITS),
        };
        let search = Search {
            response,
            parameter,
            current,
            narrow,
            progress,
        };

        let here = search.side(current);
        let down = search.walk(here, &ladder_down(current));
        let up = search.walk(here, &ladder_up(current));
        let searched = Bounds::new(current, current)
            .including(down.reached)
            .including(up.reached);

        let nearest = [down.crossing, up.crossing]
            .into_iter()
            .flatten()
            .min_by(|a, b| distance(current, *a).total_cmp(&distance(current, *b)));

        Self {
            parameter,
            current,
            value: nearest.map(|value| rounded(value, digits)),
            searched,
            is_jump: nearest.is_some_and(|value| search.jumps_at(value)),
            is_not_enough: nearest.is_some_and(|value| search.persists_past(value)),
        }
    }

    /// The change that is needed, as a share of the current value.
    pub fn change(&self) -> Option<f64> {
        let change = self.value? / self.current - 1.0;
        change.is_finite().then_some(change)
    }
}

/// Where R0 lies.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    AboveOne,
    AtMostOne,
    /// The model has no R0 here, or the work was cancelled.
    Unknown,
}

/// What a walk in one direction found.
struct Walk {
    /// The farthest value at which R0 was still on its first side.
    reached: f64,
    /// The value just beyond, if R0 is on the other side there.
    crossing: Option<f64>,
}

/// R0 as a function of one parameter.
struct Search<'a> {
    response: &'a Response<'a>,
    parameter: usize,
    current: f64,
    /// A crossing is found to this share.
    narrow: f64,
    progress: &'a Progress,
}

impl Search<'_> {
    /// Where R0 lies at this value of the parameter.
    fn side(&self, value: f64) -> Side {
        let parameter = &self.response.scenario.parameters[self.parameter];
        if parameter.is_probability() && value > self.current.max(1.0) {
            return Side::Unknown;
        }

        let r0 = self.response.r0(&[self.parameter], &[value]);
        if self.progress.check().is_err() {
            return Side::Unknown;
        }

        match r0 {
            Ok(r0) if r0 > 1.0 => Side::AboveOne,
            Ok(_) => Side::AtMostOne,
            Err(_) => Side::Unknown,
        }
    }

    /// Follows a ladder of values until R0 leaves the side that it is on `here`.
    fn walk(&self, here: Side, ladder: &[f64]) -> Walk {
        let mut near = self.current;
        for &value in ladder {
            let there = self.side(value);
            if there != here {
                let mut walk = self.bisect(here, near, value);

                // Right at a fold nothing settles, so the two sides may have a narrow gap between.
                if walk.crossing.is_none() && here != Side::Unknown && there != Side::Unknown {
                    let beyond = self.bisect(there, value, walk.reached).reached;
                    let is_narrow = (beyond - walk.reached).abs() <= NARROW_GAP * beyond.abs();
                    walk.crossing = is_narrow.then_some(beyond);
                }

                // The long run with no waning at all, say, is not that with very little. Such a jump
                // lies at zero itself, and only rounding would put a number on it.
                let is_at_zero = near == 0.0 || value == 0.0;
                walk.crossing
                    .take_if(|crossing| is_at_zero && self.jumps_at(*crossing));
                return walk;
            }
            near = value;
        }

        Walk {
            reached: near,
            crossing: None,
        }
    }

    /// Narrows a step whose `near` end is on the same side as `here`, and whose `far` end is not.
    fn bisect(&self, here: Side, mut near: f64, mut far: f64) -> Walk {
        for _ in 0..BISECTIONS {
            let middle = (near + far) / 2.0;
            let side = self.side(middle);
            if side == here {
                near = middle;
            } else {
                far = middle;
            }

            // A value without an R0 is slow to tell, and its edge needs few digits.
            let enough = if side == Side::Unknown {
                NARROW_GAP / 8.0
            } else {
                self.narrow
            };
            if (far - near).abs() < enough * middle.abs() {
                break;
            }
        }

        // The far end may also be a value that the model refuses, such as a share above 1.
        let has_crossed = matches!(
            (here, self.side(far)),
            (Side::AboveOne, Side::AtMostOne) | (Side::AtMostOne, Side::AboveOne)
        );
        Walk {
            reached: near,
            crossing: has_crossed.then_some(far),
        }
    }

    /// Whether R0 is well away from 1 at a value where it has just changed sides.
    fn jumps_at(&self, crossing: f64) -> bool {
        let r0 = self.response.r0(&[self.parameter], &[crossing]);
        r0.is_ok_and(|r0| (r0 - 1.0).abs() > JUMP)
    }

    /// Whether an endemic state attracts just past a threshold, on the side where R0 is below 1.
    /// That is a backward bifurcation.
    fn persists_past(&self, threshold: f64) -> bool {
        let Bounds { lower, upper } = JUST_PAST.map(|factor| factor * threshold);
        [lower, upper]
            .into_iter()
            .find(|value| self.side(*value) == Side::AtMostOne)
            .and_then(|value| self.has_stable_endemic_state(value))
            .unwrap_or(false)
    }

    /// Whether an endemic state attracts at this value. `None` where that cannot be told.
    fn has_stable_endemic_state(&self, value: f64) -> Option<bool> {
        let Response {
            scenario, space, ..
        } = self.response;
        if scenario.system.sealed.is_some() || scenario.system.depends_on_time() {
            return None;
        }

        let mut rates = scenario.rates_at(&[self.parameter], &[value]);
        let start = scenario.initial_state(&mut rates).ok()?;
        if space.is_large() && cost::of_equilibrium(&rates, space) > cost::IN_PASSING {
            return None;
        }
        let free = self.response.disease_free(&rates, &start)?;
        let found = equilibria::search(&rates, space, &start, Some(&free), self.progress).ok()?;

        let attracts = found
            .states
            .into_iter()
            .filter(|state| has_everyone(state, &free))
            .map(|state| Equilibrium::at(&rates, space, state))
            .any(|state| state.kind == Kind::Endemic && state.verdict == Verdict::Stable);
        Some(attracts)
    }
}

/// Whether a state has someone in every compartment in which the disease-free state has.
fn has_everyone(state: &[f64], disease_free: &[f64]) -> bool {
    disease_free
        .iter()
        .zip(state)
        .all(|(free, own)| *free == 0.0 || *own > 0.0)
}

/// Factors that grow from 2% more to a million times.
fn factors() -> impl Iterator<Item = f64> {
    (0..RUNGS).map(|rung| (FIRST_STEP * STEP_GROWTH.powi(rung)).exp())
}

/// Values that lead away from zero.
fn ladder_up(current: f64) -> Vec<f64> {
    if current == 0.0 {
        POWERS_FROM_ZERO.map(|power| 10f64.powi(power)).collect()
    } else {
        factors().map(|factor| current * factor).collect()
    }
}

/// Values that lead to zero, and end there.
fn ladder_down(current: f64) -> Vec<f64> {
    if current == 0.0 {
        return Vec::new();
    }

    let mut ladder: Vec<f64> = factors().map(|factor| current / factor).collect();
    ladder.push(0.0);
    ladder
}

/// The distance on a logarithmic scale, so that half is as far as double.
fn distance(current: f64, value: f64) -> f64 {
    if current == 0.0 {
        0.0
    } else {
        (value / current).ln().abs()
    }
}
