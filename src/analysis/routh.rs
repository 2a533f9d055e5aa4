//! The characteristic polynomial and its Routh table: a test of stability that needs no
//! eigenvalues.
//!
//! By Routh's criterion, a polynomial has as many roots with a positive real part as the first
//! column of its table has changes of sign. Here a polynomial is the list of its coefficients,
//! from the highest power down.

use serde::Serialize;

use super::linear::{Matrix, balanced_blocks, select};

/// Past this degree rounding spoils the table, and nobody would read it.
pub const DEGREE_LIMIT: usize = 24;

/// Rates are far apart from this ratio on.
const STIFF: f64 = 1e9;

/// The largest block whose minors are all computed. Each further row doubles their number.
const MINORS_LIMIT: usize = 12;

/// A difference this small beside its terms is taken as zero.
const CANCELLATION: f64 = 1e-12;

/// The small positive number that stands in for a zero pivot, as a share of the first entry in
/// its row that is not zero.
const EPSILON: f64 = 1e-9;

/// A Routh table, and what it says about the roots.
#[derive(Clone, Debug, PartialEq)]
pub struct RouthTable {
    /// From the highest power down to the 0th.
    pub rows: Vec<RouthRow>,
    /// The number of roots with a positive real part.
    pub sign_changes: usize,
    /// `None` when there are roots on the imaginary axis and none to its right.
    pub stable: Option<bool>,
}

/// The row that belongs to one power of s.
#[derive(Clone, Debug, PartialEq)]
pub struct RouthRow {
    pub power: usize,
    /// The coefficients of that power and of every second one below it, after any repair.
    pub entries: Vec<f64>,
    pub repair: Option<Repair>,
}

/// What was done to a row that began with zero, which the next row would have to divide by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Repair {
    /// The row was all zero, and was replaced by the derivative of the row above.
    ZeroRow,
    /// The first entry was zero, and was replaced by a small positive number.
    ZeroPivot,
}

/// `det(sI - A)`, as the product of the polynomials of A's irreducible blocks. `None` if one is too
/// large for rates so far apart.
pub fn characteristic_polynomial(matrix: &Matrix) -> Option<Vec<f64>> {
    let mut polynomial = vec![1.0];
    for block in balanced_blocks(matrix) {
        let own = match block.nrows() {
            _ if !is_stiff(&block) => polynomial_of_block(block),
            ..=MINORS_LIMIT => polynomial_by_minors(&block),
            _ => return None,
        };
        polynomial = product(&polynomial, &own);
    }
    Some(polynomial)
}

/// Whether a block has rates so far apart that mixing its rows would round the slow ones away.
fn is_stiff(block: &Matrix) -> bool {
    let rates = block.diagonal().abs();
    rates
        .iter()
        .any(|rate| *rate > 0.0 && rate * STIFF < rates.max())
}

/// The coefficient of `s^(n-k)` is the sum of the principal minors of order k of `-A`.
fn polynomial_by_minors(block: &Matrix) -> Vec<f64> {
    let size = block.nrows();
    let mut coefficients = vec![0.0; size + 1];
    coefficients[0] = 1.0;

    for subset in 1..1_usize << size {
        let members: Vec<usize> = (0..size).filter(|at| subset >> at & 1 == 1).collect();
        coefficients[members.len()] += (-select(block, &members, &members)).lu().determinant();
    }
    coefficients
}

/// La Budde's recurrence over the leading minors of the Hessenberg form H. With `p[k]` the
/// characteristic polynomial of the first k rows and columns,
///
/// ```text
/// p[k+1] = s p[k] - Σ h[i,k] (h[i+1,i] h[i+2,i+1] … h[k,k-1]) p[i]        i = k, …, 0
/// ```
fn polynomial_of_block(block: Matrix) -> Vec<f64> {
    let h = block.hessenberg().unpack_h();
    let mut minors = vec![vec![1.0]];

    for k in 0..h.nrows() {
        // Multiplying by s moves every coefficient up one power.
        let mut next = minors[k].clone();
        next.push(0.0);

        let mut subdiagonal = 1.0;
        for i in (0..=k).rev() {
            subtract_multiple(&mut next, subdiagonal * h[(i, k)], &minors[i]);
            if i > 0 {
                subdiagonal *= h[(i, i - 1)];
            }
        }
        minors.push(next);
    }
    minors.pop().unwrap_or_default()
}

/// Subtracts `factor` times a polynomial of lower degree.
fn subtract_multiple(polynomial: &mut [f64], factor: f64, other: &[f64]) {
    let shift = polynomial.len() - other.len();
    for (coefficient, other) in polynomial[shift..].iter_mut().zip(other) {
        *coefficient = difference(*coefficient, factor * other);
    }
}

