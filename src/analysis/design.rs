//! Points in parameter space. Any one can be had by its number, so that a sweep streams and splits.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::scenario::Scenario;

/// Evenly spaced values of one parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axis {
    pub parameter: usize,
    pub range: [f64; 2],
    pub count: u64,
}

impl Axis {
    pub fn value(&self, index: u64) -> f64 {
        let [low, high] = self.range;
        crate::expr::print::rounded(
            low + (high - low) * index as f64 / (self.count - 1).max(1) as f64,
            14,
        )
    }

    pub fn values(&self) -> Vec<f64> {
        (0..self.count).map(|index| self.value(index)).collect()
    }
}

#[derive(Clone, Debug)]
enum Coordinate {
    /// One value from each of `count` equal parts of the range (McKay, Beckman and Conover, 1979).
    Latin { range: [f64; 2], key: u64 },
    /// The value changes after every `stride` points.
    Grid { axis: Axis, stride: u64 },
    /// Drawn together with other parameters by a fit.
    Listed(Vec<f64>),
}

#[derive(Clone, Debug)]
pub struct Design {
    pub parameters: Vec<usize>,
    pub count: u64,
    coordinates: Vec<Coordinate>,
}

fn stream(key: u64, index: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(key ^ index.wrapping_mul(0xd1b5_4a32_d192_ed03))
}

/// A random permutation of `0..count` that needs no table: a Feistel network, repeated until it lands inside.
fn shuffled(mut index: u64, count: u64, key: u64) -> u64 {
    let half = (64 - count.leading_zeros()).div_ceil(2).max(2);
    let mask = (1 << half) - 1;
    loop {
        let (mut left, mut right) = (index >> half, index & mask);
        for round in 1..=4 {
            (left, right) = (
                right,
                left ^ (stream(key.wrapping_add(round), right).random::<u64>() & mask),
            );
        }
        index = left << half | right;
        if index < count {
            return index;
        }
    }
}

impl Design {
    pub fn latin(ranges: &[(usize, [f64; 2])], count: u64, seed: u64) -> Self {
        let coordinates = ranges.iter().map(|(parameter, range)| Coordinate::Latin {
            range: *range,
            key: stream(seed, *parameter as u64 + 1).random(),
        });
        Self {
            parameters: ranges.iter().map(|(parameter, _)| *parameter).collect(),
            count,
            coordinates: coordinates.collect(),
        }
    }

    /// The last axis changes fastest.
    pub fn grid(axes: &[Axis]) -> Self {
        let size = |axes: &[Axis]| {
            axes.iter()
                .fold(1, |size, axis| axis.count.saturating_mul(size))
        };
        let coordinates = axes.iter().enumerate().map(|(at, axis)| Coordinate::Grid {
            axis: *axis,
            stride: size(&axes[at + 1..]),
        });
        Self {
            parameters: axes.iter().map(|axis| axis.parameter).collect(),
            count: size(axes),
            coordinates: coordinates.collect(),
        }
    }

    /// What the scenario is unsure of: a fit's draws where it has them, and ranges for the rest. `None` if nothing.
    pub fn uncertainty(scenario: &Scenario, count: u64, seed: u64) -> Option<Self> {
        let mut design = Self::latin(&scenario.old_ranges(), count, seed);
        for (parameter, values) in scenario.fit.iter().flat_map(|fit| &fit.draws) {
            if let Some(at) = design.parameters.iter().position(|own| own == parameter) {
                design.coordinates[at] = Coordinate::Listed(values.clone());
            }
        }
        (!design.parameters.is_empty()).then_some(design)
    }

    pub fn point(&self, index: u64) -> Vec<f64> {
        let value = |coordinate: &Coordinate| match coordinate {
            Coordinate::Latin {
                range: [low, high],
                key,
            } => {
                low + (high - low)
                    * (shuffled(index, self.count, *key) as f64
                        + stream(*key, index).random::<f64>())
                    / self.count as f64
            }
            Coordinate::Grid { axis, stride } => axis.value(index / stride % axis.count),
            Coordinate::Listed(values) => values[index as usize % values.len()],
        };
        self.coordinates.iter().map(value).collect()
    }

    pub fn points(&self) -> Vec<Vec<f64>> {
        (0..self.count).map(|index| self.point(index)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::stats::{old_straight_line, sorted};

    #[test]
    fn a_latin_hypercube_has_one_point_in_each_stratum_and_no_correlation() {
        let points = Design::latin(&[(0, [0.0, 1000.0]), (3, [0.0, 1000.0])], 1000, 5).points();
        let [xs, ys] = [0, 1].map(|at| points.iter().map(|point| point[at]).collect::<Vec<_>>());
        assert!([&xs, &ys].iter().all(|values| {
            sorted(values.to_vec())
                .iter()
                .enumerate()
                .all(|(at, value)| *value as usize == at)
        }));
        assert!(old_straight_line(&xs, &ys)[2] < 0.01);
    }
}
