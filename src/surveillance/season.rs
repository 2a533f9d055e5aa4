//! The typical year of a series, and its periodogram.

use std::{f64::consts::TAU, mem};

use super::quartiles::Quartiles;
use crate::{
    base::stats::{mean, sorted},
    cases::{Interval, Timeline},
};

/// A typical year needs at least this many years' worth of counts.
const FEWEST_YEARS: usize = 2;
/// A rule of thumb: fewer counts than this show no cycle.
const FEWEST_COUNTS: usize = 12;
/// A cycle must fit into the series this many times.
const FEWEST_REPEATS: usize = 2;
/// And fewer times than this. Only the longest cycles of a long series are looked at; the short
/// ones are noise.
const TOO_MANY_REPEATS: usize = 200;
/// How many cycles are named as the strongest.
const STRONGEST: usize = 3;

/// The counts that one week or month of the year had over the whole series, in summary.
#[derive(Clone, Copy, Debug)]
pub struct Season {
    /// The week or month of the year, from 1.
    pub number: usize,
    /// The mean of its counts.
    pub mean: f64,
    /// Their quartiles.
    pub quartiles: Quartiles,
}

/// The typical year: each week or month that has a count, in order. Empty for yearly counts, and
/// with less than two years.
pub fn profile(timeline: &Timeline, cases: &[Option<f64>]) -> Vec<Season> {
    let per_year = timeline.interval.per_year();
    let known = cases.iter().flatten().count();
    if timeline.interval == Interval::Year || known < FEWEST_YEARS * per_year {
        return Vec::new();
    }

    // Week 53 and day 366 come too seldom, and have no place here.
    let mut by_number = vec![Vec::new(); per_year];
    for (period, count) in timeline.periods.iter().zip(cases) {
        if let Some(count) = count
            && let Some(counts) = by_number.get_mut(period.number as usize - 1)
        {
            counts.push(*count);
        }
    }

    let mut profile = Vec::new();
    for (number, counts) in (1..).zip(by_number) {
        if !counts.is_empty() {
            let counts = sorted(counts);
            profile.push(Season {
                number,
                mean: mean(&counts),
                quartiles: Quartiles::of(&counts),
            });
        }
    }
    profile
}

/// The week or month with the highest median. The mean settles a tie.
pub fn peak(profile: &[Season]) -> Option<Season> {
    profile.iter().copied().max_by(|a, b| {
        let by_median = a.quartiles.median.total_cmp(&b.quartiles.median);
        by_median.then(a.mean.total_cmp(&b.mean))
    })
}

/// One point of a periodogram.
#[derive(Clone, Copy, Debug)]
pub struct Cycle {
    /// The cycle's length, in the series' periods.
    pub period: f64,
    /// Its share of the variance.
    pub power: f64,
}

/// The periodogram at the Fourier frequencies, the longest cycle first. With `x` the counts less
/// their mean, the cycle that fits k times into the n periods has
///
/// ```text
/// power = 2 |Σ x(t) exp(-2πi k t / n)|² / (n Σ x(t)²)
/// ```
///
/// A missing period adds nothing. Empty if the series is short or constant.
pub fn periodogram(cases: &[Option<f64>]) -> Vec<Cycle> {
    let known: Vec<f64> = cases.iter().flatten().copied().collect();
    let level = mean(&known);
    let variation: f64 = known.iter().map(|count| (count - level).powi(2)).sum();
    if known.len() < FEWEST_COUNTS || variation == 0.0 {
        return Vec::new();
    }

    // Counts cannot show a cycle of two periods or less.
    let length = cases.len() as f64;
    let repeats = FEWEST_REPEATS..cases.len().div_ceil(2).min(TOO_MANY_REPEATS);

    let mut transform = Goertzel::new(repeats.clone().map(|k| TAU * k as f64 / length));
    for count in cases {
        transform.add(count.map_or(0.0, |count| count - level));
    }

    let cycles = repeats.enumerate().map(|(index, k)| {
        let power = 2.0 * transform.squared_modulus(index) / (length * variation);
        Cycle {
            period: length / k as f64,
            power: power.max(0.0),
        }
    });
    cycles.collect()
}

/// The few cycles with the most power, the strongest first.
pub fn strongest(periodogram: &[Cycle]) -> Vec<Cycle> {
    let mut cycles = periodogram.to_vec();
    cycles.sort_by(|a, b| b.power.total_cmp(&a.power));
    cycles.into_iter().take(STRONGEST).collect()
}

/// Goertzel's recurrence for the Fourier transform, at many frequencies ω side by side:
///
/// ```text
/// s(t) = x(t) + 2 cos(ω) s(t - 1) - s(t - 2)
/// ```
struct Goertzel {
    /// `2 cos(ω)` for each frequency.
    coefficients: Vec<f64>,
    /// The latest `s` for each.
    newer: Vec<f64>,
    /// The one before it.
    older: Vec<f64>,
}

impl Goertzel {
    /// The frequencies are in radians per period.
    fn new(frequencies: impl Iterator<Item = f64>) -> Self {
        let coefficients: Vec<f64> = frequencies.map(|omega| 2.0 * omega.cos()).collect();
        Self {
            newer: vec![0.0; coefficients.len()],
            older: vec![0.0; coefficients.len()],
            coefficients,
        }
    }

    /// Takes the series' next value. The new `s` overwrites the one that is no longer needed.
    fn add(&mut self, value: f64) {
        let states = self.older.iter_mut().zip(&self.newer);
        for ((older, newer), coefficient) in states.zip(&self.coefficients) {
            *older = value + coefficient * newer - *older;
        }
        mem::swap(&mut self.newer, &mut self.older);
    }

    /// The squared modulus of the transform at one of the frequencies.
    fn squared_modulus(&self, index: usize) -> f64 {
        let newer = self.newer[index];
        let older = self.older[index];
        newer.powi(2) + older.powi(2) - self.coefficients[index] * newer * older
    }
}
