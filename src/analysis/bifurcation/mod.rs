//! Equilibria followed along one parameter: their branches, and the points where these change.
//!
//! The disease-free branch is settled at every value of the axis. Endemic equilibria are searched
//! for at a few values, and continuation finds the rest of each branch.

mod point;
mod tracer;

pub use point::{Change, Point, SpecialPoint};
use tracer::Tracer;

use super::{Axis, Response, Verdict, size::WHOLE_MATRIX_LIMIT};
use crate::{
    base::{diagnostic::Result, progress::Progress, text::msg},
    scenario::Scenario,
};

/// All equilibria are searched for at this many evenly spaced values.
const SEARCHES: u64 = 7;

/// The most compartments of a model with delays, each of which may need twenty values of its past.
const LIMIT_WITH_DELAYS: usize = 60;

/// The most changes of the disease-free state's stability that get searches of their own.
const MOST_TURNS: usize = 4;

/// Special points of one kind within this many of the finest steps are one point, which was met
/// on each of the branches that pass through it.
const SAME_POINT: f64 = 1e4;

/// A compartment that has shrunk to this share of its size elsewhere on the branch is vanishing.
/// A rule of thumb.
const VANISHING: f64 = 1e-4;

/// An eigenvalue that has shrunk to this share of its size elsewhere on the branch is near zero.
/// A rule of thumb.
const NEAR_ZERO: f64 = 0.05;

/// A bifurcation diagram.
#[derive(Clone, Debug)]
pub struct Bifurcation {
    pub axis: Axis,
    /// The parameter's value in the scenario.
    pub current: f64,
    /// Each in the order of the parameter.
    pub branches: Vec<Vec<Point>>,
    /// In the order of the parameter.
    pub special_points: Vec<SpecialPoint>,
}

impl Bifurcation {
    /// Follows every equilibrium that can be found along the axis.
    pub fn new(response: &Response<'_>, axis: Axis, progress: &Progress) -> Result<Self> {
        let scenario = response.scenario;
        if scenario.system.depends_on_time() {
            let reason = msg!("equilibria.time_dependent");
            return Err(scenario.refusal(reason, msg!("hint.freeze_time")));
        }

        // Every point needs all its eigenvalues, and a diagram has hundreds of points.
        let size = scenario.model().size();
        let limit = match scenario.system.has_delayed_compartments() {
            true => LIMIT_WITH_DELAYS,
            false => WHOLE_MATRIX_LIMIT,
        };
        if size > limit {
            let reason = msg!("error.large_branches", count = size, limit = limit);
            return Err(scenario.refusal(reason, msg!("hint.large_branches")));
        }

        progress.expect(SEARCHES);
        let tracer = Tracer::new(response, axis, progress);
        let values = axis.values();

        // A model that imports infection has no disease-free branch.
        let free: Vec<Option<Point>> = match scenario.system.sealed {
            None => values.iter().map(|&at| tracer.disease_free(at)).collect(),
            Some(_) => vec![None; values.len()],
        };
        let mut found = Self {
            axis,
            current: scenario.system.evaluator().parameter(axis.parameter),
            branches: unbroken_runs(&free),
            special_points: Vec::new(),
        };

        // Each endemic equilibrium that lies on no branch yet is the seed of a new one.
        for at in places_to_search(axis, &free) {
            progress.advance(1);
            for seed in tracer.search(values[at], free[at].as_ref())? {
                check_judged(scenario, axis, [&seed])?;
                if !found.points().any(|point| tracer.is_same(point, &seed)) {
                    found.add_branch(&tracer, &seed, &values[..at], &values[at + 1..]);
                }
            }
        }

        check_judged(scenario, axis, found.points())?;
        found.add_crossings(&tracer);
        found.order_special_points(SAME_POINT * tracer.finest);

        if found.branches.is_empty() {
            return Err(scenario.refusal(msg!("error.no_branches"), msg!("hint.vary")));
        }
        progress.check()?;
        Ok(found)
    }

