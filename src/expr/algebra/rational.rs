//! Rational formulas, as products of powers of polynomials.

use std::collections::BTreeMap;

use super::{monomial::Atom, polynomial::Polynomial};

/// The highest power of a factor. Adding multiplies powers out, so the limit bounds the work.
pub const POWER_LIMIT: i32 = 12;

/// A number times a product of powers of polynomials.
#[derive(Clone, Debug, PartialEq)]
pub struct Rational {
    pub(super) coefficient: f64,
    /// Each factor's exponent, which is negative in the denominator. A factor is a single atom or
    /// a sum led by a coefficient of 1, so that factors which differ only by a number are equal.
    pub(super) factors: BTreeMap<Polynomial, i32>,
}

impl Rational {
    /// A plain number.
    pub fn number(value: f64) -> Self {
        Self {
            coefficient: value,
            factors: BTreeMap::new(),
        }
    }

    /// A single factor.
    pub(super) fn factor(polynomial: Polynomial) -> Self {
        Self {
            coefficient: 1.0,
            factors: BTreeMap::from([(polynomial, 1)]),
        }
    }

    /// A polynomial, with what its terms share as factors of their own.
    fn from_polynomial(polynomial: &Polynomial) -> Self {
        let Some(factored) = polynomial.factored() else {
            return Self::number(0.0);
        };

        let mut rational = Self::number(factored.coefficient);
        for power in factored.common.powers() {
            rational
                .factors
                .insert(Polynomial::atom(power.atom), power.exponent);
        }

        // Of a single term, only 1 remains.
        if factored.rest.is_sum() {
            rational.factors.insert(factored.rest, 1);
        }
        rational
    }

    /// Whether the formula is 0 at all values of its atoms.
    pub fn is_zero(&self) -> bool {
        self.coefficient == 0.0
    }

    /// Whether the atom occurs in the formula.
    pub fn contains(&self, atom: Atom) -> bool {
        self.factors.keys().any(|factor| factor.degree_in(atom) > 0)
    }

    /// The formula with its sign turned.
    pub fn negated(&self) -> Self {
        self.times(&Self::number(-1.0))
    }

    /// The product, in which equal factors cancel.
    pub fn times(&self, other: &Self) -> Self {
        let coefficient = self.coefficient * other.coefficient;
        if coefficient == 0.0 {
            return Self::number(coefficient);
        }

        let mut factors = self.factors.clone();
        for (factor, exponent) in &other.factors {
            *factors.entry(factor.clone()).or_insert(0) += exponent;
        }
        factors.retain(|_, exponent| *exponent != 0);
        Self {
            coefficient,
            factors,
        }
    }

    /// A whole power, unless it divides by zero or raises a factor too high.
    pub fn power(&self, exponent: i32) -> Option<Self> {
        let mut raised = Self::number(self.coefficient.powi(exponent));
        for (factor, own) in &self.factors {
            raised.factors.insert(factor.clone(), own * exponent);
        }

        let is_too_high = raised.factors.values().any(|own| own.abs() > POWER_LIMIT);
        if is_too_high || !raised.coefficient.is_finite() {
            return None;
        }

        // Multiplying by 1 drops the factors whose exponent has become 0.
        Some(Self::number(1.0).times(&raised))
    }

    /// The quotient.
    pub fn over(&self, other: &Self) -> Option<Self> {
        Some(self.times(&other.power(-1)?))
    }

    /// The sum, over a common denominator and with as many factors as can be kept.
    pub fn plus(&self, other: &Self) -> Option<Self> {
        if self.is_zero() {
            return Some(other.clone());
        }
        if other.is_zero() {
            return Some(self.clone());
        }

        // Without what they share, the two are polynomials and can be added.
        let mut common = self.shared_with(other);
        let left = self.over(&common)?.expanded()?;
        let right = other.over(&common)?.expanded()?;
        let mut sum = left.plus(&right)?;

        // There is no search for the sum's factors. Only those of the two sides are tried, which
        // is enough to cancel against the denominator.
        let known = self.factors.keys().chain(other.factors.keys());
        for factor in known.filter(|factor| factor.is_sum()) {
            while sum.is_sum()
                && let Some(quotient) = sum.divided_by(factor)
            {
                sum = quotient;
                common = common.times(&Self::factor(factor.clone()));
            }
        }

        Some(common.times(&Self::from_polynomial(&sum)))
    }

    /// The formula with `value` in the place of an atom.
    pub fn substitute(&self, atom: Atom, value: &Self) -> Option<Self> {
        let mut product = Self::number(self.coefficient);

        for (factor, exponent) in &self.factors {
            // Horner's rule, with the factor as a polynomial in the atom.
            let mut replaced = Self::number(0.0);
            for degree in (0..=factor.degree_in(atom)).rev() {
                let coefficient = Self::from_polynomial(&factor.coefficient_of(atom, degree));
                replaced = replaced.times(value).plus(&coefficient)?;
            }

            product = product.times(&replaced.power(*exponent)?);
        }
        Some(product)
    }

    /// The values of `atom` that make this zero, from the factors that are linear in it.
    pub fn linear_roots(&self, atom: Atom) -> impl Iterator<Item = Self> + '_ {
        self.factors.iter().filter_map(move |(factor, exponent)| {
            if *exponent <= 0 || factor.degree_in(atom) != 1 {
                return None;
            }

            // The factor is `constant + slope * atom`.
            let constant = Self::from_polynomial(&factor.coefficient_of(atom, 0));
            let slope = Self::from_polynomial(&factor.coefficient_of(atom, 1));
            constant.negated().over(&slope)
        })
    }

    /// Each factor at the lower of its two exponents: what the numerators share, over the common
    /// denominator.
    fn shared_with(&self, other: &Self) -> Self {
        let mut shared = Self::number(1.0);
        for factor in self.factors.keys().chain(other.factors.keys()) {
            let lowest = self.exponent_of(factor).min(other.exponent_of(factor));
            if lowest != 0 {
                shared.factors.insert(factor.clone(), lowest);
            }
        }
        shared
    }

    fn exponent_of(&self, factor: &Polynomial) -> i32 {
        self.factors.get(factor).copied().unwrap_or(0)
    }

    /// Multiplies out a product that has no denominator.
    fn expanded(&self) -> Option<Polynomial> {
        let mut product = Polynomial::constant(self.coefficient);
        for (factor, exponent) in &self.factors {
            for _ in 0..*exponent {
                product = product.times(factor)?;
            }
        }
        Some(product)
    }
}
