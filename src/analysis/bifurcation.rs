//! Equilibria followed along one parameter: their branches, and the points where these change.

use serde::Serialize;

use super::{Axis, Equilibrium, Kind, Response, Verdict, equilibria, newton::Newton};
use crate::base::{diagnostic::Result, progress::Progress, text::msg};

/// All equilibria are searched for at this many values; continuation finds the rest of each branch.
const SEARCHES: u64 = 7;
/// Special points are located to this share of the range.
const RESOLUTION: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct Point {
    pub value: f64,
    pub equilibrium: Equilibrium,
}

impl Point {
    /// The eigenvalues to the right of the axis: the real ones, and the rest.
    fn growing(&self) -> [usize; 2] {
        [true, false].map(|is_real| {
            self.equilibrium
                .eigenvalues
                .iter()
                .filter(|value| value.re > 0.0 && (value.im == 0.0) == is_real)
                .count()
        })
    }

    fn unstable_directions(&self) -> usize {
        self.growing().iter().sum()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Change {
    /// Two branches cross and exchange their stability, as at R0 = 1.
    Transcritical,
    /// Two branches meet and vanish.
    Fold,
    /// Oscillations set in.
    Hopf,
}

#[derive(Clone, Debug)]
pub struct Bifurcation {
    pub axis: Axis,
    /// Each in the order of the parameter.
    pub branches: Vec<Vec<Point>>,
    pub changes: Vec<(Change, Point)>,
}

struct Tracer<'a> {
    response: &'a Response<'a>,
    axis: Axis,
    progress: &'a Progress,
}

impl Tracer<'_> {
    fn finest(&self) -> f64 {
        RESOLUTION * (self.axis.range[1] - self.axis.range[0])
    }

    /// The equilibrium at `value` that continues `from`, or else the disease-free one.
    fn point(&self, value: f64, from: Option<&Point>) -> Option<Point> {
        let (scenario, space) = (self.response.scenario, &self.response.space);
        let mut rates = scenario.rates_at(&[self.axis.parameter], &[value]);
        let start = scenario.initial_state(&mut rates).ok()?;
        let state = match from
            .map(|from| &from.equilibrium)
            .filter(|from| from.kind == Kind::Endemic)
        {
            None => self.response.disease_free(&rates, &start)?,
            Some(Equilibrium { state, .. }) => {
                let face: Vec<usize> = space
                    .active
                    .iter()
                    .copied()
                    .filter(|at| state[*at] > 0.0)
                    .collect();
                let is_near = |found: &Vec<f64>| {
                    face.iter()
                        .all(|at| (0.25..4.0).contains(&(found[*at] / state[*at])))
                };
                Newton::new(&rates, space, &start)
                    .solve(&face, state)
                    .filter(is_near)?
            }
        };
        Some(Point {
            value,
            equilibrium: Equilibrium::at(&rates, space, state),
        })
    }

    /// Follows an endemic branch through the `targets`, with shorter steps where it bends, until it ends.
    fn follow(&self, seed: &Point, targets: impl Iterator<Item = f64>) -> (Vec<Point>, bool) {
        let (mut points, mut step) = (vec![seed.clone()], f64::INFINITY);
        for target in targets {
            while let Some(last) = points.last().filter(|last| last.value != target) {
                step = step.min((target - last.value).abs());
                let value = if step == (target - last.value).abs() {
                    target
                } else {
                    last.value + step.copysign(target - last.value)
                };
                // Past a fold lies the twin branch, with one real eigenvalue more or fewer to the right.
                let is_same = |next: &Point| {
                    next.growing()[0] % 2 == last.growing()[0] % 2 || step < 1e3 * self.finest()
                };
                match self.point(value, Some(last)).filter(is_same) {
                    Some(next) => (points.push(next), step *= 2.0).0,
                    None => step /= 2.0,
                }
                if step < self.finest() && points[points.len() - 1].value != target
                    || self.progress.check().is_err()
                    || points.len() > 20_000
                {
                    return (points, true);
                }
            }
            step = f64::INFINITY;
        }
        (points, false)
    }

    /// Where the number of unstable directions changes between two neighbours on a branch.
    fn crossing(&self, pair: &[Point]) -> Option<(Change, Point)> {
        let (mut ends, before) = (
            [pair[0].clone(), pair[1].clone()],
            pair[0].unstable_directions(),
        );
        if before == ends[1].unstable_directions() {
            return None;
        }
        while ends[1].value - ends[0].value > self.finest() {
            let middle = self.point((ends[0].value + ends[1].value) / 2.0, Some(&ends[0]))?;
            let side = usize::from(middle.unstable_directions() != before);
            ends[side] = middle;
        }
        let change = if ends[0].growing()[1] == ends[1].growing()[1] {
            Change::Transcritical
        } else {
            Change::Hopf
        };
        Some((change, ends[1].clone()))
    }