/// The product of two polynomials.
fn product(left: &[f64], right: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; left.len() + right.len() - 1];
    for (i, a) in left.iter().enumerate() {
        for (j, b) in right.iter().enumerate() {
            product[i + j] = difference(product[i + j], -a * b);
        }
    }
    product
}

/// `a - b`, or exactly zero where only rounding is left. The table turns on which entries are zero.
fn difference(a: f64, b: f64) -> f64 {
    if (a - b).abs() <= CANCELLATION * a.abs() {
        0.0
    } else {
        a - b
    }
}

/// Builds the table of a polynomial, and reads its first column.
pub fn routh_table(polynomial: &[f64]) -> RouthTable {
    let degree = polynomial.len() - 1;
    let mut rows: Vec<RouthRow> = Vec::new();

    for power in (0..=degree).rev() {
        let mut row = match rows.as_slice() {
            [.., upper, lower] => RouthRow::below(upper, lower),
            _ => RouthRow::of_coefficients(polynomial, power),
        };
        if let Some(above) = rows.last()
            && row.pivot() == 0.0
        {
            row.mend(above);
        }
        rows.push(row);
    }

    let sign_changes = rows
        .windows(2)
        .filter(|pair| (pair[0].pivot() > 0.0) != (pair[1].pivot() > 0.0))
        .count();

    let stable = if sign_changes > 0 {
        Some(false)
    } else if rows.iter().any(|row| row.repair.is_some()) {
        None
    } else {
        Some(true)
    };

    RouthTable {
        rows,
        sign_changes,
        stable,
    }
}

impl RouthRow {
    /// One of the first two rows, which hold every second coefficient from their power down.
    fn of_coefficients(polynomial: &[f64], power: usize) -> Self {
        let first = polynomial.len() - 1 - power;
        Self {
            power,
            entries: polynomial[first..].iter().step_by(2).copied().collect(),
            repair: None,
        }
    }

    /// Any later row, from the two above it:
    ///
    /// ```text
    /// entry[j] = upper[j+1] - upper[0] / lower[0] * lower[j+1]
    /// ```
    fn below(upper: &Self, lower: &Self) -> Self {
        let power = lower.power - 1;
        let ratio = upper.pivot() / lower.pivot();
        let entries = (0..=power / 2)
            .map(|j| difference(upper.entry(j + 1), ratio * lower.entry(j + 1)))
            .collect();

        Self {
            power,
            entries,
            repair: None,
        }
    }

    /// Gives a row that begins with zero a pivot that the table can go on with.
    fn mend(&mut self, above: &Self) {
        if let Some(&first) = self.entries.iter().find(|&&entry| entry != 0.0) {
            self.entries[0] = EPSILON * first.abs();
            self.repair = Some(Repair::ZeroPivot);
            return;
        }

        // The row above is the auxiliary polynomial, whose roots lie mirrored about the origin.
        for (j, entry) in self.entries.iter_mut().enumerate() {
            let exponent = above.power - 2 * j;
            *entry = exponent as f64 * above.entry(j);
        }
        self.repair = Some(Repair::ZeroRow);
    }

    /// The entry in the first column.
    fn pivot(&self) -> f64 {
        self.entries[0]
    }

    /// The entry in a column. A row goes on with zeros.
    fn entry(&self, column: usize) -> f64 {
        self.entries.get(column).copied().unwrap_or(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_companion_matrix_gives_back_its_polynomial() {
        // (s + 1)(s + 2)(s + 3).
        let entries = [-6.0, -11.0, -6.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
        let polynomial =
            characteristic_polynomial(&Matrix::from_row_slice(3, 3, &entries)).unwrap();

        for (found, expected) in polynomial.iter().zip([1.0, 6.0, 11.0, 6.0]) {
            assert!((found - expected).abs() < 1e-12, "{polynomial:?}");
        }
        assert_eq!(routh_table(&polynomial).stable, Some(true));
    }

    #[test]
    fn a_zero_pivot_still_counts_the_unstable_roots() {
        // The roots are 0.406 ± 1.293i and -0.906 ± 0.902i.
        let table = routh_table(&[1.0, 1.0, 2.0, 2.0, 3.0]);
        assert_eq!(table.rows[2].repair, Some(Repair::ZeroPivot));
        assert_eq!(table.sign_changes, 2);
    }

    #[test]
    fn a_zero_row_tells_a_pair_on_the_axis_from_a_mirrored_pair() {
        // (s + 1)(s² + 4).
        let marginal = routh_table(&[1.0, 1.0, 4.0, 4.0]);
        assert_eq!(marginal.rows[2].repair, Some(Repair::ZeroRow));
        assert_eq!(marginal.stable, None);

        // (s + 1)(s² - 4).
        let mirrored = routh_table(&[1.0, 1.0, -4.0, -4.0]);
        assert_eq!(mirrored.sign_changes, 1);
    }
}
