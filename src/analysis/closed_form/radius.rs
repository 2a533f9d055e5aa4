//! The spectral radius of the next-generation matrix K, for the shapes that have a closed form.

use super::{matrices::Square, symbols::agrees};
use crate::{
    analysis::{
        components::irreducible_blocks,
        linear::{Matrix, select, spectral_radius},
    },
    expr::{
        Expr, Function,
        algebra::{Algebra, Rational},
    },
};

/// The largest of the radii of K's irreducible blocks, such as one for each strain.
///
/// `None` unless every block has a formula that agrees with the same block of `numbers`.
pub fn radius(algebra: &Algebra<'_>, k: &Square, numbers: &Matrix) -> Option<Expr> {
    let mut radii = Vec::new();
    for members in irreducible_blocks(k.len(), |row, column| !k[row][column].is_zero()) {
        let formula = Block::new(algebra, k, &members).radius()?;
        let number = spectral_radius(&select(numbers, &members, &members))?;
        if !agrees(algebra.value(&formula), number) {
            return None;
        }

        if !formula.is_zero() && !radii.contains(&formula) {
            radii.push(formula);
        }
    }

    if radii.len() > 1 {
        Some(Expr::Call(Function::Max, radii))
    } else {
        Some(radii.pop().unwrap_or(Expr::ZERO))
    }
}

/// The part of K among compartments that all infect each other, directly or not.
struct Block<'a, 'b> {
    algebra: &'a Algebra<'b>,
    k: Square,
    /// The entries that are not zero, row by row.
    links: Vec<Link>,
}

/// The place of an entry that is not zero: the column's compartment infects the row's.
#[derive(Clone, Copy)]
struct Link {
    row: usize,
    column: usize,
}

impl<'a, 'b> Block<'a, 'b> {
    /// Takes the rows and columns of `members` out of the whole matrix.
    fn new(algebra: &'a Algebra<'b>, whole: &Square, members: &[usize]) -> Self {
        let mut k = Square::new();
        for &row in members {
            k.push(members.iter().map(|&at| whole[row][at].clone()).collect());
        }

        let mut links = Vec::new();
        for (row, entries) in k.iter().enumerate() {
            for (column, entry) in entries.iter().enumerate() {
                if !entry.is_zero() {
                    links.push(Link { row, column });
                }
            }
        }
        Self { algebra, k, links }
    }

    /// The number of rows, and of columns.
    fn size(&self) -> usize {
        self.k.len()
    }

    /// Recognises the block's shape, and gives that shape's formula.
    fn radius(&self) -> Option<Expr> {
        if self.size() == 1 || self.has_rank_one() {
            self.trace()
        } else if self.links.len() == self.size() {
            Some(self.radius_of_cycle())
        } else if let Some(hub) = self.hub() {
            Some(self.radius_of_star(hub))
        } else if self.size() == 2 {
            self.radius_of_pair()
        } else {
            None
        }
    }

    /// Whether all rows are multiples of the first: `k[0][0] k[i][j] = k[i][0] k[0][j]`.
    fn has_rank_one(&self) -> bool {
        let k = &self.k;
        if self.links.len() < self.size() * self.size() {
            return false;
        }

        self.links.iter().all(|&Link { row, column }| {
            let diagonal = k[0][0].times(&k[row][column]);
            let across = k[row][0].times(&k[0][column]);
            let minor = diagonal.plus(&across.negated());
            minor.is_some_and(|minor| minor.is_zero())
        })
    }

    /// The sum of the diagonal, which is the one eigenvalue other than zero at rank one.
    fn trace(&self) -> Option<Expr> {
        let mut trace = Rational::number(0.0);
        for (index, row) in self.k.iter().enumerate() {
            trace = trace.plus(&row[index])?;
        }
        Some(self.algebra.expr(&trace))
    }

    /// With as many links as members, infection goes round a single cycle, as from person to
    /// mosquito and back. The radius is the geometric mean of the links.
    fn radius_of_cycle(&self) -> Expr {
        let mut product = Rational::number(1.0);
        for link in &self.links {
            product = product.times(&self.k[link.row][link.column]);
        }

        let product = self.algebra.expr(&product);
        match self.size() {
            2 => sqrt(product),
            size => product.power(Expr::ONE / Expr::Number(size as f64)),
        }
    }

    /// The member at exactly one end of every link: one vector with several hosts, or the reverse.
    fn hub(&self) -> Option<usize> {
        (0..self.size()).find(|&hub| {
            let mut links = self.links.iter();
            links.all(|link| (link.row == hub) != (link.column == hub))
        })
    }

    /// `sqrt(Σ k[hub][i] k[i][hub])`: the sum of all ways there and back.
    fn radius_of_star(&self, hub: usize) -> Expr {
        let round_trips = (0..self.size()).map(|other| {
            let round_trip = self.k[hub][other].times(&self.k[other][hub]);
            self.algebra.expr(&round_trip)
        });
        sqrt(Expr::sum(round_trips))
    }

    /// The larger root of a quadratic, as vertical transmission gives it:
    ///
    /// ```text
    /// (k00 + k11)/2 + sqrt(((k00 - k11)/2)² + k01 k10)
    /// ```
    fn radius_of_pair(&self) -> Option<Expr> {
        let k = &self.k;
        let half = Rational::number(0.5);
        let mean = k[0][0].plus(&k[1][1])?.times(&half);
        let gap = k[0][0].plus(&k[1][1].negated())?.times(&half);
        let round_trip = k[0][1].times(&k[1][0]);

        let discriminant = Expr::sum([
            self.algebra.expr(&gap.power(2)?),
            self.algebra.expr(&round_trip),
        ]);
        Some(Expr::sum([self.algebra.expr(&mean), sqrt(discriminant)]))
    }
}

fn sqrt(expr: Expr) -> Expr {
    Expr::Call(Function::Sqrt, vec![expr])
}
