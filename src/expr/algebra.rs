//! Simplification of rational formulas. A formula is kept as a product of polynomial factors, so
//! that common factors cancel without a greatest common divisor and results look as papers print them.
//! Every operation gives `None` when the result would be too large to be of use.

use std::collections::BTreeMap;

pub use super::polynomial::Atom;
use super::{Expr, Function, Name, polynomial::Polynomial, print::rounded};

const POWER_LIMIT: i32 = 12;
const ATOM_LIMIT: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct Rational {
    coefficient: f64,
    factors: BTreeMap<Polynomial, i32>,
}

impl Rational {
    pub fn number(value: f64) -> Self {
        Self {
            coefficient: value,
            factors: BTreeMap::new(),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.coefficient == 0.0
    }

    fn from_polynomial(polynomial: &Polynomial) -> Self {
        let Some((coefficient, common, rest)) = polynomial.without_content() else {
            return Self::number(0.0);
        };
        let mut factors: BTreeMap<_, _> = common
            .powers()
            .map(|(atom, exponent)| (Polynomial::atom(atom), exponent))
            .collect();
        if rest.terms().len() > 1 {
            factors.insert(rest, 1);
        }
        Self {
            coefficient,
            factors,
        }
    }

    fn factor(polynomial: &Polynomial, exponent: i32) -> Self {
        Self {
            coefficient: 1.0,
            factors: BTreeMap::from([(polynomial.clone(), exponent)]),
        }
    }

    pub fn negated(&self) -> Self {
        self.times(&Self::number(-1.0))
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self {
            coefficient: self.coefficient * other.coefficient,
            factors: self.factors.clone(),
        };
        for (factor, exponent) in &other.factors {
            *product.factors.entry(factor.clone()).or_insert(0) += exponent;
        }
        product
            .factors
            .retain(|_, exponent| *exponent != 0 && product.coefficient != 0.0);
        product
    }

    pub fn power(&self, exponent: i32) -> Option<Self> {
        let coefficient = self.coefficient.powi(exponent);
        let raised = Self {
            coefficient,
            factors: self
                .factors
                .iter()
                .map(|(factor, own)| (factor.clone(), own * exponent))
                .collect(),
        };
        (coefficient.is_finite()
            && raised
                .factors
                .values()
                .all(|exponent| exponent.abs() <= POWER_LIMIT))
        .then(|| Self::number(1.0).times(&raised))
    }

    pub fn over(&self, other: &Self) -> Option<Self> {
        Some(self.times(&other.power(-1)?))
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        if self.is_zero() || other.is_zero() {
            return Some(if self.is_zero() { other } else { self }.clone());
        }
        let known = || self.factors.keys().chain(other.factors.keys());
        let exponent =
            |side: &Self, factor: &Polynomial| side.factors.get(factor).copied().unwrap_or(0);
        let lowest = known().map(|factor| {
            (
                factor.clone(),
                exponent(self, factor).min(exponent(other, factor)),
            )
        });
        let mut common = Self {
            coefficient: 1.0,
            factors: lowest.filter(|(_, exponent)| *exponent != 0).collect(),
        };
        let mut sum = self
            .over(&common)?
            .expanded()?
            .plus(&other.over(&common)?.expanded()?)?;
        for factor in known().filter(|factor| factor.terms().len() > 1) {
            while sum.terms().len() > 1
                && let Some(quotient) = sum.divided_by(factor)
            {
                (sum, common) = (quotient, common.times(&Self::factor(factor, 1)));
            }
        }
        Some(common.times(&Self::from_polynomial(&sum)))
    }

    /// Multiplies out a product that has no denominator.
    fn expanded(&self) -> Option<Polynomial> {
        let mut repeated = self
            .factors
            .iter()
            .flat_map(|(factor, exponent)| (0..*exponent).map(move |_| factor));
        repeated.try_fold(Polynomial::constant(self.coefficient), |product, factor| {
            product.times(factor)
        })
    }

    pub fn contains(&self, atom: Atom) -> bool {
        self.factors.keys().any(|factor| factor.degree_in(atom) > 0)
    }

    pub fn substitute(&self, atom: Atom, value: &Self) -> Option<Self> {
        self.factors.iter().try_fold(
            Self::number(self.coefficient),
            |product, (factor, exponent)| {
                let horner = |sum: Self, degree: i32| {
                    sum.times(value)
                        .plus(&Self::from_polynomial(&factor.coefficient_of(atom, degree)))
                };
                let replaced = (0..=factor.degree_in(atom))
                    .rev()
                    .try_fold(Self::number(0.0), horner)?;
                Some(product.times(&replaced.power(*exponent)?))
            },
        )
    }

    /// The values of `atom` that make this zero, from the factors that are linear in it.
    pub fn linear_roots(&self, atom: Atom) -> impl Iterator<Item = Self> + '_ {
        let linear = self
            .factors
            .iter()
            .filter(move |(factor, exponent)| **exponent > 0 && factor.degree_in(atom) == 1);
        linear.filter_map(move |(factor, _)| {
            let [constant, slope] =
                [0, 1].map(|degree| Self::from_polynomial(&factor.coefficient_of(atom, degree)));
            constant.negated().over(&slope)
        })
    }
}

