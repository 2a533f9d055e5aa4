//! Fisher scoring with Marquardt's damping.
//!
//! With s the slopes of a period's log-mean along the coordinates, y its count, m its mean and k
//! the dispersion:
//!
//! ```text
//! gradient    = Σ k (y - m) / (k + m) s
//! information = Σ k m / (k + m) s sᵀ
//! ```
//!
//! A step solves `information · step = gradient`. Many climbers step together, so that their runs
//! fill the lanes.

use nalgebra::DVector;
use rayon::prelude::*;

use super::{
    likelihood::{Observations, Pair},
    problem::Problem,
};
use crate::{analysis::Matrix, base::diagnostic::Result};

/// The slopes are finite differences over this share of a range.
const DIFFERENCE: f64 = 1e-4;

/// No step moves a coordinate by more than this share of its range.
const LONGEST_STEP: f64 = 0.2;

/// A climber stops once its next step promises less log-likelihood than this.
const LEAST_GAIN: f64 = 2e-4;

/// The damping at the start, and the least after a step that failed.
const FIRST_DAMPING: f64 = 0.01;

/// A step that failed multiplies the damping by this, so that the next is shorter.
const DAMPING_RISE: f64 = 8.0;

/// A step that gained divides the damping by this.
const DAMPING_FALL: f64 = 4.0;

/// Added to the information's diagonal, so that it can be factored however small the damping is.
const RIDGE: f64 = 1e-6;

/// Where the mean is far too low the information vanishes, and the step would have no bound. So a
/// period's weight is kept high enough that it asks its log-mean to rise by at most this.
const GREATEST_PULL: f64 = 5.0;

/// One search for a maximum of the likelihood, in the unit cube.
#[derive(Clone, Debug)]
pub struct Climber {
    /// The best point so far.
    pub point: Vec<f64>,
    pub log_likelihood: f64,
    /// The Fisher information at the point.
    pub information: Matrix,
    /// No further step is worth taking.
    pub has_arrived: bool,
    /// A coordinate that stays where it starts.
    held: Option<usize>,
    gradient: DVector<f64>,
    damping: f64,
    /// The point to try next.
    trial: Vec<f64>,
}

impl Climber {
    /// Starts at a point, and may move every coordinate.
    pub fn new(point: Vec<f64>) -> Self {
        let size = point.len();
        Self {
            trial: point.clone(),
            point,
            log_likelihood: f64::NEG_INFINITY,
            information: Matrix::zeros(size, size),
            has_arrived: false,
            held: None,
            gradient: DVector::zeros(size),
            damping: FIRST_DAMPING,
        }
    }

    /// Starts at a point, and keeps one coordinate where it is.
    pub fn holding(point: Vec<f64>, coordinate: usize) -> Self {
        Self {
            held: Some(coordinate),
            ..Self::new(point)
        }
    }

    /// The difference along a coordinate. It points inwards, so that it stays in the cube.
    fn nudge(&self, coordinate: usize) -> f64 {
        if self.trial[coordinate] > 0.5 {
            -DIFFERENCE
        } else {
            DIFFERENCE
        }
    }

    /// The trial point, and then its neighbour along each coordinate.
    fn probes(&self) -> impl Iterator<Item = Vec<f64>> {
        let neighbours = (0..self.trial.len()).map(|coordinate| {
            let mut neighbour = self.trial.clone();
            neighbour[coordinate] += self.nudge(coordinate);
            neighbour
        });
        std::iter::once(self.trial.clone()).chain(neighbours)
    }

    /// Moves to the trial point if it is better, given the mean counts at the probes.
    fn learn(&mut self, data: &Observations, probes: &[Result<Vec<f64>>]) {
        if let Ok(means) = &probes[0] {
            let score = data.score(means);
            if score.log_likelihood > self.log_likelihood {
                self.measure_slopes(data, means, &probes[1..], score.dispersion);
                self.point.clone_from(&self.trial);
                self.log_likelihood = score.log_likelihood;
                self.damping /= DAMPING_FALL;
                return;
            }
        }

        self.damping = (DAMPING_RISE * self.damping).max(FIRST_DAMPING);
    }

