//! The rightmost roots of a characteristic equation with delays,
//!
//! ```text
//! det(s I - A - Σ B[k] exp(-s τ[k])) = 0
//! ```
//!
//! by the pseudospectral method of Breda, Maset and Vermiglio (2005). The past is replaced by its
//! values at Chebyshev's nodes, and the eigenvalues of the resulting matrix converge to the roots.
//!
//! There are infinitely many roots, but those to the right of any line lie within a disc that a
//! comparison matrix gives. The nodes are enough for that whole disc, so none is missed. Each root
//! must then come out the same with more nodes.

use std::f64::consts::PI;

use super::{
    lagged::{Lagged, Link},
    linear::{Eigenvalue, Matrix, eigenvalues, modulus},
    sparse::{Elimination, LARGEST_BLOCK, Sparse, all_eigenvalues},
};

/// Roots are sought to the right of the line `Re s = -depth / τ`, for the longest lag τ. The
/// depths are tried in turn until one has a root.
const DEPTHS: [f64; 5] = [2.0, 4.0, 8.0, 16.0, 32.0];

/// The depth that is tried if the first needs too many nodes.
const SHALLOW: f64 = 0.05;

/// The nodes that a disc needs: so many, and so many more for each unit of its radius times τ.
const FEWEST_NODES: f64 = 10.0;
const NODES_PER_RADIUS: f64 = 0.7;

/// The second computation has this many more nodes.
const SPARE_NODES: usize = 5;

/// A disc whose radius times τ is larger than this is not searched.
const WIDEST: f64 = 500.0;

/// Each trial of a disc's radius is this many times the one before.
const WIDENING: f64 = 1.25;

/// The two computations of a root s must agree to this share of `|s| + 1 / τ`.
const CONVERGED: f64 = 1e-5;

/// The root of a conserved total is zero to within this share of `1 / τ`.
const ZERO: f64 = 1e-5;

/// One root of the equation.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    pub value: Eigenvalue,
    /// How far it lies from the same root with fewer nodes.
    pub error: f64,
}

/// All roots to the right of some line in the left half-plane, the rightmost first, without the
/// `zeros` that conserved totals make. `None` if they would take too long or do not converge.
pub fn rightmost_roots(equation: &Lagged, zeros: usize) -> Option<Vec<Root>> {
    let blocks = equation.irreducible_blocks();
    // Without a delay, all eigenvalues lie to the right of a line that is infinitely far away.
    let longest = equation.longest();

    let down_to = |depth: f64| {
        let mut roots = roots_right_of(&blocks, -depth / longest)?;

        roots.sort_by(|a, b| modulus(&a.value).total_cmp(&modulus(&b.value)));
        let small = roots.partition_point(|root| modulus(&root.value) * longest < ZERO);
        (small >= zeros).then(|| roots.split_off(zeros))
    };

    let mut roots = down_to(DEPTHS[0]).or_else(|| down_to(SHALLOW))?;
    for &depth in &DEPTHS[1..] {
        if roots.is_empty() {
            roots = down_to(depth).unwrap_or_default();
        }
    }

    roots.sort_by(|a, b| {
        let by_real_part = b.value.re.total_cmp(&a.value.re);
        by_real_part.then(b.value.im.total_cmp(&a.value.im))
    });
    Some(roots)
}

/// The roots of all blocks to the right of a line.
fn roots_right_of(blocks: &[Lagged], line: f64) -> Option<Vec<Root>> {
    // Every block is sized up before any is solved.
    let (plain, delayed): (Vec<_>, Vec<_>) = blocks.iter().partition(|own| own.links.is_empty());
    let searches = delayed.into_iter().map(|block| Search::new(block, line));
    let searches: Vec<Search> = searches.collect::<Option<_>>()?;

    let mut roots = Vec::new();
    for block in plain {
        let values = all_eigenvalues(&block.present)?.into_iter();
        roots.extend(values.map(|value| Root { value, error: 0.0 }));
    }
    for search in searches {
        roots.extend(search.roots()?);
    }

    roots.retain(|root| root.value.re >= line);
    Some(roots)
}

/// The search for one block's roots to the right of a line.
struct Search {
    block: Lagged,
    /// The columns that are read with a delay, in rising order. Only these need a past.
    read: Vec<usize>,
    line: f64,
    /// The roots lie within this distance of the line's foot.
    radius: f64,
    nodes: usize,
}

impl Search {
    /// `None` if the matrix would be too large.
    fn new(block: &Lagged, line: f64) -> Option<Self> {
        let radius = radius(block, line)?;
        let span = (radius - line) * block.longest();
        let nodes = (FEWEST_NODES + NODES_PER_RADIUS * span).ceil() as usize;

        // The transposed equation has the same roots, and may read fewer columns.
        let forms = [block.clone(), transposed(block)].into_iter();
        let block = forms.min_by_key(|form| columns_read(form).len())?;
        let read = columns_read(&block);

        let size = block.present.width() + read.len() * (nodes + SPARE_NODES);
        (size <= LARGEST_BLOCK).then_some(Self {
            block,
            read,
            line,
            radius,
            nodes,
        })
    }

