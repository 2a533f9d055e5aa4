//! Numbers that keep what is added apart from what is taken away.

use super::Scalar;
use crate::expr::{Function, curve::Curve};

/// A value kept as gains less losses, neither negative.
///
/// Their sum is the size against which a rate of change counts as zero, and their ratio is nearly
/// a power law in the states.
#[derive(Clone, Copy, Debug)]
pub struct Balance<T> {
    /// The sum of the positive terms.
    pub gains: T,
    /// The sum of the negative terms, without their sign.
    pub losses: T,
}

impl<T: Scalar> Balance<T> {
    /// A single term: all gain, or all loss if it is negative.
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

    /// Gains plus losses.
    pub fn turnover(self) -> f64 {
        self.gains.value() + self.losses.value()
    }

    /// Gains less losses.
    fn net(self) -> T {
        self.gains.add(self.losses.neg())
    }
}

/// Sums and products keep the two sides apart. A divisor, a power and a function cannot be
/// multiplied out, so they work on the net value and count as a single term.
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

    /// `(a - b)(c - d) = (ac + bd) - (ad + bc)`.
    fn mul(self, other: Self) -> Self {
        let Self {
            gains: a,
            losses: b,
        } = self;
        let Self {
            gains: c,
            losses: d,
        } = other;

        // Without losses, one product does for the four.
        if b.value() == 0.0 && d.value() == 0.0 {
            return Self {
                gains: a.mul(c),
                losses: b,
            };
        }

        Self {
            gains: a.mul(c).add(b.mul(d)),
            losses: a.mul(d).add(b.mul(c)),
        }
    }

    fn div(self, other: Self) -> Self {
        let inverse = T::constant(1.0).div(other.net());
        self.mul(Self::of(inverse))
    }

    fn pow(self, exponent: Self) -> Self {
        Self::of(self.net().pow(exponent.net()))
    }

    fn call(self, function: Function, other: Self) -> Self {
        Self::of(self.net().call(function, other.net()))
    }

    fn read(self, curve: &Curve) -> Self {
        Self::of(self.net().read(curve))
    }
}
