//! Points in parameter space.
//!
//! Any point can be had by its number alone, so a sweep streams its rows and splits into parts.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::{
    base::bounds::Bounds,
    expr::print::rounded,
    scenario::{ParameterRange, Scenario},
};

/// The significant digits of an axis's values, so that three steps of 0.1 are 0.3 and not
/// 0.30000000000000004.
const AXIS_DIGITS: usize = 14;

/// Evenly spaced values of one parameter, from one end of a range to the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    range: Bounds,
    /// How many values there are.
    pub count: u64,
}

impl Axis {
    /// An axis of `count` values. A single one lies at the range's lower end.
    pub fn new(parameter: usize, range: Bounds, count: u64) -> Self {
        Self {
            parameter,
            range,
            count,
        }
    }

    /// The range that the values span.
    pub fn range(&self) -> Bounds {
        self.range
    }

    /// The value with this number, counted from 0.
    pub fn value(&self, index: u64) -> f64 {
        let range = self.range;
        let steps = (self.count - 1).max(1);
        let value = range.lower + range.width() * index as f64 / steps as f64;
        rounded(value, AXIS_DIGITS)
    }

    /// All the values, from the lower end up.
    pub fn values(&self) -> Vec<f64> {
        (0..self.count).map(|index| self.value(index)).collect()
    }
}

/// A numbered set of points, each of which gives a value to the same parameters.
#[derive(Clone, Debug)]
pub struct Design {
    /// The places of those parameters in the scenario's list.
    pub parameters: Vec<usize>,
    /// How many points there are.
    pub count: u64,
    /// One for each parameter.
    coordinates: Vec<Coordinate>,
}

/// How one parameter gets its value at each point.
#[derive(Clone, Debug)]
enum Coordinate {
    /// One value from each stratum of the range, in an order that the key decides.
    Latin { range: Bounds, key: u64 },
    /// The axis's values in turn. The value changes after every `stride` points.
    Grid { axis: Axis, stride: u64 },
    /// Values that a fit drew together with those of other parameters. They repeat if too few.
    Listed(Vec<f64>),
}

impl Design {
    /// A Latin hypercube (McKay, Beckman and Conover, 1979): each range is cut into `count` equal
    /// strata, and exactly one point falls in each.
    pub fn latin_hypercube(ranges: &[ParameterRange], count: u64, seed: u64) -> Self {
        let coordinates = ranges.iter().map(|given| Coordinate::Latin {
            range: given.range,
            key: stream(seed, given.parameter as u64 + 1).random(),
        });

        Self {
            parameters: ranges.iter().map(|given| given.parameter).collect(),
            count,
            coordinates: coordinates.collect(),
        }
    }

    /// Every combination of the axes' values. The last axis changes fastest.
    pub fn grid(axes: &[Axis]) -> Self {
        let coordinates = axes.iter().enumerate().map(|(at, axis)| Coordinate::Grid {
            axis: *axis,
            stride: grid_size(&axes[at + 1..]),
        });

        Self {
            parameters: axes.iter().map(|axis| axis.parameter).collect(),
            count: grid_size(axes),
            coordinates: coordinates.collect(),
        }
    }

    /// Draws of what the scenario is unsure of: a fit's draws where it has them, and a Latin
    /// hypercube over the other ranges. `None` if it is sure of everything.
    pub fn uncertainty(scenario: &Scenario, count: u64, seed: u64) -> Option<Self> {
        let mut design = Self::latin_hypercube(&scenario.ranges(), count, seed);
        if design.parameters.is_empty() {
            return None;
        }

        for draws in scenario.fit.iter().flat_map(|fit| &fit.saved_draws) {
            let mut drawn = design.parameters.iter();
            if let Some(at) = drawn.position(|own| *own == draws.parameter) {
                design.coordinates[at] = Coordinate::Listed(draws.values.clone());
            }
        }
        Some(design)
    }

    /// The point with this number, counted from 0.
    pub fn point(&self, index: u64) -> Vec<f64> {
        self.coordinates
            .iter()
            .map(|coordinate| coordinate.value(index, self.count))
            .collect()
    }

    /// All the points, in order.
    pub fn points(&self) -> Vec<Vec<f64>> {
        (0..self.count).map(|index| self.point(index)).collect()
    }
}

impl Coordinate {
    /// The value at point number `index` of `count`.
    fn value(&self, index: u64, count: u64) -> f64 {
        match self {
            Self::Latin { range, key } => {
                let stratum = shuffled(index, count, *key) as f64;
                let within: f64 = stream(*key, index).random();
                range.lower + range.width() * (stratum + within) / count as f64
            }
            Self::Grid { axis, stride } => axis.value(index / stride % axis.count),
            Self::Listed(values) => values[index as usize % values.len()],
        }
    }
}

/// The number of points in a grid, or the largest `u64` if there are more.
fn grid_size(axes: &[Axis]) -> u64 {
    axes.iter()
        .fold(1, |size, axis| axis.count.saturating_mul(size))
}

/// Random numbers that depend on nothing but the key and the index.
fn stream(key: u64, index: u64) -> Xoshiro256PlusPlus {
    /// An odd multiplier, which sends neighbouring indices far apart and no two to the same place.
    const SCATTER: u64 = 0xd1b5_4a32_d192_ed03;

    Xoshiro256PlusPlus::seed_from_u64(key ^ index.wrapping_mul(SCATTER))
}

/// Where a random permutation of `0..count` sends `index`, found without a table.
///
/// A Feistel network permutes all the numbers of an even count of bits. It is applied again until
/// the result lands below `count`.
fn shuffled(mut index: u64, count: u64, key: u64) -> u64 {
    const ROUNDS: u64 = 4;

    let bits = u64::BITS - count.leading_zeros();
    let half_bits = bits.div_ceil(2).max(2);
    let half_mask = (1 << half_bits) - 1;

    loop {
        let mut left = index >> half_bits;
        let mut right = index & half_mask;
        for round in 1..=ROUNDS {
            let noise: u64 = stream(key.wrapping_add(round), right).random();
            left ^= noise & half_mask;
            std::mem::swap(&mut left, &mut right);
        }

        index = left << half_bits | right;
        if index < count {
            return index;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::stats::{sorted, straight_line};

    #[test]
    fn a_latin_hypercube_has_one_point_in_each_stratum_and_no_correlation() {
        // Each stratum is one unit wide, so a value's whole part is its stratum's number.
        let ranged = |parameter| ParameterRange {
            parameter,
            range: Bounds::new(0.0, 1000.0),
        };
        let points = Design::latin_hypercube(&[ranged(0), ranged(3)], 1000, 5).points();
        let xs: Vec<f64> = points.iter().map(|point| point[0]).collect();
        let ys: Vec<f64> = points.iter().map(|point| point[1]).collect();

        for values in [&xs, &ys] {
            for (stratum, value) in sorted(values.clone()).into_iter().enumerate() {
                assert_eq!(value as usize, stratum);
            }
        }
        assert!(straight_line(&xs, &ys).r_squared < 0.01);
    }
}
