//! The seasonal profile and the periodogram.

use serde::Serialize;

use crate::{
    base::stats::{mean, quantile, sorted},
    cases::Timeline,
};

/// Only the longest cycles of a long series are looked at; the short ones are noise.
const FREQUENCIES: usize = 200;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Season {
    /// The week or month of the year.
    pub number: usize,
    pub mean: f64,
    pub lower_quartile: f64,
    pub median: f64,
    pub upper_quartile: f64,
}

/// Empty with less than two years.
pub fn profile(timeline: &Timeline, cases: &[Option<f64>]) -> Vec<Season> {
    let slots = timeline.interval.per_year();
    if slots < 4 || cases.iter().flatten().count() < 2 * slots {
        return Vec::new();
    }
    let mut counts = vec![Vec::new(); slots + 1];
    timeline
        .periods
        .iter()
        .zip(cases)
        .for_each(|(period, count)| counts[period.number as usize - 1].extend(*count));
    let season = |(index, counts): (usize, Vec<f64>)| {
        let counts = sorted(counts);
        let [lower_quartile, median, upper_quartile] =
            [0.25, 0.5, 0.75].map(|level| quantile(&counts, level));
        Season {
            number: index + 1,
            mean: mean(&counts),
            lower_quartile,
            median,
            upper_quartile,
        }
    };
    counts
        .into_iter()
        .take(slots)
        .enumerate()
        .filter(|(_, counts)| !counts.is_empty())
        .map(season)
        .collect()
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Cycle {
    /// In the series' periods.
    pub period: f64,
    /// The share of the variance.
    pub power: f64,
}

/// At the Fourier frequencies, longest first, by Goertzel's recurrence. A missing period adds nothing.
/// A cycle must fit into the series twice.
pub fn periodogram(cases: &[Option<f64>]) -> Vec<Cycle> {
    let known: Vec<f64> = cases.iter().flatten().copied().collect();
    let (length, level) = (cases.len(), mean(&known));
    let variation: f64 = known.iter().map(|count| (count - level).powi(2)).sum();
    if known.len() < 12 || variation == 0.0 {
        return Vec::new();
    }
    let cycles = 2..length.div_ceil(2).min(FREQUENCIES);
    let turns: Vec<f64> = cycles
        .clone()
        .map(|cycles| 2.0 * (std::f64::consts::TAU * cycles as f64 / length as f64).cos())
        .collect();
    let (mut newer, mut older) = (vec![0.0; turns.len()], vec![0.0; turns.len()]);
    for count in cases {
        let value = count.map_or(0.0, |count| count - level);
        older
            .iter_mut()
            .zip(&newer)
            .zip(&turns)
            .for_each(|((older, newer), turn)| *older = value + turn * newer - *older);
        std::mem::swap(&mut newer, &mut older);
    }
    let power = |at: usize| {
        2.0 * (newer[at].powi(2) + older[at].powi(2) - turns[at] * newer[at] * older[at])
            / (length as f64 * variation)
    };
    cycles
        .enumerate()
        .map(|(at, cycles)| Cycle {
            period: length as f64 / cycles as f64,
            power: power(at).max(0.0),
        })
        .collect()
}

pub fn strongest(periodogram: &[Cycle]) -> Vec<Cycle> {
    let mut cycles = periodogram.to_vec();
    cycles.sort_by(|a, b| b.power.total_cmp(&a.power));
    cycles.truncate(3);
    cycles
}
