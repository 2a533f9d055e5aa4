//! Damped least squares by a sparse QR decomposition.

use faer::{
    Conj, Mat, Par,
    dyn_stack::{MemBuffer, MemStack},
    sparse::{
        SparseColMat, Triplet,
        linalg::{
            SupernodalThreshold,
            qr::{QrSymbolicParams, factorize_symbolic_qr},
        },
    },
};

use super::{Element, Sparse};

/// A row with more entries than this is long, as a total over all districts is.
const LONG_ROW: usize = 64;

/// With more long rows than this, the matrix is dense in any case.
const MOST_LONG_ROWS: usize = 32;

/// The x that makes `|matrix x - target|² + |damping x|²` least. `None` if the factors do not fit
/// in the memory.
pub fn damped_solution(matrix: &Sparse, target: &[f64], damping: f64) -> Option<Vec<f64>> {
    let is_long = |row: &[Element]| row.len() > LONG_ROW;
    let may_stretch = matrix.rows().filter(|row| is_long(row)).count() <= MOST_LONG_ROWS;

    let mut system = Equations {
        unknowns: matrix.width(),
        terms: Vec::new(),
        targets: Vec::new(),
    };
    for (row, &target) in matrix.rows().zip(target) {
        if may_stretch && is_long(row) {
            system.add_stretched(row, target);
        } else {
            system.add(row.iter().copied(), target);
        }
    }
    for column in 0..matrix.width() {
        system.add([Element::new(column, damping)], 0.0);
    }

    let solution = system.solve()?;
    Some((0..matrix.width()).map(|at| solution[(at, 0)]).collect())
}

/// More linear equations than unknowns.
struct Equations {
    unknowns: usize,
    terms: Vec<Triplet<usize, usize, f64>>,
    /// The right side of each.
    targets: Vec<f64>,
}

impl Equations {
    fn add(&mut self, left: impl IntoIterator<Item = Element>, target: f64) {
        let row = self.targets.len();
        let present = left.into_iter().filter(|element| element.value != 0.0);
        let terms = present.map(|element| Triplet::new(row, element.column, element.value));
        self.terms.extend(terms);
        self.targets.push(target);
    }

    /// One long row would fill the whole factor R. So each part of its sum becomes an unknown of
    /// its own, which is called stretching (Grcar, 1990).
    fn add_stretched(&mut self, left: &[Element], target: f64) {
        let first = self.unknowns;
        for part in left.chunks(left.len().isqrt()) {
            let subtotal = Element::new(self.unknowns, -1.0);
            self.unknowns += 1;
            self.add(part.iter().copied().chain([subtotal]), 0.0);
        }

        let subtotals = (first..self.unknowns).map(|column| Element::new(column, 1.0));
        self.add(subtotals, target);
    }

    /// The solution, as the first rows of a column.
    fn solve(&self) -> Option<Mat<f64>> {
        let height = self.targets.len();
        let matrix =
            SparseColMat::try_new_from_triplets(height, self.unknowns, &self.terms).ok()?;

        // Column by column, every reflection would carry the surplus rows of those before it, at a
        // cost that grows with the square of the size. Fronts leave those rows behind.
        let settings = QrSymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            ..QrSymbolicParams::default()
        };
        let plan = factorize_symbolic_qr(matrix.symbolic(), settings).ok()?;

        let to_factor = plan.factorize_numeric_qr_scratch::<f64>(Par::Seq, Default::default());
        let to_solve = plan.solve_in_place_scratch::<f64>(1, Par::Seq);
        let mut scratch = MemBuffer::try_new(to_factor.or(to_solve)).ok()?;
        let stack = MemStack::new(&mut scratch);

        let mut indices = vec![0; plan.len_idx()];
        let mut values = vec![0.0; plan.len_val()];
        let factors = plan.factorize_numeric_qr(
            &mut indices,
            &mut values,
            matrix.as_ref(),
            Par::Seq,
            stack,
            Default::default(),
        );

        let mut column = Mat::from_fn(height, 1, |row, _| self.targets[row]);
        factors.solve_in_place_with_conj(Conj::No, column.as_mut(), Par::Seq, stack);
        Some(column)
    }
}
