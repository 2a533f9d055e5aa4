//! Expressions in two forms: a tree with names, for people, and a register tape, for speed.

pub mod algebra;
mod derive;
pub mod enclosure;
pub mod numeral;
mod parse;
mod polynomial;
pub mod print;
pub mod scalar;
pub mod tape;
mod unit;

use std::{ops, sync::Arc};

pub use parse::{is_name, is_reserved, parse};
pub use unit::TimeUnit;

pub type Name = Arc<str>;

/// Sums and products are lists, so that a long one makes a wide tree and not a deep one.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Number(f64),
    Name(Name),
    Time,
    Pi,
    /// `amount` of `unit`, which is `value` in the scenario's unit.
    Duration {
        amount: f64,
        unit: TimeUnit,
        value: f64,
    },
    Negative(Box<Expr>),
    Sum(Vec<Expr>),
    Product {
        over: Vec<Expr>,
        under: Vec<Expr>,
    },
    Power(Box<Expr>, Box<Expr>),
    Call(Function, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Exp,
    Ln,
    Sqrt,
    Sin,
    Cos,
    Abs,
    Min,
    Max,
    /// 1 from zero up, else 0. Only derivatives of `min`, `max` and `abs` contain it.
    Step,
}

impl Function {
    pub const TYPED: [Self; 8] = [
        Self::Exp,
        Self::Ln,
        Self::Sqrt,
        Self::Sin,
        Self::Cos,
        Self::Abs,
        Self::Min,
        Self::Max,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Sqrt => "sqrt",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Abs => "abs",
            Self::Min => "min",
            Self::Max => "max",
            Self::Step => "step",
        }
    }

    pub fn takes_many(self) -> bool {
        matches!(self, Self::Min | Self::Max)
    }

    /// Functions of one argument ignore `b`. A NaN always passes through, so that it gets reported.
    /// The libm crate gives the same bits on every machine, which the system's library does not promise.
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Exp => libm::exp(a),
            Self::Ln => libm::log(a),
            Self::Sqrt => a.sqrt(),
            Self::Sin => libm::sin(a),
            Self::Cos => libm::cos(a),
            Self::Abs => a.abs(),
            Self::Min if b < a || b.is_nan() => b,
            Self::Max if b > a || b.is_nan() => b,
            Self::Min | Self::Max => a,
            Self::Step => f64::from(a >= 0.0),
        }
    }
}

impl Expr {
    pub const ZERO: Self = Self::Number(0.0);
    pub const ONE: Self = Self::Number(1.0);

    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut terms: Vec<Self> = terms
            .into_iter()
            .flat_map(Self::into_terms)
            .filter(|term| !term.is_zero())
            .collect();
        if terms.len() > 1 {
            Self::Sum(terms)
        } else {
            terms.pop().unwrap_or(Self::ZERO)
        }
    }

    pub fn into_terms(self) -> Vec<Self> {
        match self {
            Self::Sum(terms) => terms,
            single => vec![single],
        }
    }

    /// A flat product without factors of 1, and with its sign in front.
    pub fn fraction(over: Vec<Self>, under: Vec<Self>) -> Self {
        let mut sides = [Vec::new(), Vec::new()];
        let mut negative = false;
        for (side, mut factor) in over
            .into_iter()
            .map(|f| (0, f))
            .chain(under.into_iter().map(|f| (1, f)))
        {
            while let Self::Negative(inner) = factor {
                (negative, factor) = (!negative, *inner);
            }
            match factor {
                Self::Product { over, under } => {
                    sides[side].extend(over);
                    sides[1 - side].extend(under);
                }
                factor if factor == Self::ONE => {}
                factor => sides[side].push(factor),
            }
        }
        let [mut over, under] = sides;
        if over.iter().any(Self::is_zero) {
            return Self::ZERO;
        }
        let product = if under.is_empty() && over.len() < 2 {
            over.pop().unwrap_or(Self::ONE)
        } else {
            Self::Product { over, under }
        };
        if negative { -product } else { product }
    }

    pub fn power(self, exponent: Self) -> Self {
        match exponent {
            Self::Number(0.0) => Self::ONE,
            Self::Number(1.0) => self,
            exponent => Self::Power(Box::new(self), Box::new(exponent)),
        }
    }

    /// Calls `visit` on this node and on every node below it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Negative(inner) => inner.walk(visit),
            Self::Sum(children) | Self::Call(_, children) => {
                children.iter().for_each(|child| child.walk(visit))
            }
            Self::Product { over, under } => {
                over.iter().chain(under).for_each(|child| child.walk(visit))
            }
            Self::Power(base, exponent) => [base, exponent]
                .into_iter()
                .for_each(|child| child.walk(visit)),
            _ => {}
        }
    }

    pub fn names(&self) -> Vec<&Name> {
        let mut names = Vec::new();
        self.walk(&mut |node| {
            if let Self::Name(name) = node {
                names.push(name);
            }
        });
        names
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    pub fn uses_time(&self) -> bool {
        let mut found = false;
        self.walk(&mut |node| found |= matches!(node, Self::Time));
        found
    }

    /// Replaces the names that `replacement` knows.
    pub fn substitute(&self, replacement: &impl Fn(&Name) -> Option<Self>) -> Self {
        let all = |children: &[Self]| {
            children
                .iter()
                .map(|child| child.substitute(replacement))
                .collect::<Vec<_>>()
        };
        match self {
            Self::Name(name) => replacement(name).unwrap_or_else(|| self.clone()),
            Self::Negative(inner) => -inner.substitute(replacement),
            Self::Sum(terms) => Self::sum(all(terms)),
            Self::Product { over, under } => Self::fraction(all(over), all(under)),
            Self::Power(base, exponent) => base
                .substitute(replacement)
                .power(exponent.substitute(replacement)),
            Self::Call(function, arguments) => Self::Call(*function, all(arguments)),
            leaf => leaf.clone(),
        }
    }

    /// Slow but simple; repeated evaluation goes through a [`tape::Tape`].
    pub fn evaluate(&self, time: f64, value_of: &impl Fn(&str) -> f64) -> f64 {
        let value = |child: &Self| child.evaluate(time, value_of);
        match self {
            Self::Number(value) | Self::Duration { value, .. } => *value,
            Self::Name(name) => value_of(name),
            Self::Time => time,
            Self::Pi => std::f64::consts::PI,
            Self::Negative(inner) => -value(inner),
            Self::Sum(terms) => terms.iter().map(value).sum(),
            Self::Product { over, under } => {
                over.iter().map(value).product::<f64>() / under.iter().map(value).product::<f64>()
            }
            Self::Power(base, exponent) => libm::pow(value(base), value(exponent)),
            Self::Call(function, arguments) => match arguments.as_slice() {
                [only] => function.apply(value(only), 0.0),
                many => many
                    .iter()
                    .map(value)
                    .reduce(|a, b| function.apply(a, b))
                    .unwrap_or(f64::NAN),
            },
        }
    }

    /// The value of an expression that has no names and no time.
    pub fn constant(&self) -> Option<f64> {
        (self.names().is_empty() && !self.uses_time()).then(|| self.evaluate(0.0, &|_| f64::NAN))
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

#[cfg(test)]
mod tests;
