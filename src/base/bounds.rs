//! Intervals of numbers, with ends that have names.

use serde::{Serialize, Serializer};

/// The two ends of an interval, both of which belong to it.
///
/// The ends need not be numbers: `Bounds<String>` is an interval ready for a sentence. In JSON it
/// is the list `[lower, upper]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds<T = f64> {
    /// The lower end.
    pub lower: T,
    /// The upper end.
    pub upper: T,
}

impl<T> Bounds<T> {
    pub(crate) const fn new(lower: T, upper: T) -> Self {
        Self { lower, upper }
    }

    /// Does the same to both ends, the lower one first.
    pub(crate) fn map<U>(self, mut change: impl FnMut(T) -> U) -> Bounds<U> {
        Bounds {
            lower: change(self.lower),
            upper: change(self.upper),
        }
    }
}

impl Bounds {
    /// The distance between the ends.
    pub(crate) fn width(self) -> f64 {
        self.upper - self.lower
    }

    /// Whether the value lies between the ends, or on one.
    pub(crate) fn contains(self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }

    /// The narrowest interval that holds both this one and the value.
    pub(crate) fn including(self, value: f64) -> Self {
        Self::new(self.lower.min(value), self.upper.max(value))
    }
}

impl<T: Serialize> Serialize for Bounds<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [&self.lower, &self.upper].serialize(serializer)
    }
}

/// A best value, with the interval in which the truth is likely to lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The best single value.
    pub value: f64,
    /// The interval's lower end.
    pub lower: f64,
    /// The interval's upper end.
    pub upper: f64,
}

impl Estimate {
    /// A value with an interval, which is widened to hold it.
    pub(crate) fn within(value: f64, interval: Bounds) -> Self {
        let Bounds { lower, upper } = interval.including(value);
        Self {
            value,
            lower,
            upper,
        }
    }

    /// The interval without the best value.
    pub(crate) fn bounds(self) -> Bounds {
        Bounds::new(self.lower, self.upper)
    }
}
