//! The ensemble's members: ridge regressions, each fitted again at every origin.
//!
//! A member explains the change `y` of `ln(1 + count)` over the horizon by a few terms `x` that are
//! known at the origin. Its coefficients β solve the normal equations
//!
//! ```text
//! (Σ x xᵀ + penalties) β = Σ x y
//! ```
//!
//! Each new count adds one term to both sums, so the solution is updated and not found anew
//! (recursive least squares).

use nalgebra::{SMatrix, SVector};

use super::history::{Harmonics, History};

/// How many terms a regression has. A member that needs fewer leaves the others at zero.
const TERMS: usize = 8;
/// The level comes first, then the constant, and then the others.
type Terms = SVector<f64, TERMS>;

// The ridge penalties are in units of one period's squared term. They pull a short history towards
// "no change".

/// The penalty on the level's coefficient.
const ON_LEVEL: f64 = 10.0;
/// The penalty on the constant.
const ON_CONSTANT: f64 = 0.01;
/// The penalty on each other coefficient.
const ON_OTHERS: f64 = 1.0;

/// A regression, by the terms that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    /// The level, and two harmonics of the year.
    Level,
    /// As `Level`, and the last change.
    Change,
    /// As `Level`, and the distance from two moving averages.
    Smoothed,
    /// As `Smoothed`, without seasons.
    Reverting,
    /// Recent changes alone, carried on as far as they have been before.
    DampedTrend,
}

impl Member {
    /// The member's forecast from every origin, each from the pairs that had been seen by then.
    pub fn forecasts(self, history: &History, horizon: usize) -> Vec<f64> {
        let mut regression = Ridge::new(&self.penalties());
        let mut forecasts = Vec::with_capacity(history.logs.len());

        for origin in 0..history.logs.len() {
            // This period's count completes the pair that began a horizon earlier.
            if let Some(earlier) = origin.checked_sub(horizon)
                && let Some(from) = history.logs[earlier]
                && let Some(to) = history.logs[origin]
            {
                regression.add(self.terms(history, earlier, horizon), to - from);
            }

            // No count is below zero, and so no logarithm.
            let change = regression.predict(&self.terms(history, origin, horizon));
            forecasts.push((history.levels[origin] + change).max(0.0));
        }
        forecasts
    }

    /// The terms of the forecast from `origin`.
    fn terms(self, history: &History, origin: usize, horizon: usize) -> Terms {
        let now = history.levels[origin];
        let level = now - history.levels[0];
        let change = history.last_change(origin);
        let quick = history.averages[origin].quick - now;
        let slow = history.averages[origin].slow - now;

        // The season is that of the period which is forecast.
        let Harmonics {
            sin1,
            cos1,
            sin2,
            cos2,
        } = history.harmonics[origin + horizon];

        Terms::from(match self {
            Self::Level => [level, 1.0, 0.0, 0.0, sin1, cos1, sin2, cos2],
            Self::Change => [level, 1.0, change, 0.0, sin1, cos1, sin2, cos2],
            Self::Smoothed => [level, 1.0, quick, slow, sin1, cos1, sin2, cos2],
            Self::Reverting => [level, 1.0, quick, slow, 0.0, 0.0, 0.0, 0.0],
            Self::DampedTrend => [0.0, 0.0, quick, slow, change, 0.0, 0.0, 0.0],
        })
    }

    /// The penalty on each term's coefficient.
    fn penalties(self) -> Terms {
        // Without seasons to hold it, a drift seen in a few periods would be carried on in full.
        let on_constant = match self {
            Self::Reverting => ON_LEVEL,
            _ => ON_CONSTANT,
        };

        Terms::from_fn(|term, _| match term {
            0 => ON_LEVEL,
            1 => on_constant,
            _ => ON_OTHERS,
        })
    }
}

/// The solution of a ridge regression's normal equations.
struct Ridge {
    /// The inverse of `Σ x xᵀ + penalties`.
    inverse: SMatrix<f64, TERMS, TERMS>,
    coefficients: Terms,
}

impl Ridge {
    /// A regression that has seen nothing.
    fn new(penalties: &Terms) -> Self {
        Self {
            inverse: SMatrix::from_diagonal(&penalties.map(f64::recip)),
            coefficients: Terms::zeros(),
        }
    }

    /// Learns that these terms were followed by this change, by Sherman and Morrison's formula.
    fn add(&mut self, terms: Terms, change: f64) {
        let direction = self.inverse * terms;
        let weight = 1.0 / (1.0 + terms.dot(&direction));

        self.coefficients += direction * (weight * (change - self.predict(&terms)));
        self.inverse -= direction * direction.transpose() * weight;
    }

    /// The change that these terms predict.
    fn predict(&self, terms: &Terms) -> f64 {
        self.coefficients.dot(terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_updates_solve_the_normal_equations() {
        let penalties = Member::Level.penalties();
        let mut ridge = Ridge::new(&penalties);
        let mut products = SMatrix::from_diagonal(&penalties);
        let mut sums = Terms::zeros();

        for period in 0..2000 {
            let terms = Terms::from_fn(|term, _| ((period * (term + 1)) as f64).cos());
            let change = (period as f64).sqrt().sin() + terms[2];
            ridge.add(terms, change);
            products += terms * terms.transpose();
            sums += terms * change;
        }

        let exact = products.cholesky().unwrap().solve(&sums);
        assert!((ridge.coefficients - exact).amax() < 1e-10);
    }
}
