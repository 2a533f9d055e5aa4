//! The coefficients of the Runge-Kutta pair of orders 5 and 4 by Dormand and Prince (1980).
//!
//! For `y′ = f(t, y)`, a step of length `h` has seven stages:
//!
//! ```text
//! kᵢ = f(t + cᵢ·h, y + h·Σⱼ aᵢⱼ·kⱼ)      for j < i
//! ```
//!
//! The last stage is taken at the fifth-order result itself, so `k₇` is also the next step's `k₁`.
//! The difference from the fourth-order result, `h·Σⱼ eⱼ·kⱼ`, estimates the step's error.

use super::pack::Pack;

/// The number of stages.
pub const STAGES: usize = 7;

/// Where `k₁`, the slope at the step's start, stands among the [`Slopes`].
pub const FIRST: usize = 0;

/// Where `k₇`, the slope at its end, does.
pub const LAST: usize = STAGES - 1;

/// One state's slopes `k₁` to `k₇`.
pub type Slopes = [Pack; STAGES];

/// The row of the table for a stage that has `N` stages before it.
pub struct Row<const N: usize> {
    /// `cᵢ`: the share of the step at which the slope is taken.
    pub node: f64,
    /// `aᵢⱼ`: the weight of each earlier slope.
    pub weights: [f64; N],
}

pub const ROW_2: Row<1> = Row {
    node: 1.0 / 5.0,
    weights: [1.0 / 5.0],
};

pub const ROW_3: Row<2> = Row {
    node: 3.0 / 10.0,
    weights: [3.0 / 40.0, 9.0 / 40.0],
};

pub const ROW_4: Row<3> = Row {
    node: 4.0 / 5.0,
    weights: [44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0],
};

pub const ROW_5: Row<4> = Row {
    node: 8.0 / 9.0,
    weights: [
        19372.0 / 6561.0,
        -25360.0 / 2187.0,
        64448.0 / 6561.0,
        -212.0 / 729.0,
    ],
};

pub const ROW_6: Row<5> = Row {
    node: 1.0,
    weights: [
        9017.0 / 3168.0,
        -355.0 / 33.0,
        46732.0 / 5247.0,
        49.0 / 176.0,
        -5103.0 / 18656.0,
    ],
};

/// Its weights are those of the fifth-order result.
pub const ROW_7: Row<6> = Row {
    node: 1.0,
    weights: [
        35.0 / 384.0,
        0.0,
        500.0 / 1113.0,
        125.0 / 192.0,
        -2187.0 / 6784.0,
        11.0 / 84.0,
    ],
};

/// `eⱼ`: the weights of the fifth-order result, less those of the fourth-order one.
pub const ERROR: [f64; STAGES] = [
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339_200.0,
    22.0 / 525.0,
    -1.0 / 40.0,
];

/// `Σⱼ weightsⱼ·kⱼ` in one lane.
///
/// The weights are constants once this is inlined, so the test for zero costs nothing.
#[inline(always)]
pub fn weighted<const N: usize>(weights: &[f64; N], slopes: &Slopes, lane: usize) -> f64 {
    let mut sum = weights[FIRST] * slopes[FIRST][lane];
    for stage in 1..N {
        if weights[stage] != 0.0 {
            sum += weights[stage] * slopes[stage][lane];
        }
    }
    sum
}