    /// Sets the gradient and the information to those at the trial point, with dispersion k.
    fn measure_slopes(
        &mut self,
        data: &Observations,
        means: &[f64],
        neighbours: &[Result<Vec<f64>>],
        k: f64,
    ) {
        let size = self.point.len();
        self.gradient = DVector::zeros(size);
        self.information = Matrix::zeros(size, size);

        for pair in data.pairs(means) {
            let Pair { count, mean, .. } = pair;
            let slopes = DVector::from_fn(size, |coordinate, _| match &neighbours[coordinate] {
                Ok(nudged) => (nudged[pair.period] / mean).ln() / self.nudge(coordinate),
                Err(_) => 0.0,
            });

            let pull = k * (count - mean) / (k + mean);
            let weight = (k * mean / (k + mean)).max(pull / GREATEST_PULL);
            self.gradient.axpy(pull, &slopes, 1.0);
            self.information.ger(weight, &slopes, &slopes, 1.0);
        }
    }

    /// Chooses the next trial point, or finds that the climber has arrived.
    fn plan(&mut self) {
        let free: Vec<usize> = (0..self.point.len())
            .filter(|&coordinate| self.is_free(coordinate))
            .collect();
        let Some(step) = self.damped_step(&free) else {
            self.has_arrived = true;
            return;
        };

        let shortening = (LONGEST_STEP / step.amax()).min(1.0);
        self.trial.clone_from(&self.point);
        for (&coordinate, change) in free.iter().zip(&step) {
            self.trial[coordinate] = (self.trial[coordinate] + shortening * change).clamp(0.0, 1.0);
        }
    }

    /// Whether a coordinate is neither held nor pressed against a face of the cube.
    fn is_free(&self, coordinate: usize) -> bool {
        let share = self.point[coordinate];
        let slope = self.gradient[coordinate];
        let is_pressed = (share <= 0.0 && slope < 0.0) || (share >= 1.0 && slope > 0.0);
        self.held != Some(coordinate) && !is_pressed
    }

    /// The step along the `free` coordinates, if it promises enough.
    fn damped_step(&self, free: &[usize]) -> Option<DVector<f64>> {
        let mut matrix = self.information.select_rows(free).select_columns(free);
        for at in 0..free.len() {
            matrix[(at, at)] += self.damping * (matrix[(at, at)] + 1.0) + RIDGE;
        }

        let gradient = self.gradient.select_rows(free);
        let step = matrix.cholesky()?.solve(&gradient);
        (step.dot(&gradient) > LEAST_GAIN).then_some(step)
    }
}

/// Lets the climbers step until all have arrived, for at most this many rounds.
pub fn climb(problem: &Problem<'_>, climbers: &mut [Climber], rounds: usize) -> Result<()> {
    for _ in 0..rounds {
        let moving: Vec<&mut Climber> = climbers
            .iter_mut()
            .filter(|climber| !climber.has_arrived)
            .collect();
        if moving.is_empty() {
            break;
        }

        // All their probes run in one batch.
        let probes: Vec<Vec<f64>> = moving.iter().flat_map(|climber| climber.probes()).collect();
        let means = problem.all_means(&probes)?;

        let own_means = means.par_chunks(problem.size() + 1);
        moving
            .into_par_iter()
            .zip(own_means)
            .for_each(|(climber, means)| {
                climber.learn(problem.data, means);
                climber.plan();
            });
    }
    Ok(())
}

/// Sorts climbers by their log-likelihood, the highest first.
pub fn best_first(climbers: &mut [Climber]) {
    climbers.sort_by(|a, b| b.log_likelihood.total_cmp(&a.log_likelihood));
}