    /// `None` unless all have converged.
    fn roots(&self) -> Option<Vec<Root>> {
        let coarse = eigenvalues(&self.generator(self.nodes))?;
        let fine = eigenvalues(&self.generator(self.nodes + SPARE_NODES))?;

        // Eigenvalues outside the disc belong to the nodes, and not to the equation.
        let is_inside = |value: &Eigenvalue| {
            value.re >= self.line && modulus(&(value - self.line)) <= WIDENING * self.radius
        };

        let mut roots = Vec::new();
        for value in fine.into_iter().filter(is_inside) {
            let distances = coarse.iter().map(|other| modulus(&(other - value)));
            let error = distances.fold(f64::INFINITY, f64::min);

            if error > CONVERGED * (modulus(&value) + 1.0 / self.block.longest()) {
                return None;
            }
            roots.push(Root { value, error });
        }
        Some(roots)
    }

    /// The matrix that moves the present and the past on. The present comes first, and then the
    /// past of each column that is read, from the latest node to the earliest.
    fn generator(&self, nodes: usize) -> Matrix {
        let width = self.block.present.width();
        let size = width + self.read.len() * nodes;
        let grid = Grid::new(nodes, self.block.longest());

        // Node 0 is the present.
        let place = |read: usize, node: usize| match node {
            0 => self.read[read],
            _ => width + read * nodes + node - 1,
        };

        // The present follows the equation.
        let mut matrix = self.block.present.dense().resize(size, size, 0.0);
        for link in &self.block.links {
            let read = self.read.partition_point(|column| *column < link.column);
            for (node, weight) in grid.weights_at(-link.lag).into_iter().enumerate() {
                matrix[(link.row, place(read, node))] += link.value * weight;
            }
        }

        // The past slides by, so each of its values changes at the slope that it has there.
        let slopes = grid.differentiation();
        for read in 0..self.read.len() {
            for row in 1..=nodes {
                for node in 0..=nodes {
                    matrix[(place(read, row), place(read, node))] = slopes[(row, node)];
                }
            }
        }
        matrix
    }
}

/// A distance from the foot of a line within which all roots to the right of it lie.
///
/// At a root the matrix is singular. It is not where its diagonal outweighs all else, as an
/// M-matrix of the entries' sizes shows.
fn radius(block: &Lagged, line: f64) -> Option<f64> {
    let size = block.present.width();
    let delayed = block.gathered(|link| link.value.abs() * (-line * link.lag).exp());
    let shifted = block.present.plus(-line, &Sparse::identity(size));

    let comparison = |radius: f64| {
        let least_sizes = shifted.map(|row, column, value| match row == column {
            true if value < 0.0 => radius.hypot(value),
            true => radius - value,
            false => -value.abs(),
        });
        least_sizes.plus(-1.0, &delayed)
    };

    let elimination = Elimination::new(&comparison(0.0));
    let trials = (0..).map(|trial| WIDENING.powi(trial));
    trials
        .take_while(|trial| *trial <= WIDEST)
        .map(|trial| trial / block.longest())
        .find(|&radius| elimination.factors(&comparison(radius)).is_some())
}

fn transposed(block: &Lagged) -> Lagged {
    let turned = |link: &Link| Link {
        row: link.column,
        column: link.row,
        ..*link
    };

    Lagged {
        present: block.present.transposed(),
        links: block.links.iter().map(turned).collect(),
    }
}

fn columns_read(block: &Lagged) -> Vec<usize> {
    let mut columns: Vec<usize> = block.links.iter().map(|link| link.column).collect();
    columns.sort_unstable();
    columns.dedup();
    columns
}

/// Chebyshev's nodes from time 0 back to `-length`, with their barycentric weights (Berrut and
/// Trefethen, 2004).
struct Grid {
    times: Vec<f64>,
    weights: Vec<f64>,
}

impl Grid {
    fn new(last: usize, length: f64) -> Self {
        let time = |node: usize| length * ((PI * node as f64 / last as f64).cos() - 1.0) / 2.0;
        let weight = |node: usize| {
            let size = if node == 0 || node == last { 0.5 } else { 1.0 };
            if node.is_multiple_of(2) { size } else { -size }
        };

        Self {
            times: (0..=last).map(time).collect(),
            weights: (0..=last).map(weight).collect(),
        }
    }

    /// Each node's part in the value of their polynomial at a time.
    fn weights_at(&self, time: f64) -> Vec<f64> {
        if self.times.contains(&time) {
            return self
                .times
                .iter()
                .map(|own| f64::from(*own == time))
                .collect();
        }

        let nodes = self.times.iter().zip(&self.weights);
        let parts: Vec<f64> = nodes.map(|(own, weight)| weight / (time - own)).collect();
        let whole: f64 = parts.iter().sum();
        parts.iter().map(|part| part / whole).collect()
    }

    /// The matrix from values at the nodes to their polynomial's slopes there.
    fn differentiation(&self) -> Matrix {
        let Self { times, weights } = self;
        let mut matrix = Matrix::from_fn(times.len(), times.len(), |row, node| match row == node {
            true => 0.0,
            false => weights[node] / weights[row] / (times[row] - times[node]),
        });

        // A constant has no slope.
        for row in 0..times.len() {
            matrix[(row, row)] = -matrix.row(row).sum();
        }
        matrix
    }
}
