//! Profile-likelihood intervals (Venzon and Moolgavkar, 1988; Raue and others, 2009).
//!
//! A parameter's profile is the best log-likelihood l that the other parameters can reach while it
//! is held. Its interval ends where the root of the deviance, `sqrt(2 (l_max - l))`, reaches a
//! limit. That root is nearly linear in the parameter, so the secant rule finds the end quickly.

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::{
    climb::{Climber, best_first, climb},
    problem::Problem,
};
use crate::{
    analysis::Matrix,
    base::{bounds::Bounds, diagnostic::Result},
};

/// The most places that are tried for each end.
const ROUNDS: usize = 12;

/// The rounds of the climb at each place. They are few, since it starts near the top.
const CLIMB_ROUNDS: usize = 25;

/// An end is found when its root is this close to the limit, which is about 2.
const ROOT_TOLERANCE: f64 = 0.01;

/// The first step from a summit is at most this share of the range.
const LONGEST_FIRST_STEP: f64 = 0.1;

/// Until the end has been passed, a step is at most this many times the one before.
const GREATEST_STEP_GROWTH: f64 = 3.0;

/// Once the end has been passed, the next place lies between these shares of the way from inside
/// to outside, so that the bracket always shrinks.
const WITHIN_BRACKET: Bounds = Bounds::new(0.1, 0.95);

/// Where the model fails the root is infinite. The secant takes it as this.
const GREATEST_ROOT: f64 = 1e3;

/// Keeps the secant from dividing by zero on a flat profile.
const LEAST_RISE: f64 = 1e-9;

/// A point whose root is within this multiple of the limit is still plausible. A rule of thumb.
const PLAUSIBLE: f64 = 1.2;

/// The intervals of all parameters, and what was seen on the way.
pub struct Profiles {
    /// In the unit cube.
    pub intervals: Vec<Bounds>,
    /// Every plausible point that was met, the best first.
    pub visited: Vec<Climber>,
}

/// The root of the deviance at the ends of a 95% interval.
///
/// With many counts, that is the root of chi-squared's 3.84. For n counts and f degrees of freedom
/// it is corrected as it would be for normal errors, to `sqrt(n ln(1 + t² / f))` with Student's t.
pub fn limit(problem: &Problem<'_>) -> f64 {
    let counts = problem.data.size();
    let freedom = (counts - problem.size()) as f64;
    let t = StudentsT::new(0.0, 1.0, freedom).map_or(1.96, |t| t.inverse_cdf(0.975));
    (counts as f64 * (t * t / freedom).ln_1p()).sqrt()
}

/// Finds both ends of every interval. `summits` are the plausible local maxima, the best first.
pub fn profiles(
    problem: &Problem<'_>,
    summits: &[Climber],
    covariance: &Matrix,
    limit: f64,
) -> Result<Profiles> {
    let mut ends = Vec::new();
    for coordinate in 0..problem.size() {
        ends.push(End::new(
            coordinate,
            Side::Lower,
            summits,
            covariance,
            limit,
        ));
        ends.push(End::new(
            coordinate,
            Side::Upper,
            summits,
            covariance,
            limit,
        ));
    }

    // In each round, two climbers try the next place of every end that is still open.
    let mut visited = summits.to_vec();
    for _ in 0..ROUNDS {
        let open: Vec<&mut End> = ends.iter_mut().filter(|end| !end.is_found).collect();
        let mut climbers: Vec<Climber> = open.iter().flat_map(|end| end.climbers()).collect();
        climb(problem, &mut climbers, CLIMB_ROUNDS)?;

        for (end, pair) in open.into_iter().zip(climbers.chunks(2)) {
            let best = higher(&pair[0], &pair[1]);
            let root = root_of_deviance(&summits[0], best);
            end.learn(&best.point, root, limit);
            if root < PLAUSIBLE * limit {
                visited.push(best.clone());
            }
        }
    }

    best_first(&mut visited);
    let intervals = ends
        .chunks(2)
        .map(|pair| Bounds::new(pair[0].share(), pair[1].share()))
        .collect();
    Ok(Profiles { intervals, visited })
}

/// How far a climber is below the top, on the scale of standard errors.
fn root_of_deviance(top: &Climber, climber: &Climber) -> f64 {
    let deviance = 2.0 * (top.log_likelihood - climber.log_likelihood);
    deviance.max(0.0).sqrt()
}

/// The second climber if it has come higher, and else the first.
fn higher<'a>(first: &'a Climber, second: &'a Climber) -> &'a Climber {
    if second.log_likelihood > first.log_likelihood {
        second
    } else {
        first
    }
}

/// Which end of an interval is meant.
#[derive(Clone, Copy)]
enum Side {
    Lower,
    Upper,
}

impl Side {
    /// The direction that leads outwards.
    fn sign(self) -> f64 {
        match self {
            Self::Lower => -1.0,
            Self::Upper => 1.0,
        }
    }

