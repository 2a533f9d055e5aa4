//! The quartiles of the counts that one week or month had in several years.

use crate::base::{bounds::Bounds, stats::quantile};

/// The three points that part some counts into quarters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quartiles {
    /// A quarter of the counts lie below this.
    pub lower: f64,
    /// Half of them lie below this.
    pub median: f64,
    /// Three quarters of them lie below this.
    pub upper: f64,
}

impl Quartiles {
    /// The quartiles of counts that are in rising order.
    pub(super) fn of(sorted: &[f64]) -> Self {
        Self {
            lower: quantile(sorted, 0.25),
            median: quantile(sorted, 0.5),
            upper: quantile(sorted, 0.75),
        }
    }

    /// From the lower quartile to the upper.
    pub fn middle_half(self) -> Bounds {
        Bounds::new(self.lower, self.upper)
    }
}
