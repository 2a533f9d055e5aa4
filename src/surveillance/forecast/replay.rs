//! The forecasts that would have been made at each period of a series.

use super::{
    blend::Blend, ensemble, history::History, members::Member, pool::Pooled, prediction::Prediction,
};
use crate::cases::{Interval, Timeline};

/// No forecast is made from fewer counts than this.
pub const FEWEST_COUNTS: usize = 6;
/// The seasons are learned from at least this many years' worth of counts.
const SEASONAL_YEARS: usize = 2;

/// The members that forecast once the seasons can be learned.
const SEASONAL: [Member; 3] = [Member::Level, Member::Change, Member::Smoothed];
/// The members that stand in until then.
const PLAIN: [Member; 2] = [Member::Reverting, Member::DampedTrend];

/// The forecasts from every origin of a series.
#[derive(Clone, Debug, PartialEq)]
pub struct Replay {
    /// By horizon from 1, and then by origin. `None` where the count is missing or too few came
    /// before.
    pub predictions: Vec<Vec<Option<Prediction>>>,
    /// The first origin with enough history to learn the seasons from. It lies past the end if
    /// there is none.
    pub seasonal_from: usize,
}

impl Replay {
    /// Forecasts from 1 to `longest_horizon` periods ahead, with the help of a pool if there is one.
    pub fn new(
        timeline: &Timeline,
        cases: &[Option<f64>],
        longest_horizon: usize,
        pooled: Option<Pooled<'_>>,
    ) -> Self {
        let history = History::new(timeline, cases, longest_horizon);
        let first_origin = position_of_count(cases, FEWEST_COUNTS);
        let seasonal_from = match timeline.interval {
            Interval::Year => cases.len(),
            interval => position_of_count(cases, SEASONAL_YEARS * interval.per_year()),
        };

        let early = History::new(timeline, &cases[..seasonal_from], longest_horizon);
        if let Some(pooled) = pooled {
            pooled.prepare(longest_horizon);
        }

        let mut predictions = Vec::new();
        for horizon in 1..=longest_horizon {
            // Both ensembles learn from the start, and one takes over from the other.
            let blend = |centres| Blend::new(centres, timeline.interval.per_year());
            let centres = pooled.map_or_else(Vec::new, |pooled| pooled.centres(horizon));
            let plain = ensemble::predictions(&early, &PLAIN, horizon, blend(Vec::new()));
            let seasonal = ensemble::predictions(&history, &SEASONAL, horizon, blend(centres));
            let chosen = plain.iter().chain(&seasonal[seasonal_from..]);

            let by_origin = chosen.enumerate().map(|(origin, prediction)| {
                let can_forecast = origin >= first_origin && cases[origin].is_some();
                can_forecast.then_some(*prediction)
            });
            predictions.push(by_origin.collect());
        }

        Self {
            predictions,
            seasonal_from,
        }
    }
}

/// The period that has the series' n-th count, from 1, or the series' length if it has fewer.
fn position_of_count(cases: &[Option<f64>], n: usize) -> usize {
    let mut known = (0..cases.len()).filter(|at| cases[*at].is_some());
    known.nth(n - 1).unwrap_or(cases.len())
}
