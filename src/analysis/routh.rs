//! The characteristic polynomial and its Routh table: a test of stability that needs no eigenvalues.

use serde::Serialize;

use super::linear::{Matrix, balanced_blocks};

/// Past this degree rounding spoils the table, and nobody would read it.
pub const DEGREE_LIMIT: usize = 24;
/// A difference this small beside its terms is taken as zero.
const CANCELLATION: f64 = 1e-12;

fn difference(a: f64, b: f64) -> f64 {
    if (a - b).abs() <= CANCELLATION * a.abs() {
        0.0
    } else {
        a - b
    }
}

/// Coefficients from the highest power down.
pub fn characteristic_polynomial(matrix: &Matrix) -> Vec<f64> {
    balanced_blocks(matrix)
        .into_iter()
        .map(of_block)
        .fold(vec![1.0], |product, factor| {
            let mut result = vec![0.0; product.len() + factor.len() - 1];
            for (i, a) in product.iter().enumerate() {
                factor
                    .iter()
                    .enumerate()
                    .for_each(|(j, b)| result[i + j] = difference(result[i + j], -a * b));
            }
            result
        })
}

/// La Budde's recurrence over the leading minors of the Hessenberg form.
fn of_block(block: Matrix) -> Vec<f64> {
    let h = block.hessenberg().unpack_h();
    let mut minors = vec![vec![1.0]];
    for last in 0..h.nrows() {
        let mut next: Vec<f64> = minors[last].iter().copied().chain([0.0]).collect();
        let mut below = 1.0;
        for row in (0..=last).rev() {
            let shift = next.len() - minors[row].len();
            minors[row].iter().enumerate().for_each(|(at, value)| {
                next[at + shift] = difference(next[at + shift], below * h[(row, last)] * value)
            });
            below *= if row > 0 { h[(row, row - 1)] } else { 0.0 };
        }
        minors.push(next);
    }
    minors.pop().unwrap_or_default()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Repair {
    /// The row was all zero, and was replaced by the derivative of the row above.
    ZeroRow,
    /// The first entry was zero, and was replaced by a small positive number.
    ZeroPivot,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct RouthRow {
    pub power: usize,
    pub entries: Vec<f64>,
    pub repair: Option<Repair>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct RouthTable {
    pub rows: Vec<RouthRow>,
    /// The number of roots with a positive real part.
    pub sign_changes: usize,
    /// `None` when there are roots on the imaginary axis and none to its right.
    pub stable: Option<bool>,
}

pub fn routh_table(polynomial: &[f64]) -> RouthTable {
    let degree = polynomial.len() - 1;
    let mut rows: Vec<RouthRow> = Vec::new();
    for power in (0..=degree).rev() {
        let entry = |row: &RouthRow, at: usize| row.entries.get(at).copied().unwrap_or(0.0);
        let mut entries: Vec<f64> = match rows.as_slice() {
            [.., upper, lower] => (1..=power / 2 + 1)
                .map(|at| {
                    difference(
                        entry(upper, at),
                        upper.entries[0] / lower.entries[0] * entry(lower, at),
                    )
                })
                .collect(),
            _ => polynomial
                .iter()
                .skip(degree - power)
                .step_by(2)
                .copied()
                .collect(),
        };
        let mut repair = None;
        if let Some(above) = rows.last().filter(|_| entries[0] == 0.0) {
            match entries.iter().position(|value| *value != 0.0) {
                None => {
                    entries = (0..entries.len())
                        .map(|at| (above.power - 2 * at) as f64 * entry(above, at))
                        .collect();
                    repair = Some(Repair::ZeroRow);
                }
                Some(first) => {
                    (entries[0], repair) = (1e-9 * entries[first].abs(), Some(Repair::ZeroPivot))
                }
            }
        }
        rows.push(RouthRow {
            power,
            entries,
            repair,
        });
    }
    let sign_changes = rows
        .windows(2)
        .filter(|pair| (pair[0].entries[0] > 0.0) != (pair[1].entries[0] > 0.0))
        .count();
    let stable = if sign_changes > 0 {
        Some(false)
    } else {
        rows.iter().all(|row| row.repair.is_none()).then_some(true)
    };
    RouthTable {
        rows,
        sign_changes,
        stable,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_companion_matrix_gives_back_its_polynomial() {
        let companion =
            Matrix::from_row_slice(3, 3, &[-6.0, -11.0, -6.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
        let polynomial = characteristic_polynomial(&companion);
        assert!(
            polynomial
                .iter()
                .zip([1.0, 6.0, 11.0, 6.0])
                .all(|(found, expected)| (found - expected).abs() < 1e-12),
            "{polynomial:?}"
        );
        assert_eq!(routh_table(&polynomial).stable, Some(true));
    }

    #[test]
    fn a_zero_pivot_still_counts_the_unstable_roots() {
        // The roots are 0.406 ± 1.293i and -0.906 ± 0.902i.
        let table = routh_table(&[1.0, 1.0, 2.0, 2.0, 3.0]);
        assert_eq!(
            (table.rows[2].repair, table.sign_changes),
            (Some(Repair::ZeroPivot), 2)
        );
    }

    #[test]
    fn a_zero_row_tells_a_pair_on_the_axis_from_a_mirrored_pair() {
        // (s + 1)(s^2 + 4), then (s + 1)(s^2 - 4).
        let marginal = routh_table(&[1.0, 1.0, 4.0, 4.0]);
        assert_eq!(
            (marginal.rows[2].repair, marginal.stable),
            (Some(Repair::ZeroRow), None)
        );
        assert_eq!(routh_table(&[1.0, 1.0, -4.0, -4.0]).sign_changes, 1);
    }
}
