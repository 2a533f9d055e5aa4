//! Curves through a series' counts.

use std::ops::Range;

use crate::simulate::hermite;

/// One polynomial goes through a series up to this long; in a longer one, through the nearest `LOCAL_POINTS`.
const GLOBAL_POINTS: usize = 24;
/// A year of months, as in the Jember study.
const LOCAL_POINTS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// A cubic that never leaves the range of its two neighbours (Fritsch and Butland, 1984)
    Monotone,
    Linear,
    /// The parabola through the three nearest counts
    Quadratic,
    /// One polynomial, by divided differences
    Newton,
    /// The same polynomial, in Lagrange's form
    Lagrange,
    /// The cubic B-spline through all counts, with not-a-knot ends
    Bspline,
}

pub struct Curve {
    method: Method,
    /// Periods count from 1.
    xs: Vec<f64>,
    ys: Vec<f64>,
    slopes: Vec<f64>,
}

impl Curve {
    /// `None` with fewer than two counts.
    pub fn through(cases: &[Option<f64>], method: Method) -> Option<Self> {
        let (xs, ys): (Vec<f64>, Vec<f64>) = cases
            .iter()
            .enumerate()
            .filter_map(|(at, count)| Some((at as f64 + 1.0, (*count)?)))
            .unzip();
        let widths: Vec<f64> = xs.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let rises: Vec<f64> = ys
            .windows(2)
            .zip(&widths)
            .map(|(pair, width)| (pair[1] - pair[0]) / width)
            .collect();
        let (method, slopes) = match (method, xs.len()) {
            (_, 0 | 1) => return None,
            (_, 2) => (Method::Linear, Vec::new()),
            (Method::Bspline, 3) => (Method::Quadratic, Vec::new()),
            (Method::Bspline, _) => (method, spline_slopes(&widths, &rises)),
            (Method::Monotone, _) => (method, monotone_slopes(&widths, &rises)),
            _ => (method, Vec::new()),
        };
        Some(Self {
            method,
            xs,
            ys,
            slopes,
        })
    }

    pub fn domain(&self) -> [f64; 2] {
        [self.xs[0], self.xs[self.xs.len() - 1]]
    }

    fn segment(&self, x: f64) -> usize {
        self.xs
            .partition_point(|known| *known <= x)
            .clamp(1, self.xs.len() - 1)
            - 1
    }

    /// The counts that the curve near `x` is made from.
    fn nodes(&self, x: f64) -> Range<usize> {
        let (length, left) = (self.xs.len(), self.segment(x));
        let wanted = match self.method {
            Method::Linear | Method::Monotone => 2,
            Method::Quadratic => 3,
            Method::Newton | Method::Lagrange if length > GLOBAL_POINTS => LOCAL_POINTS,
            _ => return 0..length,
        };
        (2..wanted).fold(left..left + 2, |nodes, _| {
            let goes_left = nodes.end == length
                || (nodes.start > 0 && x - self.xs[nodes.start - 1] < self.xs[nodes.end] - x);
            if goes_left {
                nodes.start - 1..nodes.end
            } else {
                nodes.start..nodes.end + 1
            }
        })
    }

    pub fn at(&self, x: f64) -> f64 {
        let (xs, ys) = (&self.xs[self.nodes(x)], &self.ys[self.nodes(x)]);
        match self.method {
            Method::Monotone | Method::Bspline => {
                let left = self.segment(x);
                let width = self.xs[left + 1] - self.xs[left];
                hermite(
                    (x - self.xs[left]) / width,
                    [self.ys[left], self.ys[left + 1]],
                    [width * self.slopes[left], width * self.slopes[left + 1]],
                )
            }
            Method::Newton => {
                let mut differences = ys.to_vec();
                for order in 1..xs.len() {
                    (order..xs.len()).rev().for_each(|at| {
                        differences[at] =
                            (differences[at] - differences[at - 1]) / (xs[at] - xs[at - order])
                    });
                }
                differences
                    .iter()
                    .zip(xs)
                    .rev()
                    .fold(0.0, |value, (difference, node)| {
                        value * (x - node) + difference
                    })
            }
            _ => xs
                .iter()
                .zip(ys)
                .map(|(own, y)| {
                    y * xs
                        .iter()
                        .filter(|other| *other != own)
                        .map(|other| (x - other) / (own - other))
                        .product::<f64>()
                })
                .sum(),
        }
    }

    /// Whether the curve at `x` lies outside the range of the counts that it is made from.
    pub fn swings_at(&self, x: f64) -> bool {
        let (value, ys) = (self.at(x), &self.ys[self.nodes(x)]);
        let slack = 1e-7 * (1.0 + value.abs());
        ys.iter().all(|y| value < y - slack) || ys.iter().all(|y| value > y + slack)
    }
}

fn monotone_slopes(widths: &[f64], rises: &[f64]) -> Vec<f64> {
    let end = |near: usize, far: usize| {
        let slope = ((2.0 * widths[near] + widths[far]) * rises[near] - widths[near] * rises[far])
            / (widths[near] + widths[far]);
        if slope * rises[near] <= 0.0 {
            0.0
        } else {
            slope.signum() * slope.abs().min(3.0 * rises[near].abs())
        }
    };
    let inner = (1..widths.len()).map(|at| {
        let (before, after) = (
            2.0 * widths[at] + widths[at - 1],
            widths[at] + 2.0 * widths[at - 1],
        );
        if rises[at - 1] * rises[at] <= 0.0 {
            0.0
        } else {
            (before + after) / (before / rises[at - 1] + after / rises[at])
        }
    });
    [end(0, 1)]
        .into_iter()
        .chain(inner)
        .chain([end(widths.len() - 1, widths.len() - 2)])
        .collect()
}

/// De Boor's tridiagonal system for the spline's slopes, each row as lower, diagonal, upper and right side.
fn spline_slopes(widths: &[f64], rises: &[f64]) -> Vec<f64> {
    let end = |near: usize, far: usize| {
        let both = widths[near] + widths[far];
        (
            widths[far],
            both,
            ((widths[near] + 2.0 * both) * widths[far] * rises[near]
                + widths[near].powi(2) * rises[far])
                / both,
        )
    };
    let (first, last) = (end(0, 1), end(widths.len() - 1, widths.len() - 2));
    let inner = (1..widths.len()).map(|at| {
        [
            widths[at],
            2.0 * (widths[at - 1] + widths[at]),
            widths[at - 1],
            3.0 * (widths[at] * rises[at - 1] + widths[at - 1] * rises[at]),
        ]
    });
    let mut rows: Vec<[f64; 4]> = [[0.0, first.0, first.1, first.2]]
        .into_iter()
        .chain(inner)
        .chain([[last.1, last.0, 0.0, last.2]])
        .collect();
    for at in 1..rows.len() {
        let factor = rows[at][0] / rows[at - 1][1];
        rows[at][1] -= factor * rows[at - 1][2];
        rows[at][3] -= factor * rows[at - 1][3];
    }
    let mut slopes = vec![0.0; rows.len() + 1];
    (0..rows.len())
        .rev()
        .for_each(|at| slopes[at] = (rows[at][3] - rows[at][2] * slopes[at + 1]) / rows[at][1]);
    slopes
}
