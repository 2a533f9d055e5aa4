//! The matrices F, V and F·V⁻¹, with formulas for entries.

use super::symbols::{AGREEMENT, at_disease_free_state};
use crate::{
    analysis::linear::Matrix,
    expr::{
        Expr,
        algebra::{Algebra, Rational},
    },
    model::{Compartment, Model},
};

/// A square matrix of formulas, row by row.
pub type Square = Vec<Vec<Rational>>;

/// One entry of a matrix. Rows and columns follow the space's list of infected compartments.
#[derive(Clone, Debug)]
pub struct Entry {
    pub row: usize,
    pub column: usize,
    pub formula: Expr,
}

/// F: the slopes of the new infections.
pub fn infections(
    algebra: &mut Algebra<'_>,
    model: &Model,
    infected: &[Compartment],
) -> Option<Square> {
    slopes(algebra, model, infected, |at| {
        model.new_infections[at].clone()
    })
}

/// V: the slopes of all other changes, with losses counted as positive.
pub fn transitions(
    algebra: &mut Algebra<'_>,
    model: &Model,
    infected: &[Compartment],
) -> Option<Square> {
    slopes(algebra, model, infected, |at| {
        model.new_infections[at].clone() - model.derivatives[at].expr.clone()
    })
}

/// The derivative of each infected compartment's `rate` with respect to each infected
/// compartment, at the disease-free state.
fn slopes(
    algebra: &mut Algebra<'_>,
    model: &Model,
    infected: &[Compartment],
    rate: impl Fn(Compartment) -> Expr,
) -> Option<Square> {
    let mut square = Square::new();
    for &compartment in infected {
        let expr = model.inline(&rate(compartment))?;

        let mut row = Vec::new();
        for &by in infected {
            let slope = expr.derivative(&model.names[by]);
            row.push(algebra.simplify(&at_disease_free_state(model, &slope))?);
        }
        square.push(row);
    }
    Some(square)
}

/// F·V⁻¹, by the column operations that turn V into the identity. V is an M-matrix, so no pivot
/// is zero.
pub fn times_inverse(f: Square, v: Square) -> Option<Square> {
    let size = v.len();

    // With V stacked on F, each operation acts on both.
    let mut stacked = v;
    stacked.extend(f);

    for pivot in 0..size {
        let factors = stacked[pivot].clone();
        for row in &mut stacked {
            if row[pivot].is_zero() {
                continue;
            }

            row[pivot] = row[pivot].over(&factors[pivot])?;
            for column in (0..size).filter(|&column| column != pivot) {
                let multiple = row[pivot].times(&factors[column]);
                row[column] = row[column].plus(&multiple.negated())?;
            }
        }
    }
    Some(stacked.split_off(size))
}

/// The entries that are not zero, row by row, in the form in which they are printed.
pub fn entries(algebra: &Algebra<'_>, square: &Square) -> Vec<Entry> {
    let mut entries = Vec::new();
    for (row, rationals) in square.iter().enumerate() {
        for (column, rational) in rationals.iter().enumerate() {
            if !rational.is_zero() {
                entries.push(Entry {
                    row,
                    column,
                    formula: algebra.expr(rational),
                });
            }
        }
    }
    entries
}

/// Whether every formula gives its number, judged beside the largest of the numbers.
pub fn gives(algebra: &Algebra<'_>, square: &Square, numbers: &Matrix) -> bool {
    let tolerance = AGREEMENT * numbers.amax();
    square.iter().enumerate().all(|(row, rationals)| {
        rationals.iter().enumerate().all(|(column, rational)| {
            let value = algebra.value(&algebra.expr(rational));
            (value - numbers[(row, column)]).abs() <= tolerance
        })
    })
}
