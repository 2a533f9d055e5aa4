//! Products of powers of atoms, such as `a^2 b`.

/// A variable of the polynomials, by its number.
pub type Atom = usize;

/// Exponents by atom, without trailing zeros, so that the derived order is the lexicographic one.
/// The default is the empty product, 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial(Vec<i32>);

/// One atom of a monomial, with its exponent.
#[derive(Clone, Copy)]
pub struct Power {
    pub atom: Atom,
    pub exponent: i32,
}

impl Monomial {
    /// A single atom.
    pub fn of(atom: Atom) -> Self {
        let mut exponents = vec![0; atom + 1];
        exponents[atom] = 1;
        Self(exponents)
    }

    /// The atom's exponent, which is 0 if it does not occur.
    pub fn exponent(&self, atom: Atom) -> i32 {
        self.0.get(atom).copied().unwrap_or(0)
    }

    /// The atoms that occur, in their order.
    pub fn powers(&self) -> impl Iterator<Item = Power> + '_ {
        let all = self.0.iter().enumerate();
        all.map(|(atom, &exponent)| Power { atom, exponent })
            .filter(|power| power.exponent != 0)
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        self.combine(other, i32::saturating_add)
    }

    /// The quotient. It has a negative exponent if `other` does not divide this.
    pub fn over(&self, other: &Self) -> Self {
        self.combine(other, |own, other| own - other)
    }

    /// The greatest common divisor.
    pub fn shared_with(&self, other: &Self) -> Self {
        self.combine(other, i32::min)
    }

    /// The same with one atom left out.
    pub fn without(&self, atom: Atom) -> Self {
        let mut exponents = self.0.clone();
        if let Some(exponent) = exponents.get_mut(atom) {
            *exponent = 0;
        }
        Self::trimmed(exponents)
    }

    /// Applies an operation to the two exponents of each atom.
    fn combine(&self, other: &Self, operation: impl Fn(i32, i32) -> i32) -> Self {
        let atoms = 0..self.0.len().max(other.0.len());
        let exponents = atoms.map(|atom| operation(self.exponent(atom), other.exponent(atom)));
        Self::trimmed(exponents.collect())
    }

    fn trimmed(mut exponents: Vec<i32>) -> Self {
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
    }
}
