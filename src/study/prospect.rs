//! A region's forecast, its chance of crossing the endemic channel, and the method's track record there.

use rayon::prelude::*;

use super::Situation;
use crate::{
    cases::Interval,
    surveillance::forecast::{Backtest, Replay},
};

/// Backtests replay this many years, where the series has them.
const REPLAYED_YEARS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Ahead {
    /// The period's position on the timeline, which may lie past its end.
    pub at: usize,
    pub quantiles: [f64; 9],
    pub limit: Option<f64>,
    pub chance_above: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Prospect {
    pub region: Option<usize>,
    /// The last period with a count.
    pub origin: usize,
    pub ahead: Vec<Ahead>,
    /// If not, history was too short and simpler members stood in.
    pub is_seasonal: bool,
    /// By horizon.
    pub record: Vec<Backtest>,
}

pub fn usual_horizon(interval: Interval) -> usize {
    [7, 4, 3, 2, 1][interval as usize]
}

impl Prospect {
    /// `None` with too few counts.
    pub fn new(
        situation: &Situation,
        region: Option<usize>,
        horizon: Option<usize>,
        replayed: Option<usize>,
    ) -> Option<Self> {
        let (timeline, watch) = (&situation.data.timeline, situation.watch(region));
        let cases = &watch.region.cases[..=watch.region.cases.iter().rposition(Option::is_some)?];
        let (replay, origin) = (
            Replay::new(
                timeline,
                cases,
                horizon.unwrap_or(usual_horizon(timeline.interval)),
            ),
            cases.len() - 1,
        );
        let ahead = (origin + 1..)
            .zip(&replay.predictions)
            .map(|(at, predictions)| {
                let (prediction, limit) = (
                    predictions[origin]?,
                    watch.baseline(at).channel.map(|channel| channel.limit),
                );
                Some(Ahead {
                    at,
                    quantiles: prediction.quantiles(),
                    limit,
                    chance_above: limit.map(|limit| prediction.chance_above(limit)),
                })
            });
        let record = Backtest::by_horizon(
            timeline,
            cases,
            &replay,
            replayed.unwrap_or((REPLAYED_YEARS * timeline.interval.per_year()).max(12)),
        );
        Some(Self {
            region,
            origin,
            ahead: ahead.collect::<Option<_>>()?,
            is_seasonal: origin >= replay.seasonal_from,
            record,
        })
    }

    /// For each region with enough counts, in a file that has several.
    pub fn of_regions(
        situation: &Situation,
        horizon: Option<usize>,
        replayed: Option<usize>,
    ) -> Vec<Self> {
        let regions = (0..situation.data.regions.len())
            .into_par_iter()
            .filter(|_| situation.data.regions.len() > 1);
        regions
            .filter_map(|region| Self::new(situation, Some(region), horizon, replayed))
            .collect()
    }

    pub fn whole_record(&self) -> Backtest {
        self.record
            .iter()
            .copied()
            .fold(Backtest::default(), Backtest::and)
    }

    /// The coming period in which the limit is likeliest to be crossed.
    pub fn riskiest(&self) -> Option<(&Ahead, f64)> {
        self.ahead
            .iter()
            .filter_map(|ahead| Some((ahead, ahead.chance_above?)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
    }
}
