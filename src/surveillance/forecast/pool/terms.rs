//! What the pooled regression knows of every series at every origin.

use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::normals::{Normals, Waves, waves_at};
use crate::cases::{Interval, Timeline};

/// A region's own anomaly is averaged over spans that end this many months before the origin.
const OWN_MONTHS: [f64; 6] = [1.0, 2.0, 5.0, 9.0, 13.0, 36.0];

/// That of all regions over these.
const COMMON_MONTHS: [f64; 3] = [1.0, 2.0, 5.0];

/// That of the weather over these.
const WEATHER_MONTHS: [f64; 4] = [1.0, 3.0, 6.0, 12.0];

/// A series takes part once it has this many years' worth of counts.
const FEWEST_YEARS: f64 = 2.0;

/// Its weather does once it has this many values.
const FEWEST_WEATHER_VALUES: f64 = 13.0;

/// The counts and the weather of one series, for each period of the timeline.
pub struct Input {
    pub cases: Vec<Option<f64>>,
    /// One series for each element of the weather, the same for all inputs.
    pub weather: Vec<Vec<Option<f64>>>,
    /// Whether the regression learns from it. The sum of the regions is only forecast.
    pub is_region: bool,
}

/// The terms of all series.
#[derive(Debug)]
pub struct Terms {
    pub series: Vec<Series>,
    /// The waves of the year in each period.
    pub waves: Vec<Waves>,
    /// A column for each origin: the anomalies of all regions together, as a series has its own.
    common: DMatrix<f64>,
    /// How many of a series' anomalies are of its counts, and how many of the common ones.
    own_spans: usize,
    common_spans: usize,
}

/// What is known of one series.
#[derive(Debug)]
pub struct Series {
    /// `ln(1 + count)`, where there is a count.
    pub logs: Vec<Option<f64>>,
    /// Its usual year at each origin.
    pub usual: Vec<Waves>,
    /// Whether it can be forecast from each origin.
    pub is_ready: Vec<bool>,
    /// How much the regression learns from each origin. The regions' mean is 1.
    pub weights: Vec<f64>,
    /// A column for each origin: the anomalies of its counts, and then those of its weather.
    anomalies: DMatrix<f64>,
}

impl Terms {
    /// The terms for forecasts of up to `horizon` periods.
    pub fn new(timeline: &Timeline, inputs: &[Input], horizon: usize) -> Self {
        let length = timeline.periods.len();
        let waves: Vec<Waves> = (0..length + horizon)
            .map(|at| waves_at(timeline, at))
            .collect();

        // The spans of all regions follow the region's own, so that they can be averaged.
        let interval = timeline.interval;
        let own = spans(interval, &OWN_MONTHS, 2);
        let common = spans(interval, &COMMON_MONTHS, 1);
        let of_weather = spans(interval, &WEATHER_MONTHS, 0);
        let of_counts = [own.as_slice(), &common].concat();

        let reader = Reader {
            waves: &waves,
            per_year: interval.per_year(),
            of_counts: &of_counts,
            of_weather: &of_weather,
        };
        let mut series: Vec<Series> = inputs.iter().map(|input| reader.read(input)).collect();

        normalise_weights(&mut series, length);
        for first in (of_counts.len()..series[0].anomalies.nrows()).step_by(of_weather.len()) {
            standardise(&mut series, first..first + of_weather.len());
        }

        Self {
            common: weighted_mean(&series),
            series,
            waves,
            own_spans: own.len(),
            common_spans: common.len(),
        }
    }

    /// The number of terms that are not of the weather. They come first.
    pub fn plain(&self) -> usize {
        self.own_spans + self.common_spans
    }

    /// The number of all terms.
    pub fn count(&self) -> usize {
        self.plain() + 2 * (self.common.nrows() - self.plain())
    }

    /// Writes the terms of a series at an origin.
    pub fn write(&self, series: &Series, origin: usize, out: &mut DVector<f64>) {
        let own = series.anomalies.column(origin);
        let common = self.common.column(origin);
        let (own, common) = (own.as_slice(), common.as_slice());

        let parts = [
            &own[..self.own_spans],
            &common[self.own_spans..],
            &own[self.plain()..],
        ];
        for (slot, value) in out.iter_mut().zip(parts.into_iter().flatten()) {
            *slot = *value;
        }
    }

