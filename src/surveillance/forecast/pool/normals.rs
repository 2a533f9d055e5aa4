//! A series' usual year as it was known at each origin, and the series' distance from it.

use std::ops::Range;

use nalgebra::{SMatrix, SVector};

use crate::{cases::Timeline, surveillance::forecast::history::angle_in_year};

/// A constant, and the sine and cosine of three harmonics of the year.
const WAVES: usize = 7;

/// The values of those waves in one period, or a coefficient for each.
pub type Waves = SVector<f64, WAVES>;

/// The ridge penalty on a harmonic, in years of data. It keeps one odd year from becoming the usual.
const ON_HARMONICS: f64 = 0.25;

/// That on the constant, which only keeps the equations solvable.
const ON_CONSTANT: f64 = 1e-6;

/// The waves in a period.
pub fn waves_at(timeline: &Timeline, at: usize) -> Waves {
    let angle = angle_in_year(timeline, at);
    Waves::from_fn(|wave, _| {
        let harmonic = wave.div_ceil(2) as f64;
        if wave % 2 == 1 {
            (harmonic * angle).sin()
        } else {
            (harmonic * angle).cos()
        }
    })
}

/// The usual years of one series.
pub struct Normals {
    /// The coefficients that the values up to each origin give.
    pub usual: Vec<Waves>,
    /// Sums over the known values before each period, and before the end.
    totals: Vec<Totals>,
}

#[derive(Clone, Copy, Default)]
struct Totals {
    values: f64,
    /// The first, being the sum of ones, counts the values.
    waves: Waves,
}

impl Normals {
    pub fn new(values: &[Option<f64>], waves: &[Waves], per_year: usize) -> Self {
        let mut penalties = Waves::repeat(ON_HARMONICS * per_year as f64);
        penalties[0] = ON_CONSTANT;
        let mut products = SMatrix::from_diagonal(&penalties);
        let mut sums = Waves::zeros();

        let mut coefficients = Waves::zeros();
        let mut total = Totals::default();
        let mut usual = Vec::with_capacity(values.len());
        let mut totals = vec![total];
        for (value, waves) in values.iter().zip(waves) {
            if let Some(value) = *value {
                products += waves * waves.transpose();
                sums += waves * value;
                coefficients = products
                    .cholesky()
                    .map_or(coefficients, |own| own.solve(&sums));
                total.values += value;
                total.waves += waves;
            }
            usual.push(coefficients);
            totals.push(total);
        }
        Self { usual, totals }
    }

    /// How many values are known up to an origin.
    pub fn known(&self, origin: usize) -> f64 {
        self.totals[origin + 1].waves[0]
    }

    /// The mean distance from the origin's usual year, over the periods that are `lags` before it.
    /// It is 0 where none of them has a value.
    pub fn anomaly(&self, origin: usize, lags: &Range<usize>) -> f64 {
        let late = self.totals[(origin + 1).saturating_sub(lags.start)];
        let early = self.totals[(origin + 1).saturating_sub(lags.end)];

        let waves = late.waves - early.waves;
        let excess = late.values - early.values - waves.dot(&self.usual[origin]);
        excess / waves[0].max(1.0)
    }
}
