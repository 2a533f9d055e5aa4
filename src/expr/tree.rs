//! The tree of an expression, and what can be read off it.

use super::{Function, Indexed, Name, TimeUnit};

/// An expression as a tree.
///
/// Sums and products are lists, so that a long one makes a wide tree and not a deep one.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// A plain number.
    Number(f64),
    /// A compartment, a parameter or a definition.
    Name(Name),
    /// The time, `t`.
    Time,
    /// The constant π.
    Pi,
    /// `amount` of `unit`, which is `value` in the scenario's unit.
    Duration {
        amount: f64,
        unit: TimeUnit,
        value: f64,
    },
    /// An expression with its sign turned.
    Negative(Box<Expr>),
    /// Terms that are added. One that is taken away is a [`Self::Negative`].
    Sum(Vec<Expr>),
    /// The factors `over` the line of a fraction, divided by those `under` it.
    Product { over: Vec<Expr>, under: Vec<Expr> },
    /// A base and its exponent.
    Power(Box<Expr>, Box<Expr>),
    /// A function and its arguments.
    Call(Function, Vec<Expr>),
    /// A name with indices. Like a [`Self::Total`], it is expanded before anything is computed,
    /// and is kept only for printing.
    Indexed(Box<Indexed>),
    /// A sum over the levels of a stratum.
    Total(Box<Total>),
}

/// `sum(j, term)`, or `sum(j != i, term)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Total {
    pub index: Name,
    /// The index or the level that is left out.
    pub except: Option<Name>,
    pub term: Expr,
}

impl Expr {
    pub const ZERO: Self = Self::Number(0.0);
    pub const ONE: Self = Self::Number(1.0);

    /// Whether this is the number 0 itself. `x - x` is not.
    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    /// Whether a minus sign stands in front.
    pub fn is_negated(&self) -> bool {
        matches!(self, Self::Negative(_))
    }

    /// Calls `visit` on this node and on every node below it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);

        match self {
            Self::Number(_) | Self::Name(_) | Self::Time | Self::Pi | Self::Duration { .. } => {}
            Self::Indexed(_) => {}
            Self::Total(total) => total.term.walk(visit),
            Self::Negative(inner) => inner.walk(visit),
            Self::Sum(children) | Self::Call(_, children) => {
                for child in children {
                    child.walk(visit);
                }
            }
            Self::Product { over, under } => {
                for factor in over.iter().chain(under) {
                    factor.walk(visit);
                }
            }
            Self::Power(base, exponent) => {
                base.walk(visit);
                exponent.walk(visit);
            }
        }
    }

    /// The names in the expression, each as often as it occurs.
    pub fn names(&self) -> Vec<&Name> {
        let mut names = Vec::new();
        self.walk(&mut |node| {
            if let Self::Name(name) = node {
                names.push(name);
            }
        });
        names
    }

    /// The number of nodes in the tree.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    /// Whether `t` itself occurs. A name may still stand for something that changes with time.
    pub fn uses_time(&self) -> bool {
        let mut found = false;
        self.walk(&mut |node| found |= matches!(node, Self::Time));
        found
    }

    /// Whether this function is called anywhere in the expression.
    pub fn calls(&self, function: Function) -> bool {
        let mut found = false;
        self.walk(&mut |node| found |= matches!(node, Self::Call(own, _) if *own == function));
        found
    }

    /// The value at a time, with each name's value from `value_of`.
    ///
    /// This is slow but simple. Repeated evaluation goes through a [`super::tape::Tape`].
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
                let numerator: f64 = over.iter().map(value).product();
                let denominator: f64 = under.iter().map(value).product();
                numerator / denominator
            }
            Self::Power(base, exponent) => libm::pow(value(base), value(exponent)),
            Self::Call(function, arguments) => match (function, arguments.as_slice()) {
                (Function::If, [condition, then, otherwise]) => match value(condition) {
                    0.0 => value(otherwise),
                    truth => truth * value(then),
                },
                (Function::Delay, [inner, lag]) => inner.evaluate(time - value(lag), value_of),
                (_, [only]) => function.apply(value(only), 0.0),

                // `min` and `max` take their arguments two at a time.
                _ => {
                    let values = arguments.iter().map(value);
                    values
                        .reduce(|a, b| function.apply(a, b))
                        .unwrap_or(f64::NAN)
                }
            },
            Self::Indexed(_) | Self::Total(_) => f64::NAN,
        }
    }

    /// The value of an expression that has no names and no time.
    pub fn constant(&self) -> Option<f64> {
        if !self.names().is_empty() || self.uses_time() {
            return None;
        }
        Some(self.evaluate(0.0, &|_| f64::NAN))
    }
}
