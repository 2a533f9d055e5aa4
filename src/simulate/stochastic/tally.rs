//! The distribution of many whole numbers in bounded memory.
//!
//! Sums are exact integers. For quantiles, values are kept to as many leading bits as leave no more than `capacity`
//! different ones. Both depend only on the set of values, so any split among threads or tasks gives the same result.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    capacity: usize,
    bits: u32,
    /// Rising values, cut to `bits`, each with how often it came.
    bins: Vec<(u64, u64)>,
    pub count: u64,
    sum: u128,
    /// The sum of squares, as multiples of 2^64 and the rest, so that it cannot overflow.
    squares: [u128; 2],
    extremes: [u64; 2],
}

/// One bar of a histogram.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bin {
    /// The value in the bin's middle.
    pub value: f64,
    /// How many values the bin holds.
    pub count: u64,
}

impl Tally {
    /// The bins, by rising value.
    pub fn histogram(&self) -> impl Iterator<Item = Bin> + '_ {
        self.bins().map(|(value, count)| Bin { value, count })
    }

    pub fn new(capacity: usize) -> Self {
        Self {
            capacity: capacity.max(64),
            bits: 64,
            bins: Vec::new(),
            count: 0,
            sum: 0,
            squares: [0; 2],
            extremes: [u64::MAX, 0],
        }
    }

    fn dropped_bits(value: u64, bits: u32) -> u32 {
        (64 - value.leading_zeros()).saturating_sub(bits)
    }

    pub fn extend(&mut self, values: impl IntoIterator<Item = u64>) {
        let known = self.bins.len();
        for value in values {
            let square = u128::from(value) * u128::from(value);
            self.count += 1;
            self.sum += u128::from(value);
            self.squares = [
                self.squares[0] + (square >> 64),
                self.squares[1] + u128::from(square as u64),
            ];
            self.extremes = [self.extremes[0].min(value), self.extremes[1].max(value)];
            self.bins.push((value, 1));
        }
        self.bins[known..].sort_unstable_by_key(|(value, _)| *value);
        self.compact();
    }

    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.sum += other.sum;
        self.squares = [0, 1].map(|half| self.squares[half] + other.squares[half]);
        self.extremes = [
            self.extremes[0].min(other.extremes[0]),
            self.extremes[1].max(other.extremes[1]),
        ];
        self.bits = self.bits.min(other.bits);
        self.bins.extend(&other.bins);
        self.compact();
    }

    fn compact(&mut self) {
        self.bins.sort_by_key(|(value, _)| *value);
        loop {
            for (value, _) in &mut self.bins {
                *value &= u64::MAX << Self::dropped_bits(*value, self.bits);
            }
            self.bins.dedup_by(|later, earlier| {
                let is_same = later.0 == earlier.0;
                earlier.1 += if is_same { later.1 } else { 0 };
                is_same
            });
            if self.bins.len() <= self.capacity {
                return self.bins.shrink_to_fit();
            }
            self.bits = self.bits.min(64 - self.extremes[1].leading_zeros()) - 1;
        }
    }

    pub fn mean(&self) -> f64 {
        self.sum as f64 / self.count as f64
    }

    /// With n - 1 below the line. NaN for fewer than two values.
    pub fn standard_deviation(&self) -> f64 {
        if self.count < 2 {
            return f64::NAN;
        }
        // About the whole part of the mean the squares are small, so the wrapped sums give them exactly.
        let (count, centre) = (u128::from(self.count), self.sum / u128::from(self.count));
        let rough = self.squares[0] as f64 * 2f64.powi(64) + self.squares[1] as f64
            - self.mean() * self.sum as f64;
        let squares = (self.squares[0] << 64).wrapping_add(self.squares[1]);
        let about_centre = squares.wrapping_sub(centre.wrapping_mul(2 * self.sum - count * centre));
        let exact =
            about_centre as f64 - ((self.sum - count * centre) as f64).powi(2) / self.count as f64;
        ((if rough < 1e37 { exact } else { rough }).max(0.0) / (self.count - 1) as f64).sqrt()
    }

    /// Each bin's middle, with how many values it holds.
    #[deprecated = "scaffolding: use histogram"]
    pub fn bins(&self) -> impl Iterator<Item = (f64, u64)> + '_ {
        let middle = |low: u64| {
            (low + ((1 << Self::dropped_bits(low, self.bits)) >> 1))
                .clamp(self.extremes[0], self.extremes[1])
        };
        self.bins
            .iter()
            .map(move |(low, count)| (middle(*low) as f64, *count))
    }

    /// Linear between the sorted values. NaN when there are none.
    pub fn quantile(&self, level: f64) -> f64 {
        let Some(last) = self.count.checked_sub(1) else {
            return f64::NAN;
        };
        let value = |rank: u64| {
            let mut seen = 0;
            let is_past = |(_, count): &(f64, u64)| {
                seen += count;
                seen > rank
            };
            self.bins()
                .find(is_past)
                .map_or(f64::NAN, |(value, _)| value)
        };
        let at = level * last as f64;
        let (below, above) = (value(at as u64), value(last.min(at as u64 + 1)));
        crate::expr::print::rounded(below + at.fract() * (above - below), 15)
    }
}
