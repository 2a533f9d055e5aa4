//! Continuation: from an equilibrium to its neighbour at the next value of the parameter.

use std::ops::Range;

use super::point::{Change, Point, SpecialPoint};
use crate::{
    analysis::{Axis, Equilibrium, Kind, Response, Test, equilibria, newton::Newton, sides::sides},
    base::{diagnostic::Result, progress::Progress},
    model::{Compartment, Evaluator},
};

/// Special points are located to this share of the range.
const RESOLUTION: f64 = 1e-9;

/// In one step each compartment changes by a factor in this range. By a rule of thumb, a solution
/// that lies farther off belongs to another branch.
const NEAR: Range<f64> = 0.25..4.0;

/// A step shorter than this many of the finest may change the branch's stability, since it is too
/// short to have jumped to another branch.
const SHORT_STEP: f64 = 1e3;

/// A branch with more points than this in one direction is given up.
const POINT_LIMIT: usize = 20_000;

/// Neighbours this many of the finest steps apart, or fewer, lie next to a branch's end. There an
/// eigenvalue is zero to within rounding, and its sign means nothing.
const NEXT_TO_END: f64 = 100.0;

/// The part of a branch that lies to one side of its seed.
pub struct Trace {
    /// The seed, and then the points that lead away from it.
    pub points: Vec<Point>,
    /// The branch ended before the axis did.
    pub has_ended: bool,
}

/// Finds and follows equilibria along one parameter.
pub struct Tracer<'a> {
    response: &'a Response<'a>,
    parameter: usize,
    /// The shortest step of the parameter that is taken.
    pub finest: f64,
    infected_people: Vec<Compartment>,
    progress: &'a Progress,
}

impl<'a> Tracer<'a> {
    pub fn new(response: &'a Response<'a>, axis: Axis, progress: &'a Progress) -> Self {
        Self {
            response,
            parameter: axis.parameter,
            finest: RESOLUTION * axis.range().width(),
            infected_people: response.scenario.model().infected_people(),
            progress,
        }
    }

    /// The disease-free equilibrium at a value.
    pub fn disease_free(&self, value: f64) -> Option<Point> {
        let mut rates = self.rates_at(value);
        let start = self.response.scenario.initial_state(&mut rates).ok()?;
        let state = self.response.disease_free(&rates, &start)?;
        self.point(value, &rates, state)
    }

    /// The endemic equilibria that a search from many starts finds at a value.
    pub fn search(&self, value: f64, disease_free: Option<&Point>) -> Result<Vec<Point>> {
        let mut rates = self.rates_at(value);
        let Ok(start) = self.response.scenario.initial_state(&mut rates) else {
            return Ok(Vec::new());
        };

        let space = &self.response.space;
        let known = disease_free.map(|point| point.equilibrium.state.as_slice());
        let found = equilibria::search(&rates, space, &start, known, self.progress)?;

        Ok(found
            .states
            .into_iter()
            .filter_map(|state| self.point(value, &rates, state))
            .filter(|point| point.equilibrium.kind == Kind::Endemic)
            .collect())
    }

    /// Whether two points are one equilibrium at one value.
    pub fn is_same(&self, a: &Point, b: &Point) -> bool {
        let space = &self.response.space;
        a.value == b.value && equilibria::is_same(space, &a.equilibrium.state, &b.equilibrium.state)
    }

    /// Follows an endemic branch through the `targets`, until it ends.
    pub fn follow(&self, seed: &Point, mut targets: impl Iterator<Item = f64>) -> Trace {
        let mut points = vec![seed.clone()];
        let has_reached_all = targets.all(|target| self.advance(&mut points, target));
        Trace {
            points,
            has_ended: !has_reached_all,
        }
    }

