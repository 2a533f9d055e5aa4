//! Dual numbers: differentiation in forward mode.
//!
//! Each operation applies its rule of differentiation to the slopes while it computes the value.
//! So the slopes are exact, and there is no step to choose as there is for a finite difference.

use std::{array, f64::consts::LN_10};

use super::{Scalar, sum_without_noise};
use crate::expr::{Function, curve::Curve};

/// A value with its exact slopes in `N` directions.
#[derive(Clone, Copy, Debug)]
pub struct Dual<const N: usize> {
    pub value: f64,
    /// The value's derivative in each direction.
    pub slopes: [f64; N],
}

impl<const N: usize> Dual<N> {
    /// The chain rule, `f(u)' = f'(u) u'`, given `f(u)` as `value` and `f'(u)` as `factor`.
    ///
    /// An infinite factor must not spoil the directions in which its argument does not move.
    fn chain(self, value: f64, factor: f64) -> Self {
        let slopes = self
            .slopes
            .map(|slope| if slope == 0.0 { 0.0 } else { slope * factor });
        Self { value, slopes }
    }

    /// `min` or `max` of two numbers, given its value. It has the slopes of the one that wins.
    #[inline(always)]
    fn extremum(self, other: Self, function: Function, value: f64) -> Self {
        // At a tie such as max(0, I) with I = 0, the slope that counts is the one towards larger
        // states.
        if self.value == other.value {
            let slopes = array::from_fn(|i| function.apply(self.slopes[i], other.slopes[i]));
            return Self { value, slopes };
        }

        if value == self.value { self } else { other }
    }

    /// A comparison of two numbers, given its value. A tie is settled towards larger states too,
    /// or a guard such as `if(I > 0, …)` would hide all infection from R0.
    fn comparison(self, other: Self, function: Function, value: f64) -> Self {
        if self.value != other.value {
            return Self::constant(value);
        }

        let rise = |number: Self| number.slopes.iter().sum::<f64>();
        Self::constant(function.apply(rise(self), rise(other)))
    }
}

impl<const N: usize> Scalar for Dual<N> {
    fn constant(value: f64) -> Self {
        Self {
            value,
            slopes: [0.0; N],
        }
    }

    fn value(self) -> f64 {
        self.value
    }

    /// `(u + v)' = u' + v'`.
    fn add(self, other: Self) -> Self {
        let value = self.value + other.value;
        let slopes = array::from_fn(|i| sum_without_noise(self.slopes[i], other.slopes[i]));
        Self { value, slopes }
    }

    fn neg(self) -> Self {
        Self {
            value: -self.value,
            slopes: self.slopes.map(|slope| -slope),
        }
    }

    /// `(u v)' = u' v + u v'`.
    fn mul(self, other: Self) -> Self {
        let value = self.value * other.value;
        let slopes =
            array::from_fn(|i| self.slopes[i] * other.value + self.value * other.slopes[i]);
        Self { value, slopes }
    }

    /// `(u / v)' = (u' - (u / v) v') / v`.
    fn div(self, other: Self) -> Self {
        let value = self.value / other.value;
        let inverse = 1.0 / other.value;
        let slopes = array::from_fn(|i| {
            sum_without_noise(self.slopes[i], -value * other.slopes[i]) * inverse
        });
        Self { value, slopes }
    }

    /// `(u^v)' = v u^(v - 1) u' + u^v ln(u) v'`.
    fn pow(self, exponent: Self) -> Self {
        let base = self.value;
        let power = exponent.value;
        let value = libm::pow(base, power);

        // At a base of 0, either factor could be zero times infinity. It is taken as zero.
        let by_base = if power == 0.0 {
            0.0
        } else {
            power * libm::pow(base, power - 1.0)
        };
        let by_exponent = if value == 0.0 {
            0.0
        } else {
            value * libm::log(base)
        };

        self.chain(value, by_base)
            .add(exponent.chain(0.0, by_exponent))
    }

    fn call(self, function: Function, other: Self) -> Self {
        let x = self.value;
        let value = function.apply(x, other.value);

        let slope = match function {
            Function::Exp => value,
            Function::Ln => 1.0 / x,
            Function::Sqrt => 0.5 / value,
            Function::Sin => libm::cos(x),
            Function::Cos => -libm::sin(x),
            Function::Abs if x < 0.0 => -1.0,
            Function::Abs => 1.0,
            Function::Log10 => 1.0 / (x * LN_10),
            Function::Tanh => 1.0 - value * value,
            Function::Not => -1.0,
            Function::Min | Function::Max => return self.extremum(other, function, value),
            _ if function.is_comparison() => return self.comparison(other, function, value),

            // Steps and floors are flat but for their jumps. A tape has none of the others.
            _ => return Self::constant(value),
        };
        self.chain(value, slope)
    }

    fn read(self, curve: &Curve) -> Self {
        self.chain(curve.value(self.value), curve.slope(self.value))
    }
}
