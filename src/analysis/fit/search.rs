//! The search for the highest of the likelihood's hills.

use super::{
    climb::{Climber, best_first, climb},
    problem::Problem,
    profile::{self, Profiles},
};
use crate::{
    analysis::{Design, Matrix},
    base::{bounds::Bounds, diagnostic::Result},
    scenario::ParameterRange,
};

/// Points that are tried for each start. The best of them are climbed from.
const SCREENED_PER_START: u64 = 32;

/// The very best points often share one hill. So half the starts come from further down the list,
/// this many places apart.
const RANK_STRIDE: usize = 6;

/// The rounds that every start climbs.
const FIRST_ROUNDS: usize = 30;

/// The further rounds that the best third of the starts climb.
const FURTHER_ROUNDS: usize = 150;

/// The unit cube's own precision: a uniform share has the variance 1/12.
const CUBE_PRECISION: f64 = 12.0;

/// A profile has found higher ground if it beats the best summit by this much log-likelihood.
const HIGHER_GROUND: f64 = 0.02;

/// The most times that the profiles are drawn, if they keep finding higher ground.
const MOST_ATTEMPTS: usize = 4;

/// A start within this much log-likelihood of the best has reached the same fit. A rule of thumb.
const SAME_FIT: f64 = 0.1;

/// How many starts agree on the best fit.
#[derive(Clone, Copy, Debug)]
pub struct Starts {
    pub all: usize,
    pub at_best: usize,
}

impl Starts {
    /// Whether only one of several starts reached the best fit, so that a better one may exist.
    pub fn is_lone(self) -> bool {
        self.at_best == 1 && self.all > 1
    }
}

/// Climbs from the scenario's own values and from the best of a Latin hypercube. The best summit
/// comes first.
pub fn summits(problem: &Problem<'_>, starts: usize, seed: u64) -> Result<Vec<Climber>> {
    let screened = screen(problem, SCREENED_PER_START * starts as u64, seed)?;

    let half = starts / 2;
    let mut climbers = vec![Climber::new(problem.own_point())];
    for start in 0..starts - 1 {
        let rank = if start < half {
            start
        } else {
            half + RANK_STRIDE * (start - half)
        };
        climbers.push(Climber::new(screened[rank].clone()));
    }

    climb(problem, &mut climbers, FIRST_ROUNDS)?;
    best_first(&mut climbers);
    climb(problem, &mut climbers[..starts.div_ceil(3)], FURTHER_ROUNDS)?;
    best_first(&mut climbers);

    // If no start can be run, this says why.
    problem.means(&climbers[0].point)?;
    Ok(climbers)
}

/// The points of a Latin hypercube, the likeliest first.
fn screen(problem: &Problem<'_>, count: u64, seed: u64) -> Result<Vec<Vec<f64>>> {
    let cube: Vec<ParameterRange> = (0..problem.size())
        .map(|coordinate| ParameterRange {
            parameter: coordinate,
            range: Bounds::new(0.0, 1.0),
        })
        .collect();
    let points = Design::latin_hypercube(&cube, count, seed).points();
    let heights = problem.log_likelihoods(&points)?;

    let mut ranked: Vec<_> = heights.into_iter().zip(points).collect();
    ranked.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    Ok(ranked.into_iter().map(|(_, point)| point).collect())
}

/// The best summit and its surroundings.
pub struct Search {
    /// The best first.
    summits: Vec<Climber>,
    /// That of the normal approximation at the best summit.
    pub covariance: Matrix,
    pub profiles: Profiles,
}

impl Search {
    /// Draws the profiles around the best summit. If they find higher ground, it climbs that and
    /// draws them again.
    pub fn around(problem: &Problem<'_>, mut summits: Vec<Climber>) -> Result<Self> {
        let limit = profile::limit(problem);

        let mut attempts = 0;
        loop {
            let covariance = covariance_at(&summits[0]);
            let plausible = plausible(&summits, limit);
            let profiles = profile::profiles(problem, plausible, &covariance, limit)?;

            attempts += 1;
            if is_highest(&summits[0], &profiles) || attempts == MOST_ATTEMPTS {
                return Ok(Self {
                    summits,
                    covariance,
                    profiles,
                });
            }

            summits.insert(0, Climber::new(profiles.visited[0].point.clone()));
            climb(problem, &mut summits[..1], FURTHER_ROUNDS)?;
        }
    }

    /// The summit that gives the estimates.
    pub fn best(&self) -> &Climber {
        &self.summits[0]
    }

    /// Whether the best climber came to rest, and the profiles found nothing higher.
    pub fn has_converged(&self) -> bool {
        self.best().has_arrived && is_highest(self.best(), &self.profiles)
    }

    /// How many of `all` the starts reached the best fit.
    pub fn starts(&self, all: usize) -> Starts {
        let top = self.best().log_likelihood;
        let reached = self
            .summits
            .iter()
            .filter(|summit| top - summit.log_likelihood < SAME_FIT)
            .count();

        // Summits that a profile found are in the list too, and are no starts.
        Starts {
            all,
            at_best: reached.min(all),
        }
    }
}

/// The inverse of the information. The cube's own precision stands in where the data have none.
fn covariance_at(summit: &Climber) -> Matrix {
    let size = summit.point.len();
    let identity = Matrix::identity(size, size);
    let precision = &summit.information + &identity * CUBE_PRECISION;
    precision.try_inverse().unwrap_or(identity)
}

/// The leading summits that lie within the intervals' `limit` of the best one.
fn plausible(summits: &[Climber], limit: f64) -> &[Climber] {
    let top = summits[0].log_likelihood;
    let count = summits
        .iter()
        .take_while(|summit| 2.0 * (top - summit.log_likelihood) < limit * limit)
        .count();
    &summits[..count]
}

/// Whether the profiles met nothing that is notably higher than this summit.
fn is_highest(summit: &Climber, profiles: &Profiles) -> bool {
    profiles.visited[0].log_likelihood < summit.log_likelihood + HIGHER_GROUND
}