    /// The share at which the range itself ends.
    fn bound(self) -> f64 {
        match self {
            Self::Lower => 0.0,
            Self::Upper => 1.0,
        }
    }
}

/// A place on a profile.
#[derive(Clone, Copy)]
struct Sounding {
    /// The share at which the parameter was held.
    share: f64,
    /// The root of the deviance there.
    root: f64,
}

/// The search for one end of one parameter's interval.
struct End {
    coordinate: usize,
    side: Side,
    /// The farthest point that is known to be inside the interval.
    inside: Vec<f64>,
    /// The root of the deviance at that point.
    root_inside: f64,
    /// The nearest place that is known to be outside.
    outside: Option<Sounding>,
    /// How the other coordinates move with this one.
    ridge: Vec<f64>,
    /// The share to try next, or the end itself once it is found.
    next: f64,
    is_found: bool,
}

impl End {
    /// Starts from the outermost summit, and aims for where the normal approximation puts the end.
    fn new(
        coordinate: usize,
        side: Side,
        summits: &[Climber],
        covariance: &Matrix,
        limit: f64,
    ) -> Self {
        let outwards = |summit: &Climber| side.sign() * summit.point[coordinate];
        let outermost = summits
            .iter()
            .max_by(|a, b| outwards(a).total_cmp(&outwards(b)))
            .unwrap_or(&summits[0]);

        let variance = covariance[(coordinate, coordinate)];
        let step = (limit * variance.sqrt()).min(LONGEST_FIRST_STEP);
        let covariances = covariance.column(coordinate);

        Self {
            coordinate,
            side,
            inside: outermost.point.clone(),
            root_inside: root_of_deviance(&summits[0], outermost),
            outside: None,
            ridge: covariances.iter().map(|entry| entry / variance).collect(),
            next: (outermost.point[coordinate] + side.sign() * step).clamp(0.0, 1.0),
            is_found: false,
        }
    }

    /// Two climbers for the next place. One starts along the ridge, and one straight out from the
    /// last point inside.
    fn climbers(&self) -> Vec<Climber> {
        vec![self.climber(1.0), self.climber(0.0)]
    }

    /// A climber held at the next place, whose other coordinates follow the ridge by this much.
    fn climber(&self, following: f64) -> Climber {
        let moved = self.next - self.inside[self.coordinate];
        let mut point: Vec<f64> = self
            .inside
            .iter()
            .zip(&self.ridge)
            .map(|(share, slope)| (share + following * slope * moved).clamp(0.0, 1.0))
            .collect();

        point[self.coordinate] = self.next;
        Climber::holding(point, self.coordinate)
    }

    /// Takes in the best point at the place that was tried, and chooses the next place.
    fn learn(&mut self, point: &[f64], root: f64, limit: f64) {
        let before = self.farthest_inside();
        if root <= limit {
            self.move_out(point, root);
        } else {
            self.outside = Some(Sounding {
                share: self.next,
                root: root.min(GREATEST_ROOT),
            });
        }

        let near = self.farthest_inside();
        self.is_found = (root - limit).abs() < ROOT_TOLERANCE || near.share == self.side.bound();
        if self.is_found {
            return;
        }

        self.next = match self.outside {
            Some(far) => interpolate(near, far, limit),
            None => extrapolate(before, near, limit),
        };
    }

    /// Makes a point the farthest one inside. The way there shows how the ridge runs.
    fn move_out(&mut self, point: &[f64], root: f64) {
        let before = self.inside[self.coordinate];
        if self.next != before {
            let pairs = point.iter().zip(&self.inside);
            self.ridge = pairs
                .map(|(new, old)| (new - old) / (self.next - before))
                .collect();
        }

        self.inside = point.to_vec();
        self.root_inside = root;
    }

    fn farthest_inside(&self) -> Sounding {
        Sounding {
            share: self.inside[self.coordinate],
            root: self.root_inside,
        }
    }

    /// Where the interval ends. An end that was neither found nor passed is left open, which errs
    /// on the wide side.
    fn share(&self) -> f64 {
        if self.is_found || self.outside.is_some() {
            self.next
        } else {
            self.side.bound()
        }
    }
}

/// The secant rule between a place inside and a place outside.
fn interpolate(near: Sounding, far: Sounding, limit: f64) -> f64 {
    let part = (limit - near.root) / (far.root - near.root);
    let part = part.clamp(WITHIN_BRACKET.lower, WITHIN_BRACKET.upper);
    near.share + (far.share - near.share) * part
}

/// The secant rule beyond the last two places inside.
fn extrapolate(before: Sounding, near: Sounding, limit: f64) -> f64 {
    let rise = (near.root - before.root).max(LEAST_RISE);
    let growth = ((limit - near.root) / rise).min(GREATEST_STEP_GROWTH);
    (near.share + (near.share - before.share) * growth).clamp(0.0, 1.0)
}
