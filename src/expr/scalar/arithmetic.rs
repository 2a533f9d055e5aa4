//! What every kind of number can do, and how plain numbers do it.

use crate::expr::{Function, curve::Curve};

/// A sum this small beside its terms is rounding error, and a true zero in all likelihood. It is
/// about 18 times the precision of an `f64`.
const CANCELLATION: f64 = 4e-15;

/// A kind of number that a tape can run on.
pub trait Scalar: Copy {
    /// A plain number as one of this kind.
    fn constant(value: f64) -> Self;

    /// The plain number that this one stands for.
    fn value(self) -> f64;

    /// `self + other`.
    fn add(self, other: Self) -> Self;

    /// `-self`.
    fn neg(self) -> Self;

    /// `self * other`.
    fn mul(self, other: Self) -> Self;

    /// `self / other`.
    fn div(self, other: Self) -> Self;

    /// `self ^ exponent`.
    fn pow(self, exponent: Self) -> Self;

    /// `function(self, other)`. Functions of one argument ignore `other`.
    fn call(self, function: Function, other: Self) -> Self;

    /// The curve's value at the time `self`.
    fn read(self, curve: &Curve) -> Self;
}

impl Scalar for f64 {
    fn constant(value: f64) -> Self {
        value
    }

    fn value(self) -> f64 {
        self
    }

    fn add(self, other: Self) -> Self {
        self + other
    }

    fn neg(self) -> Self {
        -self
    }

    fn mul(self, other: Self) -> Self {
        self * other
    }

    fn div(self, other: Self) -> Self {
        self / other
    }

    fn pow(self, exponent: Self) -> Self {
        libm::pow(self, exponent)
    }

    fn call(self, function: Function, other: Self) -> Self {
        function.apply(self, other)
    }

    fn read(self, curve: &Curve) -> Self {
        curve.value(self)
    }
}

/// `a + b`, or exactly zero where the two cancel but for rounding error.
pub fn sum_without_noise(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum.abs() < CANCELLATION * a.abs() {
        0.0
    } else {
        sum
    }
}
