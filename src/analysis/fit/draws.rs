//! Parameter values drawn together in proportion to their likelihood, by differential evolution
//! (ter Braak, 2006).
//!
//! Many walkers share the unit cube. Each proposes to move along the difference between two others,
//! and Metropolis's rule accepts or refuses the move. One half moves while the other rests, so that
//! a half's runs make one batch.

use std::ops::Range;

use nalgebra::DVector;
use rand::{RngExt, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::{climb::Climber, problem::Problem};
use crate::{analysis::Matrix, base::diagnostic::Result};

/// The number of walkers, each of which ends as one draw.
const WALKERS: usize = 192;

/// The moves that each walker proposes.
const SWEEPS: usize = 20;

/// With d parameters, a move is about `REACH / sqrt(d)` times the difference between two walkers.
/// This is ter Braak's `2.38 / sqrt(2 d)`.
const REACH: f64 = 1.7;

/// Each move's reach is multiplied by a random factor in this range.
const REACH_FACTORS: Range<f64> = 0.1..1.2;

/// Each move also has this much of the normal approximation's scatter, so that walkers can get
/// anywhere.
const JITTER: f64 = 0.02;

/// A first guess is implausible if its log-likelihood is below the best by this, and by one more
/// for each parameter. A rule of thumb.
const IMPLAUSIBLE: f64 = 4.0;

/// A point of the unit cube on its way to being a draw.
struct Walker {
    point: Vec<f64>,
    log_likelihood: f64,
}

/// Points of the unit cube. `visited` are plausible points, the best first.
pub fn draws(
    problem: &Problem<'_>,
    visited: &[Climber],
    covariance: &Matrix,
    random: &mut ChaCha8Rng,
) -> Result<Vec<Vec<f64>>> {
    let mut sampler = Sampler {
        problem,
        root: square_root(covariance),
        random,
    };

    let mut walkers = sampler.first_walkers(visited)?;
    for _ in 0..2 * SWEEPS {
        let (moving, resting) = walkers.split_at_mut(WALKERS / 2);
        sampler.step(moving, resting)?;
        walkers.rotate_left(WALKERS / 2);
    }

    Ok(walkers.into_iter().map(|walker| walker.point).collect())
}

/// Cholesky's factor of a covariance, or else the standard deviations alone.
fn square_root(covariance: &Matrix) -> Matrix {
    match covariance.clone().cholesky() {
        Some(factors) => factors.l(),
        None => Matrix::from_diagonal(&covariance.diagonal().map(f64::sqrt)),
    }
}

/// Places and moves the walkers.
struct Sampler<'a> {
    problem: &'a Problem<'a>,
    /// The square root of the normal approximation's covariance.
    root: Matrix,
    random: &'a mut ChaCha8Rng,
}

impl Sampler<'_> {
    /// The walkers begin on the normal approximation. Where that fails, as on a bent ridge, they
    /// begin on the profiles.
    fn first_walkers(&mut self, visited: &[Climber]) -> Result<Vec<Walker>> {
        let best = &visited[0];
        let guesses: Vec<Vec<f64>> = (0..WALKERS).map(|_| self.guess(&best.point)).collect();
        let heights = self.problem.log_likelihoods(&guesses)?;

        let least = best.log_likelihood - self.problem.size() as f64 - IMPLAUSIBLE;
        let mut walkers = Vec::new();
        for (point, log_likelihood) in guesses.into_iter().zip(heights) {
            let substitute = visited.choose(self.random).unwrap_or(best);
            walkers.push(if log_likelihood > least {
                Walker {
                    point,
                    log_likelihood,
                }
            } else {
                Walker {
                    point: substitute.point.clone(),
                    log_likelihood: substitute.log_likelihood,
                }
            });
        }
        Ok(walkers)
    }

    /// A point of the normal approximation around `centre`, kept within the cube.
    fn guess(&mut self, centre: &[f64]) -> Vec<f64> {
        let scatter = self.scatter();
        centre
            .iter()
            .zip(&scatter)
            .map(|(share, offset)| (share + offset).clamp(0.0, 1.0))
            .collect()
    }

    /// Offers each of the moving walkers one move.
    fn step(&mut self, moving: &mut [Walker], resting: &[Walker]) -> Result<()> {
        // A move out of the cube is refused without a run.
        let mut movers = Vec::new();
        let mut trials = Vec::new();
        for walker in moving {
            let trial = self.propose(&walker.point, resting);
            if trial.iter().all(|share| (0.0..=1.0).contains(share)) {
                movers.push(walker);
                trials.push(trial);
            }
        }

        // The chance that a move is accepted is the ratio of the likelihoods.
        let heights = self.problem.log_likelihoods(&trials)?;
        for ((walker, trial), height) in movers.into_iter().zip(trials).zip(heights) {
            if self.random.random::<f64>().ln() < height - walker.log_likelihood {
                walker.point = trial;
                walker.log_likelihood = height;
            }
        }
        Ok(())
    }

    /// A move from a point, along the difference between two of the resting walkers.
    fn propose(&mut self, point: &[f64], resting: &[Walker]) -> Vec<f64> {
        let a = &resting[self.random.random_range(0..resting.len())].point;
        let b = &resting[self.random.random_range(0..resting.len())].point;

        let size = self.problem.size();
        let reach = REACH / (size as f64).sqrt() * self.random.random_range(REACH_FACTORS);
        let scatter = self.scatter();

        (0..size)
            .map(|at| point[at] + reach * (a[at] - b[at]) + JITTER * scatter[at])
            .collect()
    }

    /// A normal vector with a mean of zero and the approximation's covariance.
    fn scatter(&mut self) -> DVector<f64> {
        let size = self.problem.size();
        let standard = DVector::<f64>::from_fn(size, |_, _| self.random.sample(StandardNormal));
        &self.root * standard
    }
}