    /// Extends a branch to `target`, with shorter steps where it bends. Tells whether it goes on.
    fn advance(&self, points: &mut Vec<Point>, target: f64) -> bool {
        let mut step = f64::INFINITY;
        while let Some(last) = points.last().filter(|last| last.value != target) {
            let remaining = target - last.value;
            step = step.min(remaining.abs());
            let value = if step == remaining.abs() {
                target
            } else {
                last.value + step.copysign(remaining)
            };

            match self.continued(last, value) {
                Some(next) if !self.has_jumped(last, &next, step) => {
                    points.push(next);
                    step *= 2.0;
                }
                _ => step /= 2.0,
            }

            let is_stuck = step < self.finest && points[points.len() - 1].value != target;
            if is_stuck || self.progress.check().is_err() || points.len() > POINT_LIMIT {
                return false;
            }
        }
        true
    }

    /// Whether a step has landed past a fold on the twin branch, which has one real eigenvalue
    /// more or fewer to the right of the axis.
    fn has_jumped(&self, last: &Point, next: &Point, step: f64) -> bool {
        let is_short = step < SHORT_STEP * self.finest;
        next.unstable_real() % 2 != last.unstable_real() % 2 && !is_short
    }

    /// Where the number of unstable directions changes between two neighbours on a branch, found
    /// by bisection.
    pub fn crossing(&self, first: &Point, second: &Point) -> Option<SpecialPoint> {
        let before = first.unstable_directions();
        let are_apart = second.value - first.value > NEXT_TO_END * self.finest;
        if !are_apart || second.unstable_directions() == before {
            return None;
        }

        let mut lower = first.clone();
        let mut upper = second.clone();
        while upper.value - lower.value > self.finest {
            let middle = self.continued(&lower, (lower.value + upper.value) / 2.0)?;
            if middle.unstable_directions() == before {
                lower = middle;
            } else {
                upper = middle;
            }
        }

        // Either a real eigenvalue has crossed the axis, or a complex pair has.
        let change = if lower.unstable_complex() == upper.unstable_complex() {
            Change::Transcritical
        } else {
            Change::Hopf
        };
        Some(SpecialPoint {
            change,
            stays_unstable: before > 0 && upper.unstable_directions() > 0,
            point: upper,
        })
    }

    /// The equilibrium at `value` on the branch of `from`.
    fn continued(&self, from: &Point, value: f64) -> Option<Point> {
        if from.equilibrium.kind != Kind::Endemic {
            return self.disease_free(value);
        }

        let mut rates = self.rates_at(value);
        let start = self.response.scenario.initial_state(&mut rates).ok()?;

        // Newton's method starts from the neighbour, and keeps its empty compartments empty.
        let space = &self.response.space;
        let guess = &from.equilibrium.state;
        let mut face = space.active.clone();
        face.retain(|&compartment| guess[compartment] > 0.0);
        let state = Newton::new(&rates, space, &start).solve(&face, guess)?;

        let is_near = face
            .iter()
            .all(|&compartment| NEAR.contains(&(state[compartment] / guess[compartment])));
        // Across the threshold of a condition the rates are others, and so is the branch.
        let keeps_sides = sides(&mut rates, &state) == from.sides;
        (is_near && keeps_sides).then(|| self.point(value, &rates, state))?
    }

    fn rates_at(&self, value: f64) -> Evaluator<'a> {
        let scenario = self.response.scenario;
        scenario.rates_at(&[self.parameter], &[value])
    }

    /// Judges the stability of a state that is at rest under `rates`. One on the threshold of a
    /// condition belongs to no branch.
    fn point(&self, value: f64, rates: &Evaluator<'_>, state: Vec<f64>) -> Option<Point> {
        let infected: f64 = self.infected_people.iter().map(|&at| state[at]).sum();

        let point = Point {
            value,
            // Adding zero takes the sign from an empty sum.
            infected: infected + 0.0,
            sides: sides(&mut rates.clone(), &state),
            equilibrium: Equilibrium::at(rates, &self.response.space, state),
        };
        (point.equilibrium.test != Test::OnThreshold).then_some(point)
    }
}
