//! From expressions to rational formulas, and back.

use super::{
    monomial::Atom,
    polynomial::Polynomial,
    rational::{POWER_LIMIT, Rational},
};
use crate::expr::{Expr, Function, Name, print::rounded};

/// A monomial keeps an exponent for each atom up to its last, so the limit bounds the work.
const ATOM_LIMIT: usize = 200;

/// The significant digits that a coefficient keeps. Any others are rounding error.
const COEFFICIENT_DIGITS: usize = 12;

/// The atoms of a set of formulas, with the value that each has at one point.
pub struct Algebra<'a> {
    /// What each atom stands for.
    atoms: Vec<Expr>,
    /// Each name's value at the point.
    value_of: &'a dyn Fn(&str) -> f64,
}

impl<'a> Algebra<'a> {
    /// Atoms print in the order of `names`. The values settle kinks and the signs of factors.
    pub fn new(names: impl IntoIterator<Item = Name>, value_of: &'a dyn Fn(&str) -> f64) -> Self {
        let atoms = names.into_iter().map(Expr::Name).collect();
        Self { atoms, value_of }
    }

    /// The atom that stands for an expression. One is added if there is none yet.
    pub fn atom(&mut self, expr: Expr) -> Option<Atom> {
        let atom = match self.atoms.iter().position(|known| *known == expr) {
            Some(atom) => atom,
            None => {
                self.atoms.push(expr);
                self.atoms.len() - 1
            }
        };
        (atom < ATOM_LIMIT).then_some(atom)
    }

    /// The expression's value at the point, and at time 0.
    pub fn value(&self, expr: &Expr) -> f64 {
        expr.evaluate(0.0, &self.value_of)
    }
}

/// From an expression.
impl Algebra<'_> {
    /// The expression as a rational formula, with its common factors cancelled.
    pub fn simplify(&mut self, expr: &Expr) -> Option<Rational> {
        match expr {
            Expr::Number(value) => Some(Rational::number(*value)),
            Expr::Name(_) | Expr::Duration { .. } | Expr::Time | Expr::Pi => {
                self.as_atom(expr.clone())
            }
            Expr::Negative(inner) => Some(self.simplify(inner)?.negated()),
            Expr::Sum(terms) => self.sum(terms),
            Expr::Product { over, under } => self.product(over, under),
            Expr::Power(base, exponent) => self.power(base, exponent),
            // A kink is settled by the side on which the point lies.
            Expr::Call(Function::Step, _) => Some(Rational::number(self.value(expr))),
            Expr::Call(function, arguments) => match (function, arguments.as_slice()) {
                (Function::If, [condition, then, otherwise]) => {
                    let holds = self.value(condition) != 0.0;
                    self.simplify(if holds { then } else { otherwise })
                }
                // At rest, the past is as the present.
                (Function::Delay, [inner, _]) => self.simplify(inner),
                _ => self.call(*function, arguments),
            },
            Expr::Indexed(_) | Expr::Total(_) => None,
        }
    }

    fn sum(&mut self, terms: &[Expr]) -> Option<Rational> {
        let mut sum = Rational::number(0.0);
        for term in terms {
            sum = sum.plus(&self.simplify(term)?)?;
        }
        Some(sum)
    }

    fn product(&mut self, over: &[Expr], under: &[Expr]) -> Option<Rational> {
        let mut product = Rational::number(1.0);
        for factor in over {
            product = product.times(&self.simplify(factor)?);
        }
        for factor in under {
            product = product.over(&self.simplify(factor)?)?;
        }
        Some(product)
    }

    /// Only a small whole power is rational, or a positive power of zero.
    fn power(&mut self, base: &Expr, exponent: &Expr) -> Option<Rational> {
        let base = self.simplify(base)?;

        if let Some(constant) = exponent.constant()
            && constant.fract() == 0.0
            && constant.abs() <= f64::from(POWER_LIMIT)
        {
            return base.power(constant as i32);
        }

        if base.is_zero() && self.value(exponent) > 0.0 {
            return Some(base);
        }

        let power = self.expr(&base).power(exponent.clone());
        self.opaque(power)
    }

    /// A call is not rational, but its arguments can be simplified.
    fn call(&mut self, function: Function, arguments: &[Expr]) -> Option<Rational> {
        let mut simplified = Vec::new();
        for argument in arguments {
            let rational = self.simplify(argument)?;
            simplified.push(self.expr(&rational));
        }
        self.opaque(Expr::Call(function, simplified))
    }

    /// A power or a call that the algebra cannot look into. It is an atom, unless it is plainly a
    /// whole number.
    fn opaque(&mut self, expr: Expr) -> Option<Rational> {
        // exp(0) and its like.
        if let Some(value) = expr.constant()
            && value.fract() == 0.0
        {
            return Some(Rational::number(value));
        }

        // min(0, c), where c is not negative at the point.
        if let Expr::Call(Function::Min, arguments) = &expr
            && arguments.contains(&Expr::ZERO)
            && self.value(&expr) == 0.0
        {
            return Some(Rational::number(0.0));
        }

        self.as_atom(expr)
    }

    fn as_atom(&mut self, expr: Expr) -> Option<Rational> {
        let atom = self.atom(expr)?;
        Some(Rational::factor(Polynomial::atom(atom)))
    }
}

/// Back to an expression.
impl Algebra<'_> {
    /// The formula as papers print it. Each factor is turned so that it is positive at the point,
    /// and its positive terms come first.
    pub fn expr(&self, rational: &Rational) -> Expr {
        let mut coefficient = rational.coefficient;
        let mut over = Vec::new();
        let mut under = Vec::new();

        for (factor, &exponent) in &rational.factors {
            // The coefficient makes up for a factor that is turned.
            let is_turned = factor.is_sum() && self.value(&self.polynomial(factor, 1.0)) < 0.0;
            let sign: f64 = if is_turned { -1.0 } else { 1.0 };
            coefficient *= sign.powi(exponent);

            let power = raised(self.polynomial(factor, sign), exponent.abs());
            if exponent < 0 {
                under.push(power);
            } else {
                over.push(power);
            }
        }

        scaled(coefficient, over, under)
    }

    /// `sign` times a polynomial, with the positive terms first.
    fn polynomial(&self, polynomial: &Polynomial, sign: f64) -> Expr {
        let mut terms = Vec::new();
        for term in polynomial.terms() {
            let mut factors = Vec::new();
            for power in term.monomial.powers() {
                factors.push(raised(self.atoms[power.atom].clone(), power.exponent));
            }
            terms.push(scaled(sign * term.coefficient, factors, Vec::new()));
        }

        terms.sort_by_key(Expr::is_negated);
        Expr::sum(terms)
    }
}

fn raised(base: Expr, exponent: i32) -> Expr {
    base.power(Expr::Number(f64::from(exponent)))
}

/// `coefficient * over / under`, with the sign in front and the number first.
fn scaled(coefficient: f64, mut over: Vec<Expr>, under: Vec<Expr>) -> Expr {
    let size = rounded(coefficient.abs(), COEFFICIENT_DIGITS);
    over.insert(0, Expr::Number(size));

    let product = Expr::fraction(over, under);
    if coefficient < 0.0 { -product } else { product }
}
