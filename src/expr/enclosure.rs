//! Interval arithmetic: bounds on an expression's value, given bounds on its inputs.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{Function, scalar::Scalar};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Enclosure {
    pub lower: f64,
    pub upper: f64,
}

impl Enclosure {
    const ANY: Self = Self {
        lower: f64::NEG_INFINITY,
        upper: f64::INFINITY,
    };

    #[inline]
    fn around(values: [f64; 4]) -> Self {
        let [a, b, c, d] = values;
        let (lesser, greater) = (
            |a: f64, b: f64| if a < b { a } else { b },
            |a: f64, b: f64| if a > b { a } else { b },
        );
        if (a + b + c + d).is_nan() {
            return Self::ANY;
        }
        Self {
            lower: lesser(lesser(a, b), lesser(c, d)),
            upper: greater(greater(a, b), greater(c, d)),
        }
    }

    #[inline]
    fn corners(self, other: Self, of: impl Fn(f64, f64) -> f64) -> Self {
        Self::around([
            of(self.lower, other.lower),
            of(self.lower, other.upper),
            of(self.upper, other.lower),
            of(self.upper, other.upper),
        ])
    }

    fn holds_zero(self) -> bool {
        self.lower <= 0.0 && self.upper >= 0.0
    }

    fn not_negative(self) -> Self {
        Self {
            lower: self.lower.max(0.0),
            ..self
        }
    }

    fn including(self, value: f64, is_reached: bool) -> Self {
        if is_reached {
            Self {
                lower: self.lower.min(value),
                upper: self.upper.max(value),
            }
        } else {
            self
        }
    }

    fn passes(self, angle: f64) -> bool {
        ((self.upper - angle) / TAU).floor() >= ((self.lower - angle) / TAU).ceil()
    }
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
        let is_whole = exponent.lower == exponent.upper && exponent.lower.fract() == 0.0;
        match () {
            () if !is_whole => self.not_negative().corners(exponent, libm::pow),
            () if exponent.lower < 0.0 && self.holds_zero() => Self::ANY,
            () => self
                .corners(exponent, libm::pow)
                .including(0.0, self.holds_zero()),
        }
    }

    fn call(self, function: Function, other: Self) -> Self {
        let ends = |inner: Self| {
            let (first, last) = (
                function.apply(inner.lower, other.lower),
                function.apply(inner.upper, other.upper),
            );
            Self::around([first, last, first, last])
        };
        match function {
            Function::Ln | Function::Sqrt => ends(self.not_negative()),
            Function::Sin => ends(self)
                .including(1.0, self.passes(FRAC_PI_2))
                .including(-1.0, self.passes(-FRAC_PI_2)),
            Function::Cos => ends(self)
                .including(1.0, self.passes(0.0))
                .including(-1.0, self.passes(PI)),
            Function::Abs => ends(self).including(0.0, self.holds_zero()),
            Function::Exp | Function::Min | Function::Max | Function::Step => ends(self),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]
        #[test]
        fn every_value_lies_within_its_bounds(ends in prop::array::uniform4(-9.0..9.0f64), shares in prop::array::uniform2(0.0..1.0f64)) {
            let [a, b] = [0, 2].map(|at| Enclosure { lower: ends[at].min(ends[at + 1]), upper: ends[at].max(ends[at + 1]) });
            let (x, y) = (a.lower + shares[0] * (a.upper - a.lower), b.lower + shares[1] * (b.upper - b.lower));
            let mut pairs = vec![(a.mul(b), x * y), (a.div(b), x / y), (a.pow(b), x.powf(y)), (a.pow(Enclosure::constant(y.round())), x.powf(y.round()))];
            pairs.extend(Function::TYPED.map(|function| (a.call(function, b), function.apply(x, y))));
            for (bounds, value) in pairs.into_iter().filter(|(_, value)| value.is_finite()) {
                let slack = 1e-12 * value.abs();
                prop_assert!(bounds.lower <= value + slack && value - slack <= bounds.upper, "{value} outside {bounds:?}");
            }
        }
    }
}
