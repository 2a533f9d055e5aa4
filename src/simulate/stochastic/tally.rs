//! The distribution of many whole numbers in bounded memory.
//!
//! Sums are exact integers. For quantiles, values are kept to as many leading bits as leave no more
//! than `capacity` different ones. Both depend only on the set of values, so any split among
//! threads or tasks gives the same result.

use serde::{Deserialize, Deserializer, Serialize};

use crate::{base::bounds::Bounds, expr::print::rounded};

/// Cut to one leading bit, values still fall in a bin for each power of two.
const LEAST_CAPACITY: usize = 64;

/// Below this a sum of squares fits in 128 bits, with room for the error of estimating it.
const EXACT_SQUARES: f64 = 1e37;

/// The digits to which a quantile is given, so that interpolating leaves no rounding in sight.
const QUANTILE_DIGITS: usize = 15;

/// The mean, spread and quantiles of whole numbers. The parts of a job store it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    /// The most bins that it keeps.
    capacity: usize,
    /// How many leading bits of each value the bins keep.
    bits: u32,
    /// By rising value.
    bins: Vec<Bucket>,
    /// How many values it has seen.
    pub count: u64,
    /// Their sum.
    sum: u128,
    /// The sum of their squares.
    squares: WideSum,
    /// The smallest and the largest.
    #[serde(deserialize_with = "read_bounds")]
    extremes: Bounds<u64>,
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
    /// A tally of no values, whose quantiles are exact for up to `capacity` different ones.
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity: capacity.max(LEAST_CAPACITY),
            bits: u64::BITS,
            bins: Vec::new(),
            count: 0,
            sum: 0,
            squares: WideSum::default(),
            // The first value replaces both ends.
            extremes: Bounds::new(u64::MAX, 0),
        }
    }

    /// Adds values.
    pub fn extend(&mut self, values: impl IntoIterator<Item = u64>) {
        let known = self.bins.len();
        for value in values {
            self.count += 1;
            self.sum += u128::from(value);
            self.squares.add(WideSum::square_of(value));
            self.widen(Bounds::new(value, value));
            self.bins.push(Bucket {
                lowest: value,
                count: 1,
            });
        }

        // With the new values in order, sorting all bins only has to merge two lists.
        self.bins[known..].sort_unstable_by_key(|bin| bin.lowest);
        self.compact();
    }

    /// Adds all values that another tally has seen.
    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        self.sum += other.sum;
        self.squares.add(other.squares);
        self.widen(other.extremes);

        self.bits = self.bits.min(other.bits);
        self.bins.extend(&other.bins);
        self.compact();
    }

    /// NaN when there are no values.
    pub fn mean(&self) -> f64 {
        self.sum as f64 / self.count as f64
    }

    /// `√(Σ(x − mean)² / (n − 1))`. NaN for fewer than two values.
    pub fn standard_deviation(&self) -> f64 {
        if self.count < 2 {
            return f64::NAN;
        }

        // Σx² − mean·Σx loses a small spread to rounding, but is good enough for a huge one.
        let rough = self.squares.to_f64() - self.mean() * self.sum as f64;
        let squares = if rough < EXACT_SQUARES {
            self.squares_about_mean()
        } else {
            rough
        };
        (squares.max(0.0) / (self.count - 1) as f64).sqrt()
    }

    /// The bins, by rising value.
    pub fn histogram(&self) -> impl Iterator<Item = Bin> + '_ {
        self.bins.iter().map(|bin| {
            let width: u64 = 1 << dropped_bits(bin.lowest, self.bits);
            let middle = bin.lowest + width / 2;
            Bin {
                value: middle.clamp(self.extremes.lower, self.extremes.upper) as f64,
                count: bin.count,
            }
        })
    }

    /// The quantile at a level from 0 to 1, linear between the sorted values. NaN when there are
    /// none.
    pub fn quantile(&self, level: f64) -> f64 {
        let Some(last) = self.count.checked_sub(1) else {
            return f64::NAN;
        };

        let position = level * last as f64;
        let rank = position as u64;
        let below = self.value_of_rank(rank);
        let above = self.value_of_rank(last.min(rank + 1));
        rounded(below + position.fract() * (above - below), QUANTILE_DIGITS)
    }

    /// The value that has `rank` others before it in sorted order.
    fn value_of_rank(&self, rank: u64) -> f64 {
        let mut seen = 0;
        for bin in self.histogram() {
            seen += bin.count;
            if seen > rank {
                return bin.value;
            }
        }
        f64::NAN
    }

    /// `Σ(x − mean)²`, by way of the mean's whole part `c`:
    ///
    /// ```text
    /// Σ(x − c)²    = Σx² − c·(2·Σx − n·c)
    /// Σ(x − mean)² = Σ(x − c)² − (Σx − n·c)² / n
    /// ```
    ///
    /// The terms of the first line may wrap around. Its result is exact as long as it fits itself.
    fn squares_about_mean(&self) -> f64 {
        let count = u128::from(self.count);
        let centre = self.sum / count;

        let shift = centre.wrapping_mul(2 * self.sum - count * centre);
        let about_centre = self.squares.wrapped().wrapping_sub(shift);

        let remainder = (self.sum - count * centre) as f64;
        about_centre as f64 - remainder.powi(2) / self.count as f64
    }

    /// Makes the extremes hold another range of values.
    #[inline]
    fn widen(&mut self, range: Bounds<u64>) {
        self.extremes.lower = self.extremes.lower.min(range.lower);
        self.extremes.upper = self.extremes.upper.max(range.upper);
    }

    /// Puts the bins in order, and drops bits from the values until few enough bins are left.
    fn compact(&mut self) {
        self.bins.sort_by_key(|bin| bin.lowest);
        self.join_bins();

        while self.bins.len() > self.capacity {
            // Keeping more bits than the largest value has would change nothing.
            self.bits = self.bits.min(bit_length(self.extremes.upper)) - 1;
            self.join_bins();
        }
        self.bins.shrink_to_fit();
    }

    /// Cuts each bin's value to the leading bits, and joins the neighbours that are then the same.
    fn join_bins(&mut self) {
        for bin in &mut self.bins {
            bin.lowest &= u64::MAX << dropped_bits(bin.lowest, self.bits);
        }

        self.bins.dedup_by(|later, earlier| {
            let is_same = later.lowest == earlier.lowest;
            if is_same {
                earlier.count += later.count;
            }
            is_same
        });
    }
}

