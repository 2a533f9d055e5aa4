//! The distribution that a forecast gives to one coming count.

use std::sync::LazyLock;

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::quantiles::Quantiles;
use crate::base::bounds::Bounds;

/// Student's t has this many degrees of freedom, or fewer while few errors have been seen.
const MOST_FREEDOM: usize = 10;
/// It has this many before any error has been seen, and gains one with each.
const LEAST_FREEDOM: usize = 2;
/// The share by which the far upper tail is drawn in. Counts grow more slowly than a lognormal tail
/// would let them.
const UPPER_TAIL: f64 = 0.15;
/// The same for a blended forecast, which has foreseen more of the large rises.
const BLENDED_UPPER_TAIL: f64 = 0.3;

/// The values of t that are searched for a given count. Next to no chance lies beyond them.
const SEARCHED: Bounds = Bounds::new(-1e3, 1e3);
/// This many halvings narrow the search to about 2e-12.
const BISECTIONS: usize = 50;

/// A predictive distribution of `ln(1 + count)`: a shifted and scaled Student's t, with its upper
/// tail drawn in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prediction {
    /// The median.
    pub(super) centre: f64,
    scale: f64,
    pub(super) freedom: usize,
    /// Whether the pool had a part in it.
    pub is_blended: bool,
}

impl Prediction {
    /// The distribution around `centre`, with a variance that was learned from `errors_seen`
    /// errors.
    pub(super) fn new(centre: f64, variance: f64, errors_seen: usize, is_blended: bool) -> Self {
        // Student's t with ν degrees of freedom has the variance ν / (ν - 2). The scale allows for
        // that at the full ν, so that fewer degrees widen the distribution.
        let scale = (variance * (1.0 - 2.0 / MOST_FREEDOM as f64)).sqrt();
        Self {
            centre,
            scale,
            freedom: MOST_FREEDOM.min(errors_seen + LEAST_FREEDOM),
            is_blended,
        }
    }

    /// The quantiles, as whole counts.
    pub fn quantiles(self) -> Quantiles {
        // A backtest asks at every origin, so those of t are worked out once for each freedom.
        static OF_STUDENT: LazyLock<Vec<Quantiles>> =
            LazyLock::new(|| (0..=MOST_FREEDOM).map(student_quantiles).collect());

        OF_STUDENT[self.freedom].map(|t| self.count_at(t).round())
    }

    /// The chance that the count is above the limit.
    pub fn chance_above(self, limit: f64) -> f64 {
        // From here on, a value rounds to a whole count above the limit.
        let threshold = limit.floor() + 0.5;

        // Find the t that gives it, by bisection.
        let mut bracket = SEARCHED;
        for _ in 0..BISECTIONS {
            let middle = (bracket.lower + bracket.upper) / 2.0;
            if self.count_at(middle) > threshold {
                bracket.upper = middle;
            } else {
                bracket.lower = middle;
            }
        }

        student(self.freedom).map_or(f64::NAN, |law| law.sf(bracket.lower))
    }

    /// The count that goes with a value of Student's t. It never falls as t rises.
    pub(super) fn count_at(self, t: f64) -> f64 {
        let step = self.scale * t;
        let share = if self.is_blended {
            BLENDED_UPPER_TAIL
        } else {
            UPPER_TAIL
        };
        let drawn_in = share * step.max(0.0).powi(2) / (1.0 + step.abs());
        (self.centre + step - drawn_in).exp_m1().max(0.0)
    }
}

/// Student's standard t. `None` with no degree of freedom.
fn student(freedom: usize) -> Option<StudentsT> {
    StudentsT::new(0.0, 1.0, freedom as f64).ok()
}

/// Its quantiles, which are all zero where it does not exist.
fn student_quantiles(freedom: usize) -> Quantiles {
    let law = student(freedom);
    Quantiles::from_fn(|level| law.map_or(0.0, |law| law.inverse_cdf(level)))
}