/// The atoms of a set of formulas, with the value that each has at one point.
pub struct Algebra<'a> {
    atoms: Vec<Expr>,
    value_of: &'a dyn Fn(&str) -> f64,
}

impl<'a> Algebra<'a> {
    /// Atoms print in the order of `names`. The values settle kinks and the signs of factors.
    pub fn new(names: impl IntoIterator<Item = Name>, value_of: &'a dyn Fn(&str) -> f64) -> Self {
        Self {
            atoms: names.into_iter().map(Expr::Name).collect(),
            value_of,
        }
    }

    pub fn atom(&mut self, expr: Expr) -> Option<Atom> {
        let atom = self
            .atoms
            .iter()
            .position(|known| *known == expr)
            .unwrap_or_else(|| {
                self.atoms.push(expr);
                self.atoms.len() - 1
            });
        (atom < ATOM_LIMIT).then_some(atom)
    }

    pub fn value(&self, expr: &Expr) -> f64 {
        expr.evaluate(0.0, &self.value_of)
    }

    pub fn simplify(&mut self, expr: &Expr) -> Option<Rational> {
        let opaque = match expr {
            Expr::Number(value) => return Some(Rational::number(*value)),
            Expr::Negative(inner) => return Some(self.simplify(inner)?.negated()),
            Expr::Sum(terms) => {
                return terms.iter().try_fold(Rational::number(0.0), |sum, term| {
                    sum.plus(&self.simplify(term)?)
                });
            }
            Expr::Product { over, under } => {
                let top = over
                    .iter()
                    .try_fold(Rational::number(1.0), |product, factor| {
                        Some(product.times(&self.simplify(factor)?))
                    })?;
                return under
                    .iter()
                    .try_fold(top, |product, factor| product.over(&self.simplify(factor)?));
            }
            Expr::Power(base, exponent) => match (self.simplify(base)?, exponent.constant()) {
                (base, Some(whole))
                    if whole.fract() == 0.0 && whole.abs() <= f64::from(POWER_LIMIT) =>
                {
                    return base.power(whole as i32);
                }
                (base, _) if base.is_zero() && self.value(exponent) > 0.0 => return Some(base),
                (base, _) => self.expr(&base).power((**exponent).clone()),
            },
            Expr::Call(Function::Step, _) => return Some(Rational::number(self.value(expr))),
            Expr::Call(function, arguments) => {
                let simple = arguments
                    .iter()
                    .map(|argument| self.simplify(argument).map(|rational| self.expr(&rational)))
                    .collect::<Option<_>>()?;
                Expr::Call(*function, simple)
            }
            leaf => leaf.clone(),
        };
        // exp(0), min(0, c) and their like.
        if !matches!(opaque, Expr::Name(_) | Expr::Duration { .. })
            && let Some(value) = opaque
                .constant()
                .filter(|value| value.fract() == 0.0)
                .or(Some(0.0).filter(|_| self.is_minimum_at_zero(&opaque)))
        {
            return Some(Rational::number(value));
        }
        Some(Rational::factor(&Polynomial::atom(self.atom(opaque)?), 1))
    }

    fn is_minimum_at_zero(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Call(Function::Min, arguments) if arguments.contains(&Expr::ZERO))
            && self.value(expr) == 0.0
    }

    /// Each factor is turned so that it is positive, and its positive terms come first.
    pub fn expr(&self, rational: &Rational) -> Expr {
        let mut coefficient = rational.coefficient;
        let mut sides = [Vec::new(), Vec::new()];
        for (factor, exponent) in &rational.factors {
            let turn = factor.terms().len() > 1 && self.value(&self.polynomial(factor, 1.0)) < 0.0;
            let sign: f64 = if turn { -1.0 } else { 1.0 };
            coefficient *= sign.powi(*exponent);
            sides[usize::from(*exponent < 0)].push(
                self.polynomial(factor, sign)
                    .power(Expr::Number(f64::from(exponent.abs()))),
            );
        }
        let [over, under] = sides;
        scaled(coefficient, over, under)
    }

    fn polynomial(&self, polynomial: &Polynomial, sign: f64) -> Expr {
        let mut terms: Vec<Expr> = polynomial
            .terms()
            .map(|(monomial, coefficient)| {
                let powers = monomial.powers().map(|(atom, exponent)| {
                    self.atoms[atom]
                        .clone()
                        .power(Expr::Number(f64::from(exponent)))
                });
                scaled(sign * coefficient, powers.collect(), Vec::new())
            })
            .collect();
        terms.sort_by_key(|term| matches!(term, Expr::Negative(_)));
        Expr::sum(terms)
    }
}

fn scaled(coefficient: f64, mut over: Vec<Expr>, under: Vec<Expr>) -> Expr {
    over.insert(0, Expr::Number(rounded(coefficient.abs(), 12)));
    let product = Expr::fraction(over, under);
    if coefficient < 0.0 { -product } else { product }
}
