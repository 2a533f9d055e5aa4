//! The result of one run in a batch.

use crate::simulate::outcome::Peak;

/// What one run of a batch comes to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Course {
    /// The compartments and the cumulative cases at each of the batch's times, row after row.
    pub rows: Vec<f64>,
    /// The same at the end.
    pub last: Vec<f64>,
    /// All zero in a model without infected people.
    pub peak: Peak,
}

impl Course {
    /// The cumulative cases at the end.
    pub fn cases(&self) -> f64 {
        self.last[self.last.len() - 1]
    }
}