/// How many bits it takes to write a value.
fn bit_length(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}

/// How many of a value's last bits are lost if only so many leading `bits` are kept.
fn dropped_bits(value: u64, bits: u32) -> u32 {
    bit_length(value).saturating_sub(bits)
}

/// The values that share their leading bits. It is stored as the list `[lowest, count]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "(u64, u64)", into = "(u64, u64)")]
struct Bucket {
    /// Those bits, with zeros after them.
    lowest: u64,
    /// How many values it holds.
    count: u64,
}

impl From<(u64, u64)> for Bucket {
    fn from((lowest, count): (u64, u64)) -> Self {
        Self { lowest, count }
    }
}

impl From<Bucket> for (u64, u64) {
    fn from(bucket: Bucket) -> Self {
        (bucket.lowest, bucket.count)
    }
}

/// The number `high·2⁶⁴ + low`, which no sum of squares can overflow. Neither part carries into the
/// other. It is stored as the list `[high, low]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "[u128; 2]", into = "[u128; 2]")]
struct WideSum {
    high: u128,
    low: u128,
}

impl WideSum {
    #[inline]
    fn square_of(value: u64) -> Self {
        let square = u128::from(value) * u128::from(value);
        Self {
            high: square >> u64::BITS,
            low: u128::from(square as u64),
        }
    }

    #[inline]
    fn add(&mut self, other: Self) {
        self.high += other.high;
        self.low += other.low;
    }

    /// The number, rounded.
    fn to_f64(self) -> f64 {
        self.high as f64 * 2f64.powi(64) + self.low as f64
    }

    /// The number modulo 2¹²⁸.
    fn wrapped(self) -> u128 {
        (self.high << u64::BITS).wrapping_add(self.low)
    }
}

impl From<[u128; 2]> for WideSum {
    fn from([high, low]: [u128; 2]) -> Self {
        Self { high, low }
    }
}

impl From<WideSum> for [u128; 2] {
    fn from(sum: WideSum) -> Self {
        [sum.high, sum.low]
    }
}

/// Reads the list `[lower, upper]`, as which bounds are stored.
fn read_bounds<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Bounds<u64>, D::Error> {
    let [lower, upper] = Deserialize::deserialize(deserializer)?;
    Ok(Bounds::new(lower, upper))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{
        base::stats,
        testing::{assert_close, seeded},
    };

    /// A tally of these values, with the fewest bins.
    fn tally(values: &[u64]) -> Tally {
        let mut tally = Tally::new(64);
        tally.extend(values.iter().copied());
        tally
    }

    /// Small values that repeat, mixed with huge ones that need more bins than there are.
    fn mixed_values() -> impl Strategy<Value = Vec<u64>> {
        let value = prop_oneof![0..9u64, 1_000_000_000_000..1_000_000_900_000u64];
        prop::collection::vec(value, 2..600)
    }

    #[test]
    fn pairs_are_stored_as_lists() {
        let stored = concat!(
            r#"{"capacity":64,"bits":64,"bins":[[3,2],[5,1]],"count":3,"sum":11,"#,
            r#""squares":[0,43],"extremes":[3,5]}"#,
        );

        let tally = tally(&[5, 3, 3]);
        assert_eq!(serde_json::to_string(&tally).unwrap(), stored);
        assert_eq!(serde_json::from_str::<Tally>(stored).unwrap(), tally);
    }

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn a_tally_is_the_same_however_it_is_split(
            values in mixed_values(),
            cut in any::<usize>(),
        ) {
            let whole = tally(&values);
            let (head, tail) = values.split_at(cut % values.len());
            let mut merged = tally(tail);
            merged.merge(&tally(head));

            let sorted = stats::sorted(values.iter().map(|&value| value as f64));
            for level in [0.05, 0.5, 0.95] {
                prop_assert_eq!(whole.quantile(level), merged.quantile(level));
                assert_close(whole.quantile(level), stats::quantile(&sorted, level), 1e-7);
            }
            assert_close(merged.standard_deviation(), stats::standard_deviation(&sorted), 1e-9);
        }
    }
}
