//! Fisher scoring with Marquardt's damping. Many climbers step together, so that their runs fill the lanes.

use nalgebra::DVector;
use rayon::prelude::*;

use super::likelihood::Problem;
use crate::{analysis::Matrix, base::diagnostic::Result};

const DIFFERENCE: f64 = 1e-4;
const LONGEST_STEP: f64 = 0.2;
/// A climber stops once its next step promises less log-likelihood than this.
const LEAST_GAIN: f64 = 2e-4;

#[derive(Clone, Debug)]
pub struct Climber {
    pub point: Vec<f64>,
    pub log_likelihood: f64,
    pub information: Matrix,
    pub has_arrived: bool,
    /// A coordinate that stays where it starts.
    held: Option<usize>,
    gradient: DVector<f64>,
    damping: f64,
    trial: Vec<f64>,
}

impl Climber {
    pub fn new(point: Vec<f64>, held: Option<usize>) -> Self {
        let (information, gradient) = (
            Matrix::zeros(point.len(), point.len()),
            DVector::zeros(point.len()),
        );
        Self {
            trial: point.clone(),
            point,
            log_likelihood: f64::NEG_INFINITY,
            information,
            has_arrived: false,
            held,
            gradient,
            damping: 0.01,
        }
    }

    fn nudge(&self, at: usize) -> f64 {
        if self.trial[at] > 0.5 {
            -DIFFERENCE
        } else {
            DIFFERENCE
        }
    }

    /// The trial point, and its neighbour along each coordinate.
    fn probes(&self) -> impl Iterator<Item = Vec<f64>> + '_ {
        let neighbour = |at: usize| {
            self.trial
                .iter()
                .enumerate()
                .map(|(own, share)| share + if own == at { self.nudge(at) } else { 0.0 })
                .collect()
        };
        [self.trial.clone()]
            .into_iter()
            .chain((0..self.trial.len()).map(neighbour))
    }

    fn learn(&mut self, problem: &Problem<'_>, means: &[Result<Vec<f64>>]) {
        let found = means[0]
            .as_ref()
            .ok()
            .map(|own| (own, problem.data.score(own)));
        let Some((own, score)) =
            found.filter(|(_, score)| score.log_likelihood > self.log_likelihood)
        else {
            self.damping = (8.0 * self.damping).max(0.01);
            return;
        };
        let (size, k) = (self.point.len(), score.dispersion);
        (self.gradient, self.information) = (DVector::zeros(size), Matrix::zeros(size, size));
        for (period, (count, mean)) in problem
            .data
            .counts
            .iter()
            .zip(own)
            .enumerate()
            .filter_map(|(period, (count, mean))| Some((period, ((*count)?, *mean))))
        {
            let slopes = DVector::from_fn(size, |at, _| {
                means[at + 1]
                    .as_ref()
                    .map_or(0.0, |other| (other[period] / mean).ln() / self.nudge(at))
            });
            let pull = k * (count - mean) / (k + mean);
            self.gradient.axpy(pull, &slopes, 1.0);
            // Where the mean is far too low the information vanishes, and the step would have no bound.
            self.information.ger(
                (k * mean / (k + mean)).max(pull / 5.0),
                &slopes,
                &slopes,
                1.0,
            );
        }
        self.point.clone_from(&self.trial);
        (self.log_likelihood, self.damping) = (score.log_likelihood, self.damping / 4.0);
    }

    fn plan(&mut self) {
        let is_pressed = |at: usize| {
            (self.point[at] <= 0.0 && self.gradient[at] < 0.0)
                || (self.point[at] >= 1.0 && self.gradient[at] > 0.0)
        };
        let free: Vec<usize> = (0..self.point.len())
            .filter(|at| Some(*at) != self.held && !is_pressed(*at))
            .collect();
        let mut matrix = self.information.select_rows(&free).select_columns(&free);
        (0..free.len())
            .for_each(|at| matrix[(at, at)] += self.damping * (matrix[(at, at)] + 1.0) + 1e-6);
        let gradient = self.gradient.select_rows(&free);
        let Some(step) = matrix
            .cholesky()
            .map(|factors| factors.solve(&gradient))
            .filter(|step| step.dot(&gradient) > LEAST_GAIN)
        else {
            self.has_arrived = true;
            return;
        };
        self.trial.clone_from(&self.point);
        let shortened = (LONGEST_STEP / step.amax()).min(1.0);
        free.iter().zip(&step).for_each(|(at, change)| {
            self.trial[*at] = (self.trial[*at] + shortened * change).clamp(0.0, 1.0)
        });
    }
}

pub fn climb(problem: &Problem<'_>, climbers: &mut [Climber], rounds: usize) -> Result<()> {
    for _ in 0..rounds {
        let moving: Vec<&mut Climber> = climbers
            .iter_mut()
            .filter(|climber| !climber.has_arrived)
            .collect();
        if moving.is_empty() {
            break;
        }
        let means = problem.map(
            &moving
                .iter()
                .flat_map(|climber| climber.probes())
                .collect::<Vec<_>>(),
            |means| means,
        )?;
        moving
            .into_par_iter()
            .zip(means.par_chunks(problem.parameters.len() + 1))
            .for_each(|(climber, means)| {
                climber.learn(problem, means);
                climber.plan();
            });
    }
    Ok(())
}
