//! Interval arithmetic: bounds on an expression's value, given bounds on its inputs.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{Function, scalar::Scalar};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
}

impl Bounds {
    const ANY: Self = Self {
        low: f64::NEG_INFINITY,
        high: f64::INFINITY,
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
            low: lesser(lesser(a, b), lesser(c, d)),
            high: greater(greater(a, b), greater(c, d)),
        }
    }

    #[inline]
    fn corners(self, other: Self, of: impl Fn(f64, f64) -> f64) -> Self {
        Self::around([
            of(self.low, other.low),
            of(self.low, other.high),
            of(self.high, other.low),
            of(self.high, other.high),
        ])
    }

    fn holds_zero(self) -> bool {
        self.low <= 0.0 && self.high >= 0.0
    }

    fn not_negative(self) -> Self {
        Self {
            low: self.low.max(0.0),
            ..self
        }
    }

    fn including(self, value: f64, is_reached: bool) -> Self {
        if is_reached {
            Self {
                low: self.low.min(value),
                high: self.high.max(value),
            }
        } else {
            self
        }
    }

    fn passes(self, angle: f64) -> bool {
        ((self.high - angle) / TAU).floor() >= ((self.low - angle) / TAU).ceil()
    }
}

impl Scalar for Bounds {
    fn constant(value: f64) -> Self {
        Self {
            low: value,
            high: value,
        }
    }

    /// The largest size, so that only a true zero reads as zero.
    fn value(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            low: self.low + other.low,
            high: self.high + other.high,
        }
    }

    #[inline]
    fn neg(self) -> Self {
        Self {
            low: -self.high,
            high: -self.low,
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
        let is_whole = exponent.low == exponent.high && exponent.low.fract() == 0.0;
        match () {
            () if !is_whole => self.not_negative().corners(exponent, libm::pow),
            () if exponent.low < 0.0 && self.holds_zero() => Self::ANY,
            () => self
                .corners(exponent, libm::pow)
                .including(0.0, self.holds_zero()),
        }
    }

    fn call(self, function: Function, other: Self) -> Self {
        let ends = |inner: Self| {
            let (first, last) = (
                function.apply(inner.low, other.low),
                function.apply(inner.high, other.high),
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
            let [a, b] = [0, 2].map(|at| Bounds { low: ends[at].min(ends[at + 1]), high: ends[at].max(ends[at + 1]) });
            let (x, y) = (a.low + shares[0] * (a.high - a.low), b.low + shares[1] * (b.high - b.low));
            let mut pairs = vec![(a.mul(b), x * y), (a.div(b), x / y), (a.pow(b), x.powf(y)), (a.pow(Bounds::constant(y.round())), x.powf(y.round()))];
            pairs.extend(Function::TYPED.map(|function| (a.call(function, b), function.apply(x, y))));
            for (bounds, value) in pairs.into_iter().filter(|(_, value)| value.is_finite()) {
                let slack = 1e-12 * value.abs();
                prop_assert!(bounds.low <= value + slack && value - slack <= bounds.high, "{value} outside {bounds:?}");
            }
        }
    }
}
