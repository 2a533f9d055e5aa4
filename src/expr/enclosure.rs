//! Interval arithmetic: bounds on an expression's value, given bounds on its inputs.
//!
//! The bounds hold but for rounding. They need not be tight, since each occurrence of an input
//! counts as free of the others: with `x` from 0 to 1, `x - x` gets the bounds -1 and 1.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{Function, curve::Curve, scalar::Scalar};

/// A number of which only a lower and an upper bound are known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Enclosure {
    pub lower: f64,
    pub upper: f64,
}

impl Enclosure {
    /// A number of which nothing is known.
    const ANY: Self = Self {
        lower: f64::NEG_INFINITY,
        upper: f64::INFINITY,
    };

    /// The narrowest bounds on four values. If one is undefined, there are none.
    #[inline]
    fn around(a: f64, b: f64, c: f64, d: f64) -> Self {
        if (a + b + c + d).is_nan() {
            return Self::ANY;
        }

        Self {
            lower: lesser(lesser(a, b), lesser(c, d)),
            upper: greater(greater(a, b), greater(c, d)),
        }
    }

    /// Bounds on an operation that is monotone in each operand, and so is extreme at their ends.
    #[inline]
    fn corners(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        Self::around(
            operation(self.lower, other.lower),
            operation(self.lower, other.upper),
            operation(self.upper, other.lower),
            operation(self.upper, other.upper),
        )
    }

    /// Bounds on a function's values at the lower ends and at the upper ends. They hold in between
    /// too, unless the function turns there.
    #[inline(always)]
    fn ends(self, function: Function, other: Self) -> Self {
        let first = function.apply(self.lower, other.lower);
        let last = function.apply(self.upper, other.upper);
        Self::around(first, last, first, last)
    }

    /// Bounds on a sine or a cosine, which is 1 at the angle `crest` and -1 at `trough`.
    #[inline(always)]
    fn wave(self, function: Function, crest: f64, trough: f64) -> Self {
        let mut bounds = self.ends(function, self);
        if self.passes(crest) {
            bounds = bounds.including(1.0);
        }
        if self.passes(trough) {
            bounds = bounds.including(-1.0);
        }
        bounds
    }

    /// Bounds on a comparison, which are one number where the outcome is certain.
    fn comparison(self, function: Function, other: Self) -> Self {
        let bounds = self.corners(other, |a, b| function.apply(a, b));

        // The two may also meet between their ends.
        let may_meet = self.lower <= other.upper && other.lower <= self.upper;
        let bounds = if may_meet {
            bounds.including(function.apply(0.0, 0.0))
        } else {
            bounds
        };
        Self {
            lower: bounds.lower.max(0.0),
            upper: bounds.upper.min(1.0),
        }
    }

    fn holds_zero(self) -> bool {
        self.lower <= 0.0 && self.upper >= 0.0
    }

    /// Without the negative numbers, for a function that is not defined there.
    fn not_negative(self) -> Self {
        Self {
            lower: self.lower.max(0.0),
            ..self
        }
    }

    /// Widened to hold the value.
    fn including(self, value: f64) -> Self {
        Self {
            lower: self.lower.min(value),
            upper: self.upper.max(value),
        }
    }

    /// Whether the angle lies within the bounds, give or take whole turns.
    fn passes(self, angle: f64) -> bool {
        let first_turn = ((self.lower - angle) / TAU).ceil();
        let last_turn = ((self.upper - angle) / TAU).floor();
        last_turn >= first_turn
    }
}

/// `f64::min` without its care for NaN, which the caller has ruled out.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `f64::max` without its care for NaN.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Scalar for Enclosure {
    fn constant(value: f64) -> Self {
        Self {
            lower: value,
            upper: value,
        }
    }

    /// The largest size, so that only a true zero reads as zero.
    fn value(self) -> f64 {
        self.lower.abs().max(self.upper.abs())
    }

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            lower: self.lower + other.lower,
            upper: self.upper + other.upper,
        }
    }

    #[inline]
    fn neg(self) -> Self {
        Self {
            lower: -self.upper,
            upper: -self.lower,
        }
    }

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.corners(other, |a, b| a * b)
    }

    #[inline]
    fn div(self, other: Self) -> Self {
        if other.holds_zero() {
            Self::ANY
        } else {
            self.corners(other, |a, b| a / b)
        }
    }

    fn pow(self, exponent: Self) -> Self {
        // Only a whole power is defined for a negative base.
        let is_whole = exponent.lower == exponent.upper && exponent.lower.fract() == 0.0;
        if !is_whole {
            return self.not_negative().corners(exponent, libm::pow);
        }

        // A whole power is monotone on each side of zero. At zero it may turn, or has a pole.
        if !self.holds_zero() {
            self.corners(exponent, libm::pow)
        } else if exponent.lower < 0.0 {
            Self::ANY
        } else {
            self.corners(exponent, libm::pow).including(0.0)
        }
    }

    fn call(self, function: Function, other: Self) -> Self {
        match function {
            Function::Ln | Function::Log10 | Function::Sqrt => {
                self.not_negative().ends(function, other)
            }
            Function::Sin => self.wave(function, FRAC_PI_2, -FRAC_PI_2),
            Function::Cos => self.wave(function, 0.0, PI),
            Function::Abs if self.holds_zero() => self.ends(function, other).including(0.0),
            _ if function.is_comparison() => self.comparison(function, other),
            Function::Mod | Function::If | Function::Delay => Self::ANY,

            // The others never turn.
            _ => self.ends(function, other),
        }
    }

    fn read(self, curve: &Curve) -> Self {
        let (lower, upper) = curve.extremes(self.lower, self.upper);
        Self { lower, upper }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// The bounds are not rounded outwards, so a value may pass them by this share of its size.
    const ROUNDING: f64 = 1e-12;

    fn between(one: f64, other: f64) -> Enclosure {
        Enclosure {
            lower: one.min(other),
            upper: one.max(other),
        }
    }

    /// The point that lies a share of the way from the lower bound to the upper.
    fn point_in(bounds: Enclosure, share: f64) -> f64 {
        bounds.lower + share * (bounds.upper - bounds.lower)
    }

    /// A value that is not finite is owed no bounds.
    #[track_caller]
    fn assert_encloses(bounds: Enclosure, value: f64) {
        if value.is_finite() {
            let slack = ROUNDING * value.abs();
            let is_inside = bounds.lower <= value + slack && value - slack <= bounds.upper;
            assert!(is_inside, "{value} outside {bounds:?}");
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn every_value_lies_within_its_bounds(
            ends in prop::array::uniform4(-9.0..9.0f64),
            shares in prop::array::uniform2(0.0..1.0f64),
        ) {
            let a = between(ends[0], ends[1]);
            let b = between(ends[2], ends[3]);
            let x = point_in(a, shares[0]);
            let y = point_in(b, shares[1]);

            assert_encloses(a.mul(b), x * y);
            assert_encloses(a.div(b), x / y);
            assert_encloses(a.pow(b), x.powf(y));
            assert_encloses(a.pow(Enclosure::constant(y.round())), x.powf(y.round()));

            for function in Function::TYPED.into_iter().chain(Function::COMPARISONS) {
                assert_encloses(a.call(function, b), function.apply(x, y));
            }
        }
    }
}
