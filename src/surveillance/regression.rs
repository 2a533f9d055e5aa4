//! Regression of negative binomial counts, whose log mean is linear in a few terms.

use nalgebra::{SMatrix, SVector};

use crate::base::bounds::Bounds;

/// No mean leaves these logarithms, so that a run of zeros cannot drive it to nothing.
const LOG_MEANS: Bounds = Bounds::new(-7.0, 25.0);

/// One count, with what explains it.
pub struct Observation<const TERMS: usize> {
    pub terms: SVector<f64, TERMS>,
    pub count: f64,
    /// How much it counts: 1 in full, and 0 not at all.
    pub weight: f64,
    /// Its mean, which starts as a guess above zero.
    pub mean: f64,
}

/// The result of a regression.
pub struct Fit<const TERMS: usize> {
    pub coefficients: SVector<f64, TERMS>,
    pub covariance: SMatrix<f64, TERMS, TERMS>,
}

impl<const TERMS: usize> Fit<TERMS> {
    /// Takes so many steps of iteratively reweighted least squares, and leaves the fitted means in
    /// the observations. `None` if they do not fix the coefficients.
    pub fn new(
        observations: &mut [Observation<TERMS>],
        scatter: f64,
        penalties: &SVector<f64, TERMS>,
        steps: usize,
    ) -> Option<Self> {
        let mut fit = None;
        for _ in 0..steps {
            let mut products = SMatrix::from_diagonal(penalties);
            let mut sums = SVector::zeros();
            for Observation {
                terms,
                count,
                weight,
                mean,
            } in &*observations
            {
                let precision = weight * mean / (1.0 + scatter * mean);
                products.ger(precision, terms, terms, 1.0);
                sums += terms * (precision * (mean.ln() + (count - mean) / mean));
            }

            let covariance = products.cholesky()?.inverse();
            let step = Self {
                coefficients: covariance * sums,
                covariance,
            };
            for observation in &mut *observations {
                observation.mean = step.mean(&observation.terms);
            }
            fit = Some(step);
        }
        fit.filter(|fit| {
            fit.coefficients
                .iter()
                .all(|coefficient| coefficient.is_finite())
        })
    }

    /// The mean of a count with these terms.
    pub fn mean(&self, terms: &SVector<f64, TERMS>) -> f64 {
        self.coefficients
            .dot(terms)
            .clamp(LOG_MEANS.lower, LOG_MEANS.upper)
            .exp()
    }
}
