//! Gaussian elimination that keeps its pivots on the diagonal.
//!
//! A matrix with no positive entry off its diagonal has an inverse without negative entries, and is
//! then called an M-matrix, exactly if all those pivots are positive (Berman and Plemmons, 1994).
//! So the elimination is both a solver and a proof. Exchanging rows, as a general LU decomposition
//! does, would lose the proof, and the digits of a solution's small entries with it.

use std::mem::take;

use faer::{
    dyn_stack::{MemBuffer, MemStack},
    sparse::{SymbolicSparseColMatRef, linalg::amd},
};

use super::Sparse;

/// A pivot below this share of the diagonal entry that it began as is zero but for rounding.
const LEAST_PIVOT: f64 = 1e-12;

/// The steps of an elimination, for all matrices that store the same entries.
#[derive(Debug)]
pub struct Elimination {
    /// The index that each step eliminates.
    order: Vec<usize>,
    /// The step at which each index is eliminated.
    steps: Vec<usize>,
    /// For each step, the earlier steps that change its row, in their order.
    earlier: Vec<Vec<usize>>,
    /// For each step, the later steps in whose columns its row ends up with an entry.
    later: Vec<Vec<usize>>,
}

/// The factors L and U of one matrix.
pub struct Factors<'a> {
    elimination: &'a Elimination,
    /// The entries of L, in the places of [`Elimination::earlier`].
    multipliers: Vec<Vec<f64>>,
    /// The diagonal of U.
    pivots: Vec<f64>,
    /// The rest of U, in the places of [`Elimination::later`].
    remainders: Vec<Vec<f64>>,
}

impl Elimination {
    /// Plans the elimination of a square matrix. Only the places of its elements matter.
    pub fn new(matrix: &Sparse) -> Self {
        let size = matrix.height();
        let order = sparing_order(matrix);
        let mut steps = vec![0; size];
        for (step, &index) in order.iter().enumerate() {
            steps[index] = step;
        }

        // An element on one side of the diagonal makes room for its mirror image too.
        let mut later = vec![Vec::new(); size];
        for (row, element) in matrix.elements() {
            let (a, b) = (steps[row], steps[element.column]);
            if a != b {
                later[a.min(b)].push(a.max(b));
            }
        }

        // Eliminating an index links all its neighbours. It is enough to tell the first of them.
        let mut earlier = vec![Vec::new(); size];
        for step in 0..size {
            later[step].sort_unstable();
            later[step].dedup();

            let neighbours = later[step].clone();
            if let Some((&first, others)) = neighbours.split_first() {
                later[first].extend(others);
            }
            for neighbour in neighbours {
                earlier[neighbour].push(step);
            }
        }

        Self {
            order,
            steps,
            earlier,
            later,
        }
    }

    /// The multiplications that one elimination takes.
    pub fn work(&self) -> f64 {
        let lengths = self.later.iter().map(|row| (row.len() + 1) as f64);
        lengths.map(|length| length * length).sum()
    }

    /// The factors of a matrix that stores no entry beyond those of the plan. `None` unless every
    /// pivot is positive.
    pub fn factors(&self, matrix: &Sparse) -> Option<Factors<'_>> {
        let size = self.order.len();
        let mut factors = Factors {
            elimination: self,
            multipliers: Vec::with_capacity(size),
            pivots: Vec::with_capacity(size),
            remainders: Vec::with_capacity(size),
        };

        // The row that is being worked on, written out. Each step leaves it all zero.
        let mut row = vec![0.0; size];
        for (step, &index) in self.order.iter().enumerate() {
            for element in matrix.row(index) {
                row[self.steps[element.column]] = element.value;
            }
            let diagonal = row[step];

            let multipliers = self.earlier[step].iter().map(|&above| {
                let multiplier = take(&mut row[above]) / factors.pivots[above];
                if multiplier != 0.0 {
                    let entries = self.later[above].iter().zip(&factors.remainders[above]);
                    for (&column, entry) in entries {
                        row[column] -= multiplier * entry;
                    }
                }
                multiplier
            });
            factors.multipliers.push(multipliers.collect());

            let pivot = take(&mut row[step]);
            if !pivot.is_finite() || pivot <= LEAST_PIVOT * diagonal.abs() {
                return None;
            }
            factors.pivots.push(pivot);

            let remainder = self.later[step].iter().map(|&at| take(&mut row[at]));
            factors.remainders.push(remainder.collect());
        }
        Some(factors)
    }
}

impl Factors<'_> {
    /// The x for which `matrix x = target`.
    pub fn solve(&self, target: &[f64]) -> Vec<f64> {
        let Elimination {
            order,
            steps,
            earlier,
            later,
        } = self.elimination;
        let mut x: Vec<f64> = order.iter().map(|&index| target[index]).collect();

        for step in 0..x.len() {
            x[step] -= dot(&earlier[step], &self.multipliers[step], &x);
        }
        for step in (0..x.len()).rev() {
            x[step] -= dot(&later[step], &self.remainders[step], &x);
            x[step] /= self.pivots[step];
        }
        steps.iter().map(|&step| x[step]).collect()
    }
}

/// The product of a vector with a row that has these values in these places.
fn dot(places: &[usize], values: &[f64], vector: &[f64]) -> f64 {
    let terms = places.iter().zip(values);
    terms.map(|(&at, value)| value * vector[at]).sum()
}

/// An order of elimination that makes few new entries: the approximate minimum degree of Amestoy,
/// Davis and Duff (1996). Any order gives the same result, so the plain one serves if that fails.
fn sparing_order(matrix: &Sparse) -> Vec<usize> {
    let size = matrix.height();
    let columns: Vec<usize> = matrix.elements().map(|(_, own)| own.column).collect();
    let mut starts = vec![0];
    for row in matrix.rows() {
        starts.push(starts[starts.len() - 1] + row.len());
    }

    // The order is that of the matrix plus its transpose, so rows may pass for columns.
    let pattern = SymbolicSparseColMatRef::new_checked(size, size, &starts, None, &columns);
    let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(size, columns.len()));
    let stack = MemStack::new(&mut scratch);

    let mut order = vec![0; size];
    let mut inverse = vec![0; size];
    match amd::order(&mut order, &mut inverse, pattern, Default::default(), stack) {
        Ok(_) => order,
        Err(_) => (0..size).collect(),
    }
}
