//! Hermite's cubic, which fills in a curve between two points where its slope is known.

/// The cubic on the unit interval that has these values and slopes at its ends.
///
/// ```text
/// p(x) = start + start_slope·x + a·x² + b·x³
/// ```
///
/// Slopes are per unit of `x`. To span a step of length `h`, multiply the slopes in time by `h`.
#[derive(Clone, Copy, Debug)]
pub struct Cubic {
    /// The value at 0.
    pub start: f64,
    /// The value at 1.
    pub end: f64,
    /// The slope at 0.
    pub start_slope: f64,
    /// The slope at 1.
    pub end_slope: f64,
}

impl Cubic {
    /// The value at `x`, by Horner's rule.
    #[inline]
    pub fn at(self, x: f64) -> f64 {
        let a = self.square_coefficient();
        let b = self.cube_coefficient();
        self.start + x * (self.start_slope + x * (a + x * b))
    }

    /// Where a cubic that rises at its start and falls at its end is highest.
    ///
    /// This is the root of `p′(x) = 0`, in the form that also holds when `b` is zero:
    ///
    /// ```text
    /// x = start_slope / (√(a² − 3·b·start_slope) − a)
    /// ```
    pub fn summit(self) -> f64 {
        let a = self.square_coefficient();
        let b = self.cube_coefficient();
        let discriminant = a * a - 3.0 * b * self.start_slope;

        let x = self.start_slope / (discriminant.max(0.0).sqrt() - a);
        if x.is_nan() { 0.5 } else { x.clamp(0.0, 1.0) }
    }

    /// The coefficient `a` of x².
    #[inline]
    fn square_coefficient(self) -> f64 {
        3.0 * (self.end - self.start) - 2.0 * self.start_slope - self.end_slope
    }

    /// The coefficient `b` of x³.
    #[inline]
    fn cube_coefficient(self) -> f64 {
        self.start_slope + self.end_slope - 2.0 * (self.end - self.start)
    }
}
