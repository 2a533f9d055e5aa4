//! The endemic channel: what the same week or month looked like in the five years before.

use super::quartiles::Quartiles;
use crate::{
    base::stats::{mean, sorted, standard_deviation},
    cases::Timeline,
};

/// How many years a channel looks back.
const YEARS: i16 = 5;
/// It needs a count in at least this many of them.
pub const FEWEST_YEARS: usize = 3;
/// Its limit lies this many standard deviations above the mean.
const DEVIATIONS: f64 = 2.0;

/// The counts that one week or month had in earlier years, in summary.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Channel {
    /// Their mean.
    pub mean: f64,
    /// Their standard deviation.
    pub sd: f64,
    /// The mean plus two standard deviations. A count above this is unusual.
    pub limit: f64,
    /// Their quartiles, whose middle half is the usual range.
    pub quartiles: Quartiles,
}

impl Channel {
    /// The channel of counts that are in rising order.
    fn of(counts: &[f64]) -> Self {
        let mean = mean(counts);
        let sd = standard_deviation(counts);
        Self {
            mean,
            sd,
            limit: mean + DEVIATIONS * sd,
            quartiles: Quartiles::of(counts),
        }
    }
}

/// What the earlier years offer to judge one period by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Baseline {
    /// How many of them have a count for the same week or month.
    pub years: usize,
    /// `None` with too few years.
    pub channel: Option<Channel>,
}

impl Baseline {
    /// The channel's limit, if there is a channel.
    pub fn limit(self) -> Option<f64> {
        self.channel.map(|channel| channel.limit)
    }
}

/// The baseline of the period `at`, which may lie past the end of the series. The year judged is
/// never part of its own baseline.
pub fn baseline(
    timeline: &Timeline,
    cases: &[Option<f64>],
    at: usize,
    excluded_years: &[i16],
) -> Baseline {
    let period = timeline.period(at);
    let years = (period.year - YEARS..period.year).filter(|year| !excluded_years.contains(year));
    let counts = sorted(years.filter_map(|year| cases[timeline.same_in(period, year)?]));

    Baseline {
        years: counts.len(),
        channel: (counts.len() >= FEWEST_YEARS).then(|| Channel::of(&counts)),
    }
}
