//! One parameter's estimate, and whether the data or its range decided it.

use super::problem::Coordinate;
use crate::base::bounds::{Bounds, Estimate};

/// An interval's end this close to the range's, as a share of it, is that end. This allows for the
/// eight digits of a saved fit.
const SAME_END: f64 = 1e-7;

/// An estimate this close to an end of its range, as a share of that end, sits on it.
const ON_BOUND: f64 = 1e-4;

/// By a rule of thumb, an interval that covers this share of the range says next to nothing.
const MOST_OF_RANGE: f64 = 0.7;

/// A fitted parameter.
#[derive(Clone, Copy, Debug)]
pub struct Fitted {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    /// The likeliest value, with its 95% interval.
    pub estimate: Estimate,
    /// The values that were searched.
    pub range: Bounds,
    /// The share of the range that the interval covers.
    coverage: f64,
}

/// A reason not to take an estimate at its word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Most of the range fits about as well.
    Unidentified,
    /// The estimate sits on an end of its range.
    OnBound,
    /// The data set no lower limit within the range.
    OpenBelow,
    /// The data set no upper limit within the range.
    OpenAbove,
}

impl Fitted {
    /// From the best share of the range, and the interval of shares around it.
    pub(super) fn new(coordinate: &Coordinate, share: f64, interval: Bounds) -> Self {
        let widened = interval.including(share);
        Self {
            parameter: coordinate.parameter,
            estimate: Estimate {
                value: coordinate.value(share),
                lower: coordinate.value(widened.lower),
                upper: coordinate.value(widened.upper),
            },
            range: coordinate.range,
            coverage: interval.width(),
        }
    }

    /// Whether each end of the interval is only the end of the range.
    pub fn open_ends(&self) -> Bounds<bool> {
        Bounds::new(
            is_at(self.range.lower, self.estimate.lower, SAME_END),
            is_at(self.range.upper, self.estimate.upper, SAME_END),
        )
    }

    /// Whether the estimate sits on an end of its range.
    pub fn is_on_bound(&self) -> bool {
        let value = self.estimate.value;
        is_at(self.range.lower, value, ON_BOUND) || is_at(self.range.upper, value, ON_BOUND)
    }

    /// Whether the data rule out a good part of the range.
    pub fn is_pinned_down(&self) -> bool {
        let open = self.open_ends();
        !(open.lower && open.upper) && self.coverage < MOST_OF_RANGE
    }

    /// The gravest doubt about the estimate, if there is any.
    pub fn doubt(&self) -> Option<Doubt> {
        let open = self.open_ends();
        if !self.is_pinned_down() {
            Some(Doubt::Unidentified)
        } else if self.is_on_bound() {
            Some(Doubt::OnBound)
        } else if open.lower {
            Some(Doubt::OpenBelow)
        } else if open.upper {
            Some(Doubt::OpenAbove)
        } else {
            None
        }
    }
}

/// Whether a value lies at a bound, to within this share of the bound.
fn is_at(bound: f64, value: f64, tolerance: f64) -> bool {
    (value - bound).abs() <= tolerance * bound.abs()
}