    /// The usual level of a series in a period, as it was known at an origin.
    pub fn usual(&self, series: &Series, origin: usize, at: usize) -> f64 {
        series.usual[origin].dot(&self.waves[at])
    }
}

/// Spans of lags that end after these months. The latest `single` periods each have their own.
fn spans(interval: Interval, months: &[f64], single: usize) -> Vec<Range<usize>> {
    let in_periods = |months: &f64| interval.periods_in(months * Interval::Month.days());
    let mut edges: Vec<usize> = (0..=single).chain(months.iter().map(in_periods)).collect();
    edges.sort_unstable();
    edges.dedup();
    edges.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// Turns inputs into series.
struct Reader<'a> {
    waves: &'a [Waves],
    per_year: usize,
    of_counts: &'a [Range<usize>],
    of_weather: &'a [Range<usize>],
}

impl Reader<'_> {
    fn read(&self, input: &Input) -> Series {
        let normals_of = |values: &[Option<f64>]| Normals::new(values, self.waves, self.per_year);
        let logs: Vec<Option<f64>> = input.cases.iter().map(|own| own.map(f64::ln_1p)).collect();
        let counts = normals_of(&logs);
        let weather: Vec<Normals> = input.weather.iter().map(|own| normals_of(own)).collect();

        let mut anomalies = Vec::new();
        let mut is_ready = Vec::new();
        let mut weights = Vec::new();
        let mut total = 0.0;
        for (origin, count) in input.cases.iter().enumerate() {
            anomalies.extend(
                self.of_counts
                    .iter()
                    .map(|lags| counts.anomaly(origin, lags)),
            );
            for element in &weather {
                let is_known = element.known(origin) >= FEWEST_WEATHER_VALUES;
                let anomaly = |lags| {
                    if is_known {
                        element.anomaly(origin, lags)
                    } else {
                        0.0
                    }
                };
                anomalies.extend(self.of_weather.iter().map(anomaly));
            }

            // Large counts are less noisy, so a region weighs as the root of its size.
            total += count.unwrap_or(0.0);
            let known = counts.known(origin);
            let can_start = count.is_some() && known >= FEWEST_YEARS * self.per_year as f64;
            let teaches = can_start && input.is_region;
            is_ready.push(can_start);
            weights.push(if teaches {
                (total / known + 1.0).sqrt()
            } else {
                0.0
            });
        }

        let rows = anomalies.len() / logs.len();
        Series {
            anomalies: DMatrix::from_vec(rows, logs.len(), anomalies),
            usual: counts.usual,
            logs,
            is_ready,
            weights,
        }
    }
}

/// Makes the mean of the weights at each origin 1, among the regions that have any.
fn normalise_weights(all: &mut [Series], length: usize) {
    for origin in 0..length {
        let weights = all.iter().map(|series| series.weights[origin]);
        let total: f64 = weights.clone().sum();
        let count = weights.filter(|weight| *weight > 0.0).count();

        for series in all.iter_mut().filter(|_| count > 0) {
            series.weights[origin] *= count as f64 / total;
        }
    }
}

/// Divides one element's anomalies by their standard deviation so far, so that its unit is of no
/// account.
fn standardise(all: &mut [Series], rows: Range<usize>) {
    let mut squares = 0.0;
    let mut count = 0.0;

    for origin in 0..all[0].logs.len() {
        let latest = all
            .iter()
            .map(|series| series.anomalies[(rows.start, origin)]);
        for anomaly in latest.filter(|anomaly| *anomaly != 0.0) {
            squares += anomaly * anomaly;
            count += 1.0;
        }

        let factor = if squares > 0.0 {
            (count / squares).sqrt()
        } else {
            0.0
        };
        for series in all.iter_mut() {
            for row in rows.clone() {
                series.anomalies[(row, origin)] *= factor;
            }
        }
    }
}

/// The anomalies of all regions together.
fn weighted_mean(all: &[Series]) -> DMatrix<f64> {
    let (rows, length) = all[0].anomalies.shape();
    let mut mean = DMatrix::zeros(rows, length);

    for (origin, mut column) in mean.column_iter_mut().enumerate() {
        let total: f64 = all.iter().map(|series| series.weights[origin]).sum();
        for series in all.iter().filter(|series| series.weights[origin] > 0.0) {
            let share = series.weights[origin] / total;
            column.axpy(share, &series.anomalies.column(origin), 1.0);
        }
    }
    mean
}
