//! The slopes that a piecewise cubic has at its points. With the values they fix each piece.
//!
//! Both kinds of cubic here work from the chords between neighbouring points. In the formulas, a
//! chord has the width `h` and the slope `δ`.

/// An end slope of more than this many times its chord's would make the piece overshoot.
const STEEPEST_END: f64 = 3.0;

/// The straight line from one point to the next.
#[derive(Clone, Copy)]
struct Chord {
    width: f64,
    slope: f64,
}

/// The chords between points whose xs rise.
fn chords(xs: &[f64], ys: &[f64]) -> Vec<Chord> {
    let chords = xs.windows(2).zip(ys.windows(2)).map(|(x, y)| {
        let width = x[1] - x[0];
        let slope = (y[1] - y[0]) / width;
        Chord { width, slope }
    });
    chords.collect()
}

/// Slopes with which no piece leaves the range of its two points (Fritsch and Butland, 1984).
/// They need at least three points.
pub fn monotone(xs: &[f64], ys: &[f64]) -> Vec<f64> {
    let chords = chords(xs, ys);
    let last = chords.len() - 1;

    let mut slopes = vec![monotone_end(chords[0], chords[1])];
    for pair in chords.windows(2) {
        slopes.push(monotone_between(pair[0], pair[1]));
    }
    slopes.push(monotone_end(chords[last], chords[last - 1]));
    slopes
}

/// The slope between two chords: zero at a peak or a trough, and else a weighted harmonic mean of
/// theirs.
fn monotone_between(before: Chord, after: Chord) -> f64 {
    if before.slope * after.slope <= 0.0 {
        return 0.0;
    }

    let weight_before = 2.0 * after.width + before.width;
    let weight_after = after.width + 2.0 * before.width;
    let reciprocals = weight_before / before.slope + weight_after / after.slope;
    (weight_before + weight_after) / reciprocals
}

/// The slope at an end: that of the parabola through the three nearest points, cut back as far as
/// the `near` chord's piece needs to stay monotone.
fn monotone_end(near: Chord, far: Chord) -> f64 {
    let weighted = (2.0 * near.width + far.width) * near.slope - near.width * far.slope;
    let slope = weighted / (near.width + far.width);

    if slope * near.slope <= 0.0 {
        return 0.0;
    }
    slope.signum() * slope.abs().min(STEEPEST_END * near.slope.abs())
}

/// The slopes of the cubic spline with not-a-knot ends, from de Boor's tridiagonal system. It needs
/// at least four points.
pub fn spline(xs: &[f64], ys: &[f64]) -> Vec<f64> {
    let chords = chords(xs, ys);
    let last = chords.len() - 1;

    let mut rows = vec![Row::not_a_knot(chords[0], chords[1])];
    for pair in chords.windows(2) {
        rows.push(Row::smooth_between(pair[0], pair[1]));
    }
    rows.push(Row::not_a_knot(chords[last], chords[last - 1]).mirrored());

    solve_tridiagonal(rows)
}

/// One equation for the slopes `s`:
/// `lower · s(i - 1) + diagonal · s(i) + upper · s(i + 1) = right_side`.
#[derive(Clone, Copy)]
struct Row {
    lower: f64,
    diagonal: f64,
    upper: f64,
    right_side: f64,
}

impl Row {
    /// The second derivative is continuous where two pieces meet:
    ///
    /// ```text
    /// h₂ s(i - 1) + 2 (h₁ + h₂) s(i) + h₁ s(i + 1) = 3 (h₂ δ₁ + h₁ δ₂)
    /// ```
    fn smooth_between(before: Chord, after: Chord) -> Self {
        Self {
            lower: after.width,
            diagonal: 2.0 * (before.width + after.width),
            upper: before.width,
            right_side: 3.0 * (after.width * before.slope + before.width * after.slope),
        }
    }

    /// The first row: the first two pieces are one cubic, so the point between them is not a knot.
    fn not_a_knot(near: Chord, far: Chord) -> Self {
        let both = near.width + far.width;
        let from_near = (near.width + 2.0 * both) * far.width * near.slope;
        let from_far = near.width.powi(2) * far.slope;
        Self {
            lower: 0.0,
            diagonal: far.width,
            upper: both,
            right_side: (from_near + from_far) / both,
        }
    }

    /// The same equation for the other end of the curve.
    fn mirrored(self) -> Self {
        Self {
            lower: self.upper,
            upper: self.lower,
            ..self
        }
    }
}

/// Gaussian elimination without pivoting.
fn solve_tridiagonal(mut rows: Vec<Row>) -> Vec<f64> {
    // Each row clears the lower entry of the next.
    for at in 1..rows.len() {
        let above = rows[at - 1];
        let row = &mut rows[at];
        let factor = row.lower / above.diagonal;
        row.diagonal -= factor * above.upper;
        row.right_side -= factor * above.right_side;
    }

    // The last row then has one unknown, and each row above it one more.
    let mut solution = vec![0.0; rows.len()];
    let mut next = 0.0;
    for (row, unknown) in rows.iter().zip(&mut solution).rev() {
        *unknown = (row.right_side - row.upper * next) / row.diagonal;
        next = *unknown;
    }
    solution
}
