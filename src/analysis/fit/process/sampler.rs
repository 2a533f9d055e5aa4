//! Draws from the posterior, by many walkers that each take a few Metropolis steps.
//!
//! They start from the normal approximation at the summit. Each then proposes a Crank-Nicolson
//! move (Cotter and others, 2013) under a normal fitted to where all have lately been, which needs no
//! tuning however many parameters there are.

use nalgebra::Cholesky;
use rand::{RngExt, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::{
    ascent::{Summit, height},
    setup::{Point, Setup},
};
use crate::{
    analysis::Matrix,
    base::{bounds::Bounds, diagnostic::Result},
};

/// The number of walkers, each of which ends as one draw.
const WALKERS: usize = 192;

/// The steps that each proposes: as many as this much work allows, within these limits. The work is
/// counted in instructions of the tape and steps of the solver, so that it is the same on any machine.
const WORK: f64 = 3e8;
const SWEEPS: Bounds<usize> = Bounds::new(10, 40);

/// How far a move goes from the walker towards an independent draw.
const REACHES: [f64; 3] = [0.35, 0.7, 1.0];

/// The proposals are this much wider than the walkers' own spread.
const WIDENING: f64 = 1.1;

/// The normal is fitted to the places of the last so many sweeps.
const REMEMBERED: usize = 3;

/// A first guess is replaced if it lies this much further below the summit than is usual.
const IMPLAUSIBLE: f64 = 8.0;

/// Points from the posterior.
pub struct Sample {
    /// Each walker's last.
    pub draws: Vec<Point>,
    /// All those of the later sweeps, which give steadier quantiles.
    pub visited: Vec<Point>,
}

#[derive(Clone)]
struct Walker {
    point: Point,
    height: f64,
}

/// A normal distribution of points.
struct Cloud {
    centre: Point,
    /// Cholesky's factor of the covariance.
    root: Matrix,
}

impl Cloud {
    fn new(centre: Point, covariance: Matrix) -> Option<Self> {
        let root = Cholesky::new(covariance)?.l();
        Some(Self { centre, root })
    }

    /// That of some points, with a little of a `fallback` covariance so that it has no flat side.
    fn around(points: &[Point], fallback: &Matrix) -> Option<Self> {
        let count = points.len() as f64;
        let centre = points.iter().sum::<Point>() / count;

        let mut covariance = fallback * (centre.len() as f64 / count);
        for offset in points.iter().map(|point| point - &centre) {
            covariance.ger(WIDENING.powi(2) / count, &offset, &offset, 1.0);
        }
        Self::new(centre, covariance)
    }

    /// A point that keeps `sqrt(1 - reach²)` of the offset of another.
    fn moved(&self, from: &Point, reach: f64, random: &mut ChaCha8Rng) -> Point {
        let standard = Point::from_fn(from.len(), |_, _| random.sample(StandardNormal));
        let kept = (from - &self.centre) * (1.0 - reach * reach).sqrt();
        &self.centre + kept + &self.root * standard * reach
    }

    fn log_density(&self, point: &Point) -> f64 {
        let standard = self
            .root
            .solve_lower_triangular_unchecked(&(point - &self.centre));
        -standard.norm_squared() / 2.0
    }
}

impl Setup<'_> {
    /// Draws around a summit, at which a pass takes so many `steps`. It advances the progress by
    /// `units`.
    pub(super) fn sample(
        &self,
        summit: &Summit,
        steps: usize,
        units: u64,
        random: &mut ChaCha8Rng,
    ) -> Result<Sample> {
        let identity = Matrix::identity(self.size(), self.size());
        let covariance = summit.information.clone().try_inverse().unwrap_or(identity);
        let first = Cloud::new(summit.point.clone(), covariance.clone());
        let mut walkers = self.first_walkers(summit, first.as_ref(), random)?;

        let work = (steps * self.shocked.system.tape.size() * WALKERS) as f64;
        let sweeps = ((WORK / work) as usize).clamp(SWEEPS.lower, SWEEPS.upper);

        let mut visited: Vec<Point> = Vec::new();
        for sweep in 0..sweeps as u64 {
            visited.extend(walkers.iter().map(|walker| walker.point.clone()));
            let lately = &visited[visited.len().saturating_sub(REMEMBERED * WALKERS)..];
            if let Some(cloud) = Cloud::around(lately, &covariance) {
                self.sweep(&mut walkers, &cloud, random)?;
            }

            let done = |sweeps_done: u64| units * sweeps_done / sweeps as u64;
            self.progress.advance(done(sweep + 1) - done(sweep));
        }

        let draws: Vec<Point> = walkers.into_iter().map(|walker| walker.point).collect();
        visited.drain(..sweeps / 2 * WALKERS);
        visited.extend_from_slice(&draws);
        Ok(Sample { draws, visited })
    }

    fn first_walkers(
        &self,
        summit: &Summit,
        cloud: Option<&Cloud>,
        random: &mut ChaCha8Rng,
    ) -> Result<Vec<Walker>> {
        let guess = |_| Some(cloud?.moved(&summit.point, 1.0, random));
        let guesses: Vec<Point> = (0..WALKERS).filter_map(guess).collect();

        let least = summit.height - self.size() as f64 / 2.0 - IMPLAUSIBLE;
        let mut walkers: Vec<Walker> = self.walkers_at(&guesses)?.into_iter().flatten().collect();
        walkers.retain(|walker| walker.height > least);
        walkers.push(Walker {
            point: summit.point.clone(),
            height: summit.height,
        });

        Ok(walkers.iter().cycle().take(WALKERS).cloned().collect())
    }

    /// Offers each walker one move.
    fn sweep(&self, walkers: &mut [Walker], cloud: &Cloud, random: &mut ChaCha8Rng) -> Result<()> {
        let propose = |walker: &Walker| {
            let reach = REACHES.choose(random).copied().unwrap_or(1.0);
            cloud.moved(&walker.point, reach, random)
        };
        let trials: Vec<Point> = walkers.iter().map(propose).collect();

        let weight = |walker: &Walker| walker.height - cloud.log_density(&walker.point);
        for (walker, trial) in walkers.iter_mut().zip(self.walkers_at(&trials)?) {
            let luck = random.random::<f64>().ln();
            if let Some(trial) = trial.filter(|own| luck < weight(own) - weight(walker)) {
                *walker = trial;
            }
        }
        Ok(())
    }

    fn walkers_at(&self, points: &[Point]) -> Result<Vec<Option<Walker>>> {
        self.passes(points, self.data().counts.len(), |point, pass| Walker {
            point: point.clone(),
            height: height(point, &pass),
        })
    }
}
