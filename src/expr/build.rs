//! Making expressions from others.
//!
//! Whatever is made here is tidied on the way: terms of 0 and factors of 1 are dropped, and sums
//! and products are flattened. That keeps derived formulas short enough to read. Nothing is
//! cancelled or multiplied out, which is the work of [`super::algebra`].

use std::ops;

use super::{Expr, Function, Name};

impl Expr {
    /// A flat sum without terms of 0.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut terms: Vec<Self> = terms.into_iter().flat_map(Self::into_terms).collect();
        terms.retain(|term| !term.is_zero());

        if terms.len() > 1 {
            Self::Sum(terms)
        } else {
            terms.pop().unwrap_or(Self::ZERO)
        }
    }

    /// The terms of a sum. Anything else is a sum of one term.
    pub fn into_terms(self) -> Vec<Self> {
        match self {
            Self::Sum(terms) => terms,
            single => vec![single],
        }
    }

    /// A flat product without factors of 1, and with its sign in front.
    pub fn fraction(over: Vec<Self>, under: Vec<Self>) -> Self {
        let mut fraction = Fraction::default();
        for factor in over {
            fraction.multiply(factor);
        }
        for factor in under {
            fraction.divide(factor);
        }
        fraction.finish()
    }

    /// This to a power, where `x^0` is 1 and `x^1` is `x`.
    pub fn power(self, exponent: Self) -> Self {
        match exponent {
            Self::Number(0.0) => Self::ONE,
            Self::Number(1.0) => self,
            exponent => Self::Power(Box::new(self), Box::new(exponent)),
        }
    }

    /// A call, where a delay of 0 is 0, and so is a choice between 0 and 0.
    pub fn call(function: Function, arguments: Vec<Self>) -> Self {
        match (function, arguments.as_slice()) {
            (Function::Delay, [inner, _]) if inner.is_zero() => Self::ZERO,
            (Function::If, [_, then, otherwise]) if then.is_zero() && otherwise.is_zero() => {
                Self::ZERO
            }
            _ => Self::Call(function, arguments),
        }
    }

    /// Replaces the names that `replacement` knows.
    pub fn substitute(&self, replacement: &impl Fn(&Name) -> Option<Self>) -> Self {
        let one = |child: &Self| child.substitute(replacement);
        let all = |children: &[Self]| -> Vec<Self> { children.iter().map(one).collect() };

        match self {
            Self::Number(_) | Self::Time | Self::Pi | Self::Duration { .. } => self.clone(),
            Self::Indexed(_) | Self::Total(_) => self.clone(),
            Self::Name(name) => replacement(name).unwrap_or_else(|| self.clone()),
            Self::Negative(inner) => -one(inner),
            Self::Sum(terms) => Self::sum(all(terms)),
            Self::Product { over, under } => Self::fraction(all(over), all(under)),
            Self::Power(base, exponent) => one(base).power(one(exponent)),
            Self::Call(function, arguments) => Self::call(*function, all(arguments)),
        }
    }
}

/// A product while its factors are gathered.
#[derive(Default)]
struct Fraction {
    over: Vec<Expr>,
    under: Vec<Expr>,
    /// Whether an odd number of minus signs has been taken off the factors.
    is_negative: bool,
}

impl Fraction {
    fn multiply(&mut self, factor: Expr) {
        match self.take_sign(factor) {
            Expr::Number(1.0) => {}
            Expr::Product { over, under } => {
                self.over.extend(over);
                self.under.extend(under);
            }
            factor => self.over.push(factor),
        }
    }

    fn divide(&mut self, factor: Expr) {
        match self.take_sign(factor) {
            Expr::Number(1.0) => {}
            Expr::Product { over, under } => {
                self.under.extend(over);
                self.over.extend(under);
            }
            factor => self.under.push(factor),
        }
    }

    /// Moves a factor's minus signs to the front of the fraction.
    fn take_sign(&mut self, mut factor: Expr) -> Expr {
        while let Expr::Negative(inner) = factor {
            self.is_negative = !self.is_negative;
            factor = *inner;
        }
        factor
    }

    /// The shortest expression for the gathered factors.
    fn finish(mut self) -> Expr {
        if self.over.iter().any(Expr::is_zero) {
            return Expr::ZERO;
        }

        let product = if self.under.is_empty() && self.over.len() < 2 {
            self.over.pop().unwrap_or(Expr::ONE)
        } else {
            Expr::Product {
                over: self.over,
                under: self.under,
            }
        };
        if self.is_negative { -product } else { product }
    }
}

impl ops::Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Negative(inner) => *inner,
            zero if zero.is_zero() => zero,
            other => Self::Negative(Box::new(other)),
        }
    }
}

impl ops::Sub for Expr {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::sum([self, -other])
    }
}

impl ops::Mul for Expr {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::fraction(vec![self, other], Vec::new())
    }
}

impl ops::Div for Expr {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::fraction(vec![self], vec![other])
    }
}
