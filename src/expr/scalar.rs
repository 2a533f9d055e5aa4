//! The kinds of number that a tape can run on.

use super::Function;

pub trait Scalar: Copy {
    fn constant(value: f64) -> Self;
    fn value(self) -> f64;
    fn add(self, other: Self) -> Self;
    fn neg(self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn pow(self, exponent: Self) -> Self;
    fn call(self, function: Function, other: Self) -> Self;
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
}

/// A sum this small beside its terms is rounding error, and a true zero in all likelihood.
const CANCELLATION: f64 = 4e-15;

pub fn sum_without_noise(a: f64, b: f64) -> f64 {
    if (a + b).abs() < CANCELLATION * a.abs() {
        0.0
    } else {
        a + b
    }
}

/// A value with its exact slopes in `N` directions (forward-mode differentiation).
#[derive(Clone, Copy, Debug)]
pub struct Dual<const N: usize> {
    pub value: f64,
    pub slopes: [f64; N],
}

impl<const N: usize> Dual<N> {
    /// An infinite factor must not spoil the directions in which its argument does not move.
    fn chain(self, value: f64, factor: f64) -> Self {
        Self {
            value,
            slopes: self
                .slopes
                .map(|slope| if slope == 0.0 { 0.0 } else { slope * factor }),
        }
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

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slopes: std::array::from_fn(|i| sum_without_noise(self.slopes[i], other.slopes[i])),
        }
    }

    fn neg(self) -> Self {
        Self {
            value: -self.value,
            slopes: self.slopes.map(|slope| -slope),
        }
    }

    fn mul(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            slopes: std::array::from_fn(|i| {
                self.slopes[i] * other.value + self.value * other.slopes[i]
            }),
        }
    }

    fn div(self, other: Self) -> Self {
        let (value, inverse) = (self.value / other.value, 1.0 / other.value);
        Self {
            value,
            slopes: std::array::from_fn(|i| {
                sum_without_noise(self.slopes[i], -value * other.slopes[i]) * inverse
            }),
        }
    }

    fn pow(self, exponent: Self) -> Self {
        let (base, power) = (self.value, exponent.value);
        let value = libm::pow(base, power);
        let by_base = self.chain(
            value,
            if power == 0.0 {
                0.0
            } else {
                power * libm::pow(base, power - 1.0)
            },
        );
        by_base.add(exponent.chain(
            0.0,
            if value == 0.0 {
                0.0
            } else {
                value * libm::log(base)
            },
        ))
    }

    fn call(self, function: Function, other: Self) -> Self {
        let (x, value) = (self.value, function.apply(self.value, other.value));
        let factor = match function {
            Function::Exp => value,
            Function::Ln => 1.0 / x,
            Function::Sqrt => 0.5 / value,
            Function::Sin => libm::cos(x),
            Function::Cos => -libm::sin(x),
            Function::Abs if x < 0.0 => -1.0,
            Function::Abs => 1.0,
            Function::Step => 0.0,
            // At a tie such as max(0, I) with I = 0, the slope that counts is the one towards larger states.
            Function::Min | Function::Max if x == other.value => {
                return Self {
                    value,
                    slopes: std::array::from_fn(|i| {
                        function.apply(self.slopes[i], other.slopes[i])
                    }),
                };
            }
            Function::Min | Function::Max => return if value == x { self } else { other },
        };
        self.chain(value, factor)
    }
}

/// A value kept as gains less losses, neither negative. Their sum is the size against which
/// a rate of change counts as zero, and their ratio is nearly a power law in the states.
#[derive(Clone, Copy, Debug)]
pub struct Balance<T> {
    pub gains: T,
    pub losses: T,
}

impl<T: Scalar> Balance<T> {
    pub fn of(net: T) -> Self {
        let zero = T::constant(0.0);
        if net.value() < 0.0 {
            Self {
                gains: zero,
                losses: net.neg(),
            }
        } else {
            Self {
                gains: net,
                losses: zero,
            }
        }
    }

    pub fn turnover(self) -> f64 {
        self.gains.value() + self.losses.value()
    }

    fn net(self) -> T {
        self.gains.add(self.losses.neg())
    }
}

impl<T: Scalar> Scalar for Balance<T> {
    fn constant(value: f64) -> Self {
        Self::of(T::constant(value))
    }

    fn value(self) -> f64 {
        self.gains.value() - self.losses.value()
    }

    fn add(self, other: Self) -> Self {
        Self {
            gains: self.gains.add(other.gains),
            losses: self.losses.add(other.losses),
        }
    }

    fn neg(self) -> Self {
        Self {
            gains: self.losses,
            losses: self.gains,
        }
    }

    fn mul(self, other: Self) -> Self {
        if self.losses.value() == 0.0 && other.losses.value() == 0.0 {
            return Self {
                gains: self.gains.mul(other.gains),
                losses: self.losses,
            };
        }
        Self {
            gains: self
                .gains
                .mul(other.gains)
                .add(self.losses.mul(other.losses)),
            losses: self
                .gains
                .mul(other.losses)
                .add(self.losses.mul(other.gains)),
        }
    }

    fn div(self, other: Self) -> Self {
        self.mul(Self::of(T::constant(1.0).div(other.net())))
    }

    fn pow(self, exponent: Self) -> Self {
        Self::of(self.net().pow(exponent.net()))
    }

    fn call(self, function: Function, other: Self) -> Self {
        Self::of(self.net().call(function, other.net()))
    }
}