    /// The points of all branches.
    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.branches.iter().flatten()
    }

    /// Follows a seed through the values below and above its own, and notes folds at the ends.
    fn add_branch(&mut self, tracer: &Tracer<'_>, seed: &Point, below: &[f64], above: &[f64]) {
        let down = tracer.follow(seed, below.iter().rev().copied());
        let up = tracer.follow(seed, above.iter().copied());

        // Both halves begin with the seed.
        let mut branch = down.points;
        branch.reverse();
        branch.extend(up.points.into_iter().skip(1));

        if down.has_ended {
            self.note_fold(&branch, &branch[0]);
        }
        if up.has_ended {
            self.note_fold(&branch, &branch[branch.len() - 1]);
        }
        self.branches.push(branch);
    }

    /// A branch that ends with nothing vanishing and an eigenvalue near zero has met its twin.
    fn note_fold(&mut self, branch: &[Point], end: &Point) {
        let keeps_everyone = branch.iter().all(|point| {
            let mut sizes = end.equilibrium.state.iter().zip(&point.equilibrium.state);
            sizes.all(|(at_end, elsewhere)| *at_end >= VANISHING * elsewhere)
        });
        let has_slowed = branch
            .iter()
            .any(|point| end.slowest_rate() < NEAR_ZERO * point.slowest_rate());

        if keeps_everyone && has_slowed {
            self.special_points.push(SpecialPoint {
                change: Change::Fold,
                point: end.clone(),
                stays_unstable: false,
            });
        }
    }

    /// Locates each change of stability, and inserts it in its branch.
    fn add_crossings(&mut self, tracer: &Tracer<'_>) {
        for branch in &mut self.branches {
            // Backwards, so that an insertion moves no point that is still to be looked at.
            for at in (1..branch.len()).rev() {
                if let Some(special) = tracer.crossing(&branch[at - 1], &branch[at]) {
                    branch.insert(at, special.point.clone());
                    self.special_points.push(special);
                }
            }
        }
    }

    /// Sorts the special points, and keeps one of those that are alike and closer than `distance`.
    fn order_special_points(&mut self, distance: f64) {
        let points = &mut self.special_points;
        points.sort_by(|a, b| a.point.value.total_cmp(&b.point.value));
        points.dedup_by(|a, b| {
            a.change == b.change && (a.point.value - b.point.value).abs() < distance
        });
    }
}

/// Refuses a diagram in which a change of stability could go unseen.
fn check_judged<'p>(
    scenario: &Scenario,
    axis: Axis,
    points: impl IntoIterator<Item = &'p Point>,
) -> Result<()> {
    let Some(point) = points.into_iter().find(|point| point.is_unjudged()) else {
        return Ok(());
    };

    let refusal = scenario.refusal(msg!("error.unjudged_branches"), msg!("hint.large_branches"));
    Err(scenario.blame(&[axis.parameter], &[point.value], refusal))
}

/// The stretches between the gaps.
fn unbroken_runs(points: &[Option<Point>]) -> Vec<Vec<Point>> {
    points
        .split(Option::is_none)
        .filter(|run| !run.is_empty())
        .map(|run| run.iter().flatten().cloned().collect())
        .collect()
}

/// The places on the axis at which to search, given the disease-free equilibrium at each.
fn places_to_search(axis: Axis, free: &[Option<Point>]) -> Vec<usize> {
    let mut places: Vec<usize> = (0..SEARCHES)
        .map(|search| (search * (axis.count - 1) / (SEARCHES - 1)) as usize)
        .collect();

    // Branches are born where the disease-free state changes stability, so both sides of that are
    // searched too.
    let is_stable = |at: usize| Some(free[at].as_ref()?.equilibrium.verdict == Verdict::Stable);
    let turns = (1..free.len()).filter(|&at| is_stable(at - 1) != is_stable(at));
    for turn in turns.take(MOST_TURNS) {
        places.extend([turn - 1, turn]);
    }
    places
}
