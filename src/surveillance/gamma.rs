//! The gamma distribution, as far as Rt needs it.

use std::sync::LazyLock;

use statrs::function::gamma::{gamma_lr, ln_gamma};

use crate::base::bounds::{Bounds, Estimate};

/// The levels at the ends of a 95% interval.
const LEVELS_95: Bounds = Bounds::new(0.025, 0.975);
/// The standard normal distribution's quantiles at those levels.
const NORMAL_95: Bounds = Bounds::new(-1.959_963_984_540_054, 1.959_963_984_540_054);
/// Quantiles are tabulated up to this shape. Beyond it the Cornish-Fisher series is exact to seven
/// digits.
const LARGEST_TABULATED: usize = 100;
/// More steps than Newton's method needs. The table is made once, so no test ends them early.
const NEWTON_STEPS: usize = 60;

/// A gamma distribution, whose mean is `shape · scale`.
#[derive(Clone, Copy)]
pub struct Gamma {
    pub shape: f64,
    pub scale: f64,
}

impl Gamma {
    /// The distribution with this mean and standard deviation.
    pub fn with_moments(mean: f64, sd: f64) -> Self {
        Self {
            shape: (mean / sd).powi(2),
            scale: sd * sd / mean,
        }
    }

    /// The distribution function `F(x)`: the chance of a value below `x`.
    pub fn below(self, x: f64) -> f64 {
        if x > 0.0 {
            gamma_lr(self.shape, x / self.scale)
        } else {
            0.0
        }
    }

    /// The integral of `F` from 0 to `x`. With `F₊` that of a shape larger by one, it is
    /// `x F(x) - shape · scale · F₊(x)`.
    pub fn integral_of_below(self, x: f64) -> f64 {
        let next = Self {
            shape: self.shape + 1.0,
            ..self
        };
        x * self.below(x) - self.shape * self.scale * next.below(x)
    }

    /// The mean, and the central 95% interval. The shape must be a whole number.
    pub fn estimate(self) -> Estimate {
        let interval = standard_interval(self.shape);
        Estimate {
            value: self.shape * self.scale,
            lower: interval.lower * self.scale,
            upper: interval.upper * self.scale,
        }
    }
}

/// The 2.5% and 97.5% points of a gamma distribution with scale 1 and a whole shape.
fn standard_interval(shape: f64) -> Bounds {
    static TABLE: LazyLock<Vec<Bounds>> = LazyLock::new(|| {
        (1..=LARGEST_TABULATED)
            .map(|shape| LEVELS_95.map(|level| newton_quantile(shape as f64, level)))
            .collect()
    });

    match TABLE.get(shape as usize - 1) {
        Some(interval) => *interval,
        None => NORMAL_95.map(|z| cornish_fisher(shape, z)),
    }
}

/// A quantile at scale 1, by Newton's method on the distribution function.
fn newton_quantile(shape: f64, level: f64) -> f64 {
    // The method is safe from the mode or beyond, where the mean lies.
    let mut x = shape;
    for _ in 0..NEWTON_STEPS {
        let density = ((shape - 1.0) * x.ln() - x - ln_gamma(shape)).exp();
        let next = x - (gamma_lr(shape, x) - level) / density;

        // A step may at most halve x, which so stays positive.
        x = next.max(x / 2.0);
    }
    x
}

/// A quantile at scale 1 and shape `a`, from the standard normal quantile `z` at the same level:
/// the Cornish-Fisher series, in falling powers of √a.
fn cornish_fisher(a: f64, z: f64) -> f64 {
    let normal = a + z * a.sqrt();
    let first = (z * z - 1.0) / 3.0;
    let second = (z.powi(3) - 7.0 * z) / (36.0 * a.sqrt());
    let third = (3.0 * z.powi(4) + 7.0 * z * z - 16.0) / (810.0 * a);
    normal + first + second - third
}
