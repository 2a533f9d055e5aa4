//! A situation through time: the endemic channel, the signals and Rt, period by period.

use std::ops::Range;

use rayon::prelude::*;

use super::{situation::Situation, size::Extent};
use crate::surveillance::{
    channel::Channel,
    rt::{self, Rt},
    signals::Judgement,
};

/// Charts show the expected counts of so many last years. Each year takes four fits.
const EXPECTED_YEARS: usize = 2;

/// One region's periods, each judged by the outbreak rules.
#[derive(Clone, Debug)]
pub struct History {
    /// The region's position in the file. `None` is the sum of the regions.
    pub region: Option<usize>,
    /// The earliest first, and up to the file's last period.
    pub periods: Vec<Judgement>,
}

impl History {
    /// Judges every period of the file.
    pub fn new(situation: &Situation, region: Option<usize>) -> Self {
        let watch = situation.watch(region);
        Self {
            region,
            periods: (0..=situation.last()).map(|at| watch.judge(at)).collect(),
        }
    }
}

/// The histories of a whole case file.
#[derive(Clone, Debug)]
pub struct Histories {
    /// That of the sum of the regions.
    pub whole: History,
    /// That of each region, in the order of the ranking. Empty if the file has only one.
    pub regions: Vec<History>,
    /// Whether each region's history has every period, or only the last.
    pub extent: Extent,
}

impl Histories {
    /// Judges every period of the sum, and of each region as many as the extent asks for.
    pub fn new(situation: &Situation, extent: Extent) -> Self {
        let mut regions = Vec::new();
        if situation.has_several_regions() {
            let histories = situation.ranked.par_iter().map(|standing| match extent {
                Extent::Full => History::new(situation, standing.region),
                Extent::Latest => History {
                    region: standing.region,
                    periods: vec![standing.judgement.clone()],
                },
            });
            regions = histories.collect();
        }

        Self {
            whole: History::new(situation, None),
            regions,
            extent,
        }
    }
}

/// One region's endemic channel over a run of periods.
#[derive(Clone, Debug)]
pub struct ChannelSeries {
    /// The region's position in the file. `None` is the sum of the regions.
    pub region: Option<usize>,
    /// Positions on the timeline, which may lie past its end.
    pub periods: Range<usize>,
    /// One for each of those periods.
    channels: Vec<Option<Channel>>,
    /// The expected counts of the last years, from the file's last period back.
    expected: Vec<Option<f64>>,
}

impl ChannelSeries {
    /// The channel over the whole timeline, and the expected counts at its end.
    pub fn new(situation: &Situation, region: Option<usize>) -> Self {
        let periods = 0..situation.last() + 1;
        let watch = situation.watch(region);
        let latest = periods
            .clone()
            .rev()
            .take(EXPECTED_YEARS * watch.timeline.interval.per_year());
        Self {
            expected: latest.map(|at| watch.expected(at)).collect(),
            ..Self::over(situation, region, periods)
        }
    }

    /// The channel over these periods.
    pub(super) fn over(
        situation: &Situation,
        region: Option<usize>,
        periods: Range<usize>,
    ) -> Self {
        let watch = situation.watch(region);
        let channels = periods.clone().map(|at| watch.baseline(at).channel);
        Self {
            region,
            channels: channels.collect(),
            expected: Vec::new(),
            periods,
        }
    }

    /// The expected count of one of the periods, if it is among the last and has one.
    pub fn expected(&self, at: usize) -> Option<f64> {
        *self.expected.get(self.periods.end - 1 - at)?
    }

    /// The channel in one of the periods. `None` where there are too few earlier years.
    pub fn at(&self, at: usize) -> Option<Channel> {
        self.channels[at - self.periods.start]
    }
}

/// A closer look at one region: its channel and its Rt over the whole timeline.
#[derive(Clone, Debug)]
pub struct Closeup {
    /// The channel, which also says which region this is.
    pub channel: ChannelSeries,
    /// Rt in each period that has an estimate, the earliest first.
    pub rt: Vec<Rt>,
}

impl Closeup {
    /// Looks at the region at this position in the file, or with `None` at the sum.
    pub fn new(situation: &Situation, region: Option<usize>) -> Self {
        let cases = situation
            .standing(region)
            .ending
            .counts(situation.region(region));
        let timing = situation.timing;
        Self {
            channel: ChannelSeries::new(situation, region),
            rt: rt::estimate(cases, timing.generation, timing.window),
        }
    }
}
