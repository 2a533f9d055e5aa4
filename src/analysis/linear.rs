//! Jacobians and eigenvalues.

use nalgebra::{Complex, DMatrix};
use petgraph::{algo::kosaraju_scc, graph::DiGraph};

use crate::{
    expr::scalar::Dual,
    model::{Compartment, Evaluator},
};

pub type Matrix = DMatrix<f64>;
pub type Eigenvalue = Complex<f64>;

/// Directions that one pass over the tape differentiates in.
pub const DIRECTIONS: usize = 8;
pub type Slopes = Dual<DIRECTIONS>;

/// A real part this small beside the matrix's entries cannot be told from zero.
const ZERO_EIGENVALUE: f64 = 1e-13;

/// A state in which each of `columns` moves along a direction of its own, at the given speed.
pub fn seeded<'a>(
    state: &'a [f64],
    columns: &'a [Compartment],
    speed: impl Fn(f64) -> f64 + 'a,
) -> impl Iterator<Item = Slopes> + 'a {
    state
        .iter()
        .enumerate()
        .map(move |(compartment, value)| Dual {
            value: *value,
            slopes: std::array::from_fn(|slot| {
                if columns.get(slot) == Some(&compartment) {
                    speed(*value)
                } else {
                    0.0
                }
            }),
        })
}

/// The derivatives of `output` for each of `compartments`, with respect to each of them.
pub fn jacobian(
    rates: &Evaluator<'_>,
    state: &[f64],
    compartments: &[Compartment],
    output: impl Fn(&Evaluator<'_, Slopes>, Compartment) -> Slopes,
) -> Matrix {
    let mut slopes = rates.lift::<Slopes>();
    let mut matrix = Matrix::zeros(compartments.len(), compartments.len());
    for (batch, columns) in compartments.chunks(DIRECTIONS).enumerate() {
        slopes.load(seeded(state, columns, |_| 1.0));
        for (row, compartment) in compartments.iter().enumerate() {
            let dual = output(&slopes, *compartment);
            (0..columns.len())
                .for_each(|slot| matrix[(row, batch * DIRECTIONS + slot)] = dual.slopes[slot]);
        }
    }
    matrix
}

/// The sets of indices that feed each other, given which entries are not zero.
pub fn irreducible_blocks(
    size: usize,
    is_linked: impl Fn(usize, usize) -> bool,
) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = (0..size).map(|_| graph.add_node(())).collect();
    graph.extend_with_edges(
        (0..size * size)
            .map(|at| (at / size, at % size))
            .filter(|(row, column)| is_linked(*row, *column))
            .map(|(row, column)| (nodes[row], nodes[column])),
    );
    let mut blocks: Vec<Vec<usize>> = kosaraju_scc(&graph)
        .into_iter()
        .map(|block| block.into_iter().map(|node| node.index()).collect())
        .collect();
    blocks.iter_mut().for_each(|block| block.sort_unstable());
    blocks.sort();
    blocks
}

pub fn select(matrix: &Matrix, rows: &[usize], columns: &[usize]) -> Matrix {
    Matrix::from_fn(rows.len(), columns.len(), |row, column| {
        matrix[(rows[row], columns[column])]
    })
}

/// Balanced diagonal blocks with the same eigenvalues. Taken apart, a slow rate is not drowned by a fast one elsewhere.
pub fn balanced_blocks(matrix: &Matrix) -> Vec<Matrix> {
    let blocks = irreducible_blocks(matrix.nrows(), |row, column| matrix[(row, column)] != 0.0);
    blocks
        .iter()
        .map(|block| balanced(select(matrix, block, block)))
        .collect()
}

/// Parlett and Reinsch (1969), with powers of two so that nothing is rounded.
fn balanced(mut matrix: Matrix) -> Matrix {
    for _ in 0..20 {
        let mut changed = false;
        for index in 0..matrix.nrows() {
            let off_diagonal = |values: &mut dyn Iterator<Item = &f64>| {
                values
                    .enumerate()
                    .filter(|(at, _)| *at != index)
                    .map(|(_, value)| value.abs())
                    .sum::<f64>()
            };
            let ratio = off_diagonal(&mut matrix.row(index).iter())
                / off_diagonal(&mut matrix.column(index).iter());
            let factor = (ratio.log2() / 2.0).trunc().exp2();
            if factor.is_normal() && factor != 1.0 {
                matrix.column_mut(index).scale_mut(factor);
                matrix.row_mut(index).unscale_mut(factor);
                changed = true;
            }
        }
        if !changed {
            break;
        }
    }
    matrix
}

/// Largest real part first. `None` when an entry is not finite or the iteration fails.
pub fn eigenvalues(matrix: &Matrix) -> Option<Vec<Eigenvalue>> {
    if matrix.iter().any(|entry| !entry.is_finite()) {
        return None;
    }
    let mut all = Vec::new();
    for block in balanced_blocks(matrix) {
        let size = block.amax();
        if block.nrows() == 1 {
            all.push(Complex::new(block[(0, 0)] + 0.0, 0.0));
            continue;
        }
        let found = faer::Mat::from_fn(block.nrows(), block.ncols(), |row, column| {
            block[(row, column)] / size
        })
        .eigenvalues()
        .ok()?;
        let snap = |part: f64| {
            if part.abs() < ZERO_EIGENVALUE {
                0.0
            } else {
                part * size
            }
        };
        // Rounding splits a repeated real eigenvalue into a pair.
        all.extend(found.iter().map(|value| {
            Complex::new(
                snap(value.re),
                if value.im.abs() < 1e-7 * value.re.abs() {
                    0.0
                } else {
                    snap(value.im)
                },
            )
        }));
    }
    all.sort_by(|a, b| b.re.total_cmp(&a.re).then(b.im.total_cmp(&a.im)));
    all.iter()
        .all(|value| value.re.is_finite() && value.im.is_finite())
        .then_some(all)
}

pub fn spectral_radius(matrix: &Matrix) -> Option<f64> {
    Some(
        eigenvalues(matrix)?
            .iter()
            .map(|value| value.re.hypot(value.im))
            .fold(0.0, f64::max),
    )
}
