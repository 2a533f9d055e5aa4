//! Parameter values drawn together in proportion to their likelihood, by differential evolution (ter Braak, 2006).

use nalgebra::DVector;
use rand::{RngExt, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::{climb::Climber, likelihood::Problem};
use crate::{analysis::Matrix, base::diagnostic::Result};

const WALKERS: usize = 192;
const SWEEPS: usize = 20;

fn is_inside(point: &[f64]) -> bool {
    point.iter().all(|share| (0.0..=1.0).contains(share))
}

/// `visited` are plausible points, the best first.
pub fn draws(
    problem: &Problem<'_>,
    visited: &[Climber],
    covariance: &Matrix,
    random: &mut ChaCha8Rng,
) -> Result<Vec<Vec<f64>>> {
    let (best, size) = (&visited[0], problem.parameters.len());
    let root = covariance.clone().cholesky().map_or_else(
        || Matrix::from_diagonal(&covariance.diagonal().map(f64::sqrt)),
        |factors| factors.l(),
    );
    let shake = |random: &mut ChaCha8Rng| {
        &root * DVector::<f64>::from_fn(size, |_, _| random.sample(StandardNormal))
    };
    // The walkers begin on the normal approximation. Where that fails, as on a bent ridge, they begin on the profiles.
    let guesses: Vec<Vec<f64>> = (0..WALKERS)
        .map(|_| {
            best.point
                .iter()
                .zip(&shake(random))
                .map(|(share, by)| (share + by).clamp(0.0, 1.0))
                .collect()
        })
        .collect();
    let least = best.log_likelihood - size as f64 - 4.0;
    let mut settle = |(point, height): (Vec<f64>, f64)| {
        let other = visited.choose(random).unwrap_or(best);
        if height > least {
            (point, height)
        } else {
            (other.point.clone(), other.log_likelihood)
        }
    };
    let heights = problem.log_likelihoods(&guesses)?;
    let mut walkers: Vec<(Vec<f64>, f64)> =
        guesses.into_iter().zip(heights).map(&mut settle).collect();
    for _ in 0..2 * SWEEPS {
        let (moving, resting) = walkers.split_at_mut(WALKERS / 2);
        let mut propose = |point: &[f64]| -> Vec<f64> {
            let [a, b] = [(); 2].map(|()| &resting[random.random_range(0..resting.len())].0);
            let (reach, noise) = (
                1.7 / (size as f64).sqrt() * random.random_range(0.1..1.2),
                shake(random),
            );
            (0..size)
                .map(|at| point[at] + reach * (a[at] - b[at]) + 0.02 * noise[at])
                .collect()
        };
        let (movers, trials): (Vec<usize>, Vec<Vec<f64>>) = moving
            .iter()
            .map(|(point, _)| propose(point))
            .enumerate()
            .filter(|(_, trial)| is_inside(trial))
            .unzip();
        let heights = problem.log_likelihoods(&trials)?;
        for ((mover, trial), height) in movers.into_iter().zip(trials).zip(heights) {
            if random.random::<f64>().ln() < height - moving[mover].1 {
                moving[mover] = (trial, height);
            }
        }
        walkers.rotate_left(WALKERS / 2);
    }
    Ok(walkers.into_iter().map(|(point, _)| point).collect())
}
