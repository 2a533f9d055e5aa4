//! Polynomials in numbered atoms.

use std::{cmp::Ordering, collections::BTreeMap};

use super::scalar::sum_without_noise;

pub type Atom = usize;

/// A formula with more terms helps no reader, and the limit bounds the work.
const TERM_LIMIT: usize = 200;

/// Exponents by atom, without trailing zeros, so that the derived order is the lexicographic one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial(Vec<i32>);

impl Monomial {
    fn combine(&self, other: &Self, operation: impl Fn(i32, i32) -> i32) -> Self {
        let mut exponents: Vec<i32> = (0..self.0.len().max(other.0.len()))
            .map(|atom| operation(self.exponent(atom), other.exponent(atom)))
            .collect();
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
    }

    pub fn exponent(&self, atom: Atom) -> i32 {
        self.0.get(atom).copied().unwrap_or(0)
    }

    pub fn powers(&self) -> impl Iterator<Item = (Atom, i32)> + '_ {
        self.0
            .iter()
            .copied()
            .enumerate()
            .filter(|(_, exponent)| *exponent != 0)
    }

    fn of(atom: Atom) -> Self {
        Self((0..=atom).map(|index| i32::from(index == atom)).collect())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(BTreeMap<Monomial, f64>);

impl Eq for Polynomial {}

impl PartialOrd for Polynomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Polynomial {
    /// Single atoms come first and in their own order, as a formula is read.
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.len().cmp(&other.0.len()).then_with(|| {
            other
                .terms()
                .map(|(m, c)| (m, c.to_bits()))
                .cmp(self.terms().map(|(m, c)| (m, c.to_bits())))
        })
    }
}

impl Polynomial {
    pub fn constant(value: f64) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_term(Monomial::default(), value);
        polynomial
    }

    pub fn atom(atom: Atom) -> Self {
        Self(BTreeMap::from([(Monomial::of(atom), 1.0)]))
    }

    /// The leading term first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, f64)> {
        self.0
            .iter()
            .rev()
            .map(|(monomial, coefficient)| (monomial, *coefficient))
    }

    pub fn degree_in(&self, atom: Atom) -> i32 {
        self.0
            .keys()
            .map(|monomial| monomial.exponent(atom))
            .max()
            .unwrap_or(0)
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: f64) {
        let total = sum_without_noise(self.0.remove(&monomial).unwrap_or(0.0), coefficient);
        if total != 0.0 {
            self.0.insert(monomial, total);
        }
    }

    fn add_multiple(&mut self, other: &Self, by: &Monomial, factor: f64) -> Option<()> {
        other.terms().for_each(|(monomial, coefficient)| {
            self.add_term(
                monomial.combine(by, i32::saturating_add),
                coefficient * factor,
            )
        });
        (self.0.len() <= TERM_LIMIT).then_some(())
    }

    pub fn plus(mut self, other: &Self) -> Option<Self> {
        self.add_multiple(other, &Monomial::default(), 1.0)?;
        Some(self)
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut product = Self::default();
        self.terms().try_for_each(|(monomial, coefficient)| {
            product.add_multiple(other, monomial, coefficient)
        })?;
        Some(product)
    }

    /// The quotient, if the division leaves nothing over.
    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let (lead, lead_coefficient) = divisor.terms().next()?;
        let (mut remainder, mut quotient) = (self.clone(), Self::default());
        for _ in 0..TERM_LIMIT {
            let Some((monomial, coefficient)) = remainder.terms().next() else {
                return Some(quotient);
            };
            let (by, factor) = (
                monomial.combine(lead, |a, b| a - b),
                coefficient / lead_coefficient,
            );
            if by.powers().any(|(_, exponent)| exponent < 0) {
                return None;
            }
            remainder.add_multiple(divisor, &by, -factor)?;
            quotient.add_term(by, factor);
        }
        None
    }

    /// A number and a monomial that divide every term, and what remains, led by a coefficient of 1.
    pub fn without_content(&self) -> Option<(f64, Monomial, Self)> {
        let (_, lead) = self.terms().next()?;
        let common = self
            .0
            .keys()
            .cloned()
            .reduce(|a, b| a.combine(&b, i32::min))?;
        let rest = self
            .terms()
            .map(|(monomial, coefficient)| {
                (monomial.combine(&common, |a, b| a - b), coefficient / lead)
            })
            .collect();
        Some((lead, common, Self(rest)))
    }

    /// The polynomial that multiplies `atom` to the power `degree`.
    pub fn coefficient_of(&self, atom: Atom, degree: i32) -> Self {
        let matching = self
            .terms()
            .filter(|(monomial, _)| monomial.exponent(atom) == degree);
        Self(
            matching
                .map(|(monomial, coefficient)| {
                    (
                        monomial.combine(&Monomial::of(atom), |a, b| a - b * degree),
                        coefficient,
                    )
                })
                .collect(),
        )
    }
}
