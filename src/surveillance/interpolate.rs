//! Curves through a series' counts.

use std::ops::Range;

use serde::Serialize;

use super::slopes;
use crate::{base::bounds::Bounds, simulate::Cubic};

/// A curve needs this many counts.
pub const FEWEST_POINTS: usize = 2;
/// One polynomial goes through a series of up to this many counts.
const GLOBAL_POINTS: usize = 24;
/// In a longer series it goes through the nearest so many: a year of months, as in the Jember
/// study.
const LOCAL_POINTS: usize = 12;
/// A value that passes its counts by no more than this share of its size is taken for rounding, and
/// not for a swing.
const SWING_TOLERANCE: f64 = 1e-7;

/// The kind of curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// A cubic that never leaves the range of its two neighbours (Fritsch and Butland, 1984).
    Monotone,
    /// The straight line between the two neighbours.
    Linear,
    /// The parabola through the three nearest counts.
    Quadratic,
    /// One polynomial, by divided differences.
    Newton,
    /// The same polynomial, in Lagrange's form.
    Lagrange,
    /// The cubic B-spline through all counts, with not-a-knot ends.
    Bspline,
}

/// A curve through the known counts of a series. Its x counts periods from 1.
pub struct Curve {
    /// The method asked for, or the simpler one that it comes to with very few counts.
    method: Method,
    /// The periods that have a count, in rising order.
    xs: Vec<f64>,
    /// Their counts.
    ys: Vec<f64>,
    /// The curve's slope at each, for the piecewise cubics. Empty for the other methods.
    slopes: Vec<f64>,
}

impl Curve {
    /// `None` with fewer than two counts.
    pub fn through(cases: &[Option<f64>], method: Method) -> Option<Self> {
        let mut xs = Vec::new();
        let mut ys = Vec::new();
        for (at, count) in cases.iter().enumerate() {
            if let Some(count) = count {
                xs.push(at as f64 + 1.0);
                ys.push(*count);
            }
        }
        if xs.len() < FEWEST_POINTS {
            return None;
        }

        // Every curve through two points is a line, and the spline through three is a parabola.
        let method = match (method, xs.len()) {
            (_, 2) => Method::Linear,
            (Method::Bspline, 3) => Method::Quadratic,
            _ => method,
        };
        let slopes = match method {
            Method::Monotone => slopes::monotone(&xs, &ys),
            Method::Bspline => slopes::spline(&xs, &ys),
            Method::Linear | Method::Quadratic | Method::Newton | Method::Lagrange => Vec::new(),
        };

        Some(Self {
            method,
            xs,
            ys,
            slopes,
        })
    }

    /// From the first count to the last.
    pub fn domain(&self) -> Bounds {
        Bounds::new(self.xs[0], self.xs[self.xs.len() - 1])
    }

    /// The curve's value.
    pub fn at(&self, x: f64) -> f64 {
        let nodes = self.nodes(x);
        let xs = &self.xs[nodes.clone()];
        let ys = &self.ys[nodes];

        match self.method {
            Method::Monotone | Method::Bspline => self.cubic_at(x),
            Method::Newton => newton(xs, ys, x),
            Method::Linear | Method::Quadratic | Method::Lagrange => lagrange(xs, ys, x),
        }
    }

    /// Whether the curve at `x` lies outside the range of the counts that it is made from.
    pub fn swings_at(&self, x: f64) -> bool {
        let value = self.at(x);
        let counts = &self.ys[self.nodes(x)];
        let slack = SWING_TOLERANCE * (1.0 + value.abs());

        let is_below_all = counts.iter().all(|count| value < count - slack);
        is_below_all || counts.iter().all(|count| value > count + slack)
    }

    /// The position of the count on the left of `x`. It is never the last, so there is one on the
    /// right too.
    fn left_of(&self, x: f64) -> usize {
        let reached = self.xs.partition_point(|known| *known <= x);
        reached.clamp(1, self.xs.len() - 1) - 1
    }

    /// The positions of the counts that the curve near `x` is made from.
    fn nodes(&self, x: f64) -> Range<usize> {
        let length = self.xs.len();
        match self.method {
            Method::Linear | Method::Monotone => self.nearest(x, 2),
            Method::Quadratic => self.nearest(x, 3),
            Method::Newton | Method::Lagrange if length > GLOBAL_POINTS => {
                self.nearest(x, LOCAL_POINTS)
            }
            Method::Newton | Method::Lagrange | Method::Bspline => 0..length,
        }
    }

    /// The two counts beside `x`, and then the nearest others until there are `wanted`. Of two that
    /// are equally near, the later is taken.
    fn nearest(&self, x: f64, wanted: usize) -> Range<usize> {
        let mut start = self.left_of(x);
        let mut end = start + 2;

        while end - start < wanted {
            let goes_left =
                end == self.xs.len() || (start > 0 && x - self.xs[start - 1] < self.xs[end] - x);
            if goes_left {
                start -= 1;
            } else {
                end += 1;
            }
        }
        start..end
    }

    /// The cubic that has the values and slopes of the two counts beside `x`.
    fn cubic_at(&self, x: f64) -> f64 {
        let left = self.left_of(x);
        let right = left + 1;
        let width = self.xs[right] - self.xs[left];

        // The piece is stretched to a width of 1, and its slopes with it.
        let piece = Cubic {
            start: self.ys[left],
            end: self.ys[right],
            start_slope: width * self.slopes[left],
            end_slope: width * self.slopes[right],
        };
        piece.at((x - self.xs[left]) / width)
    }
}

/// The polynomial through the points, in Newton's form:
///
/// ```text
/// p(x) = y[x₀] + (x - x₀) (y[x₀, x₁] + (x - x₁) (y[x₀, x₁, x₂] + ...))
/// ```
fn newton(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    // Each pass turns the entries from `order` on into divided differences of that order.
    let mut differences = ys.to_vec();
    for order in 1..xs.len() {
        for at in (order..xs.len()).rev() {
            let rise = differences[at] - differences[at - 1];
            differences[at] = rise / (xs[at] - xs[at - order]);
        }
    }

    // The brackets are worked out from the innermost.
    let mut value = 0.0;
    for (difference, node) in differences.iter().zip(xs).rev() {
        value = value * (x - node) + difference;
    }
    value
}

/// The polynomial through the points, in Lagrange's form:
///
/// ```text
/// p(x) = Σᵢ yᵢ Πⱼ (x - xⱼ) / (xᵢ - xⱼ),  with j ≠ i
/// ```
fn lagrange(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let basis = |own: &f64| -> f64 {
        let others = xs.iter().filter(|other| *other != own);
        others.map(|other| (x - other) / (own - other)).product()
    };
    xs.iter().zip(ys).map(|(own, y)| y * basis(own)).sum()
}
