//! The spectral radius ρ of F·V⁻¹ by Noda's iteration (1971), without forming that matrix.
//!
//! F has no negative entry, and V no positive one off its diagonal. Two facts then bracket ρ:
//!
//! - `λV - F` is an M-matrix exactly if λ lies above ρ, which its elimination shows.
//! - For a positive vector x and `y = (λV - F)⁻¹ F x`, the number `ρ / (λ - ρ)` lies between the
//!   least and the largest ratio `y[i] / x[i]` (Collatz and Wielandt).
//!
//! Each step takes the upper bound for λ, and y for the next x. Unlike repeated multiplication,
//! that is not slowed by a second eigenvalue of nearly the same size, as -ρ is where people and
//! mosquitoes take turns, or as those of many similar districts are.

use super::{Elimination, Sparse};
use crate::base::bounds::Bounds;

/// The bounds are close enough once they differ by this share.
const CLOSE: f64 = 1e-12;

/// The most rounds. Bisection alone would need fewer.
const MOST_ROUNDS: usize = 400;

/// The least entry of x, beside a largest of 1. Far from where infection thrives, the true entries
/// may be too small for any number. Every positive vector gives valid bounds.
const LEAST_ENTRY: f64 = 1e-150;

/// The spectral radius of F·V⁻¹. `None` unless V is an M-matrix, as when every infection ends.
pub fn generation_radius(f: &Sparse, v: &Sparse) -> Option<f64> {
    // Infection that cannot come back to where it left has no part in the radius.
    let sets = f.plus(-1.0, v).irreducible_sets();
    let blocks = f.diagonal_blocks(&sets).into_iter();

    let mut radius = 0.0;
    for (f, v) in blocks.zip(v.diagonal_blocks(&sets)) {
        radius = Bracket::new(&f, &v)?.close_above(radius)?;
    }
    Some(radius)
}

/// Bounds on the radius of an irreducible pair of matrices.
struct Bracket {
    /// F and V, stored in the same places.
    f: Sparse,
    v: Sparse,
    elimination: Elimination,
    /// The nearest thing so far to the leading eigenvector.
    vector: Vec<f64>,
    bounds: Bounds,
}

impl Bracket {
    /// Starts from one generation of infection, `V⁻¹ F x`, with x all ones.
    fn new(f: &Sparse, v: &Sparse) -> Option<Self> {
        let f = f.plus(0.0, v);
        let v = v.plus(0.0, &f);
        let elimination = Elimination::new(&v);

        let vector = vec![1.0; f.width()];
        let next = elimination.factors(&v)?.solve(&f.times(&vector));
        Some(Self {
            bounds: ratios(&next, &vector)?,
            f,
            v,
            elimination,
            vector,
        })
    }

    /// The radius, or the `floor` if it is no larger than that.
    fn close_above(mut self, floor: f64) -> Option<f64> {
        for _ in 0..MOST_ROUNDS {
            let before = self.bounds;
            if before.upper <= floor || self.is_close() {
                return Some(before.upper.max(floor));
            }
            self.try_at(before.upper);

            // The lower bound lags where the vector has very small entries. A trial a little
            // below the upper one either raises it, or speeds the descent.
            if !self.is_close() && self.bounds.width() > before.width() / 2.0 {
                let Bounds { lower, upper } = self.bounds;
                let stride = (2.0 * (before.upper - upper)).max(CLOSE * upper / 2.0);
                self.try_at((upper - stride).max((lower + upper) / 2.0));
            }
        }
        None
    }

    fn is_close(&self) -> bool {
        self.bounds.width() <= CLOSE * self.bounds.upper
    }

    /// Narrows the bounds by one step of inverse iteration with this λ.
    fn try_at(&mut self, shift: f64) {
        let mut shifted = self.v.clone();
        for row in 0..shifted.height() {
            for (own, new) in shifted.row_mut(row).iter_mut().zip(self.f.row(row)) {
                own.value = shift * own.value - new.value;
            }
        }

        let Some(factors) = self.elimination.factors(&shifted) else {
            self.bounds.lower = shift;
            return;
        };
        self.bounds.upper = shift;

        let next = factors.solve(&self.f.times(&self.vector));
        let Some(ratios) = ratios(&next, &self.vector) else {
            return;
        };
        let radii = ratios.map(|ratio| shift * ratio / (1.0 + ratio));
        self.bounds.lower = self.bounds.lower.max(radii.lower);
        self.bounds.upper = self.bounds.upper.min(radii.upper);

        let largest = next.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let scaled = next.iter().map(|own| (own / largest).max(LEAST_ENTRY));
        self.vector = scaled.collect();
    }
}

/// The least and the largest ratio of two vectors' entries. `None` if one is not finite.
fn ratios(over: &[f64], under: &[f64]) -> Option<Bounds> {
    let mut bounds = Bounds::new(f64::INFINITY, 0.0);
    for (over, under) in over.iter().zip(under) {
        let ratio = over / under;
        if !ratio.is_finite() {
            return None;
        }
        bounds = bounds.including(ratio);
    }
    Some(bounds)
}
