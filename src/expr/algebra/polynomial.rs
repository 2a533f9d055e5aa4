//! Polynomials in numbered atoms.

use std::{cmp::Ordering, collections::BTreeMap};

use super::monomial::{Atom, Monomial};
use crate::expr::scalar::sum_without_noise;

/// A formula with more terms helps no reader, and the limit bounds the work.
const TERM_LIMIT: usize = 200;

/// The coefficient of each monomial that occurs. The default has no terms, and is 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(BTreeMap<Monomial, f64>);

/// One term of a polynomial.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub coefficient: f64,
    pub monomial: &'a Monomial,
}

/// A polynomial as `coefficient * common * rest`.
pub struct Factored {
    /// The leading term's coefficient.
    pub coefficient: f64,
    /// The largest monomial that divides every term.
    pub common: Monomial,
    /// What remains, led by a coefficient of 1.
    pub rest: Polynomial,
}

impl Polynomial {
    /// A plain number.
    pub fn constant(value: f64) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_term(Monomial::default(), value);
        polynomial
    }

    /// A single atom.
    pub fn atom(atom: Atom) -> Self {
        Self(BTreeMap::from([(Monomial::of(atom), 1.0)]))
    }

    /// The terms, the leading one first.
    pub fn terms(&self) -> impl Iterator<Item = Term<'_>> {
        self.0.iter().rev().map(|(monomial, &coefficient)| Term {
            coefficient,
            monomial,
        })
    }

    /// Whether it has several terms.
    pub fn is_sum(&self) -> bool {
        self.0.len() > 1
    }

    /// The atom's highest exponent.
    pub fn degree_in(&self, atom: Atom) -> i32 {
        let exponents = self.0.keys().map(|monomial| monomial.exponent(atom));
        exponents.max().unwrap_or(0)
    }

    /// The polynomial that multiplies `atom` to the power `degree`.
    pub fn coefficient_of(&self, atom: Atom, degree: i32) -> Self {
        let mut terms = BTreeMap::new();
        for term in self.terms() {
            if term.monomial.exponent(atom) == degree {
                terms.insert(term.monomial.without(atom), term.coefficient);
            }
        }
        Self(terms)
    }

    /// The sum, unless it has too many terms.
    pub fn plus(mut self, other: &Self) -> Option<Self> {
        self.add_multiple(other, &Monomial::default(), 1.0)?;
        Some(self)
    }

    /// The product, unless it has too many terms.
    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut product = Self::default();
        for term in self.terms() {
            product.add_multiple(other, term.monomial, term.coefficient)?;
        }
        Some(product)
    }

    /// The quotient, if long division leaves nothing over.
    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let divisor_lead = divisor.terms().next()?;
        let mut remainder = self.clone();
        let mut quotient = Self::default();

        for _ in 0..TERM_LIMIT {
            let Some(lead) = remainder.terms().next() else {
                return Some(quotient);
            };

            // The quotient's next term is the one that cancels the remainder's leading term.
            let monomial = lead.monomial.over(divisor_lead.monomial);
            let coefficient = lead.coefficient / divisor_lead.coefficient;
            if monomial.powers().any(|power| power.exponent < 0) {
                return None;
            }

            remainder.add_multiple(divisor, &monomial, -coefficient)?;
            quotient.add_term(monomial, coefficient);
        }
        None
    }

    /// Takes out the number and the monomial that divide every term. `None` for 0.
    pub fn factored(&self) -> Option<Factored> {
        let coefficient = self.terms().next()?.coefficient;
        let common = self.0.keys().cloned().reduce(|a, b| a.shared_with(&b))?;

        let mut rest = BTreeMap::new();
        for term in self.terms() {
            rest.insert(term.monomial.over(&common), term.coefficient / coefficient);
        }
        Some(Factored {
            coefficient,
            common,
            rest: Self(rest),
        })
    }

    /// Adds `coefficient * monomial`. A term that cancels but for rounding error is dropped.
    fn add_term(&mut self, monomial: Monomial, coefficient: f64) {
        let present = self.0.remove(&monomial).unwrap_or(0.0);
        let total = sum_without_noise(present, coefficient);
        if total != 0.0 {
            self.0.insert(monomial, total);
        }
    }

    /// Adds `coefficient * monomial * other`. Gives `None` if that makes too many terms.
    fn add_multiple(&mut self, other: &Self, monomial: &Monomial, coefficient: f64) -> Option<()> {
        for term in other.terms() {
            self.add_term(
                term.monomial.times(monomial),
                term.coefficient * coefficient,
            );
        }
        (self.0.len() <= TERM_LIMIT).then_some(())
    }

    /// The terms in a form that has a total order, which an `f64` lacks.
    fn sort_key(&self) -> impl Iterator<Item = impl Ord> {
        self.terms()
            .map(|term| (term.monomial, term.coefficient.to_bits()))
    }
}

impl Eq for Polynomial {}

impl Ord for Polynomial {
    /// Single atoms come first and in their own order, as a formula is read.
    fn cmp(&self, other: &Self) -> Ordering {
        // The first atom is the greatest monomial, so the terms are compared the other way round.
        let by_length = self.0.len().cmp(&other.0.len());
        by_length.then_with(|| other.sort_key().cmp(self.sort_key()))
    }
}

impl PartialOrd for Polynomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