    /// A branch that ends with nothing vanishing and an eigenvalue near zero has met its twin.
    fn is_fold(branch: &[Point], end: &Point) -> bool {
        let slowest = |point: &Point| {
            point
                .equilibrium
                .eigenvalues
                .iter()
                .map(|value| value.re.hypot(value.im))
                .fold(f64::INFINITY, f64::min)
        };
        let keeps = |at: usize| {
            branch
                .iter()
                .all(|point| end.equilibrium.state[at] >= 1e-4 * point.equilibrium.state[at])
        };
        (0..end.equilibrium.state.len()).all(keeps)
            && branch
                .iter()
                .any(|point| slowest(end) < 0.05 * slowest(point))
    }
}

impl Bifurcation {
    pub fn new(response: &Response<'_>, axis: Axis, progress: &Progress) -> Result<Self> {
        let (scenario, tracer, values) = (
            response.scenario,
            Tracer {
                response,
                axis,
                progress,
            },
            axis.values(),
        );
        if scenario.system.depends_on_time() {
            return Err(
                scenario.refusal(msg!("equilibria.time_dependent"), msg!("hint.freeze_time"))
            );
        }
        progress.expect(SEARCHES);
        let free: Vec<Option<Point>> = values
            .iter()
            .map(|value| {
                tracer
                    .point(*value, None)
                    .filter(|_| scenario.system.sealed.is_none())
            })
            .collect();
        let branches = free
            .split(Option::is_none)
            .filter(|run| !run.is_empty())
            .map(|run| run.iter().flatten().cloned().collect());
        let mut found = Self {
            axis,
            branches: branches.collect(),
            changes: Vec::new(),
        };
        // Branches are born where the disease-free state changes stability, so both sides of that are searched too.
        let verdict = |at: usize| {
            free[at]
                .as_ref()
                .map(|point| point.equilibrium.verdict == Verdict::Stable)
        };
        let turns = (1..values.len())
            .filter(|at| verdict(at - 1) != verdict(*at))
            .flat_map(|at| [at - 1, at])
            .take(8);
        for at in (0..SEARCHES)
            .map(|search| (search * (axis.count - 1) / (SEARCHES - 1)) as usize)
            .chain(turns)
        {
            progress.advance(1);
            let mut rates = scenario.rates_at(&[axis.parameter], &[values[at]]);
            let Ok(start) = scenario.initial_state(&mut rates) else {
                continue;
            };
            let known = free[at]
                .as_ref()
                .map(|point| point.equilibrium.state.as_slice());
            for state in
                equilibria::search(&rates, &response.space, &start, known, progress)?.states
            {
                let seed = Point {
                    value: values[at],
                    equilibrium: Equilibrium::at(&rates, &response.space, state),
                };
                let is_known = |point: &Point| {
                    point.value == seed.value
                        && equilibria::is_same(
                            &response.space,
                            &point.equilibrium.state,
                            &seed.equilibrium.state,
                        )
                };
                if seed.equilibrium.kind == Kind::Endemic
                    && !found.branches.iter().flatten().any(is_known)
                {
                    found.add(&tracer, &seed, &values[..at], &values[at + 1..]);
                }
            }
        }
        for branch in &mut found.branches {
            for at in (1..branch.len()).rev() {
                // Next to a branch's end an eigenvalue is zero to within rounding.
                let is_apart = branch[at].value - branch[at - 1].value > 100.0 * tracer.finest();
                if let Some((change, point)) =
                    tracer.crossing(&branch[at - 1..=at]).filter(|_| is_apart)
                {
                    branch.insert(at, point.clone());
                    found.changes.push((change, point));
                }
            }
        }
        found
            .changes
            .sort_by(|a, b| a.1.value.total_cmp(&b.1.value));
        found
            .changes
            .dedup_by(|a, b| a.0 == b.0 && (a.1.value - b.1.value).abs() < 1e4 * tracer.finest());
        if found.branches.is_empty() {
            return Err(scenario.refusal(msg!("error.no_branches"), msg!("hint.vary")));
        }
        progress.check().map(|()| found)
    }

    fn add(&mut self, tracer: &Tracer<'_>, seed: &Point, below: &[f64], above: &[f64]) {
        let ((mut branch, ends_below), (upper, ends_above)) = (
            tracer.follow(seed, below.iter().rev().copied()),
            tracer.follow(seed, above.iter().copied()),
        );
        branch.reverse();
        branch.extend(upper.into_iter().skip(1));
        let ends = [
            branch.first().filter(|_| ends_below),
            branch.last().filter(|_| ends_above),
        ];
        self.changes.extend(
            ends.into_iter()
                .flatten()
                .filter(|end| Tracer::is_fold(&branch, end))
                .map(|end| (Change::Fold, end.clone())),
        );
        self.branches.push(branch);
    }
}
