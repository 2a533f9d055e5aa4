//! Past forecasts scored against two baselines, by the weighted interval score (Bracher and others,
//! 2021).
//!
//! Persistence expects no change from the origin. The seasonal baseline expects what the same time
//! of earlier years had. Both get their spread from their own past errors, on the log scale.

use std::{iter::Sum, ops::AddAssign};

use super::{prediction::Prediction, quantiles::Quantiles, replay::Replay};
use crate::{
    base::stats::{mean, quantile},
    cases::{Interval, Timeline},
};

/// The seasonal baseline looks back this many years, as the endemic channel does.
const BASELINE_YEARS: i16 = 5;

/// Sums over the forecasts that were scored.
#[derive(Clone, Copy, Debug, Default)]
pub struct Backtest {
    /// How many there were.
    pub forecasts: usize,
    /// Their scores, and those of persistence.
    pub(super) persistence: Contest,
    /// Their scores and the seasonal baseline's, where that has earlier years to go on.
    seasonal: Contest,
    /// How many of the counts lay within the 50% range.
    within_50: usize,
    /// How many lay within the 90% range.
    within_90: usize,
}

impl Backtest {
    /// One for each horizon, over the forecasts made and fulfilled within the last `periods`.
    pub fn by_horizon(
        timeline: &Timeline,
        cases: &[Option<f64>],
        replay: &Replay,
        periods: usize,
    ) -> Vec<Self> {
        let series = Series::new(timeline, cases);
        let first_scored = (cases.len() - 1).saturating_sub(periods);
        (1..)
            .zip(&replay.predictions)
            .map(|(horizon, predictions)| series.backtest(predictions, horizon, first_scored))
            .collect()
    }

    /// The mean score of a forecast. NaN if none was scored, as are the other means.
    pub fn mean_score(self) -> f64 {
        self.persistence.own / self.forecasts as f64
    }

    /// The mean score of persistence on the same counts.
    pub fn mean_score_of_persistence(self) -> f64 {
        self.persistence.baseline / self.forecasts as f64
    }

    /// The ratio of the score to that of persistence. Below 1 is better than the baseline.
    pub fn against_persistence(self) -> Option<f64> {
        self.persistence.ratio()
    }

    /// The ratio of the score to that of the seasonal baseline.
    pub fn against_seasons(self) -> Option<f64> {
        self.seasonal.ratio()
    }

    /// The share of the counts that lay within the 50% range.
    pub fn coverage_50(self) -> f64 {
        self.within_50 as f64 / self.forecasts as f64
    }

    /// The share of the counts that lay within the 90% range.
    pub fn coverage_90(self) -> f64 {
        self.within_90 as f64 / self.forecasts as f64
    }

    /// Scores a forecast, and the baselines' forecasts, by the count that came.
    fn add(
        &mut self,
        own: Quantiles,
        persistence: Quantiles,
        seasonal: Option<Quantiles>,
        count: f64,
    ) {
        let score = own.weighted_interval_score(count);
        let against = |baseline: Quantiles| Contest {
            own: score,
            baseline: baseline.weighted_interval_score(count),
        };

        self.forecasts += 1;
        self.persistence += against(persistence);
        if let Some(seasonal) = seasonal {
            self.seasonal += against(seasonal);
        }
        self.within_50 += usize::from(own.central_50().contains(count));
        self.within_90 += usize::from(own.central_90().contains(count));
    }
}

/// Pools the forecasts of several backtests.
impl<'a> Sum<&'a Self> for Backtest {
    fn sum<I: Iterator<Item = &'a Self>>(parts: I) -> Self {
        let mut all = Self::default();
        for part in parts {
            all.forecasts += part.forecasts;
            all.persistence += part.persistence;
            all.seasonal += part.seasonal;
            all.within_50 += part.within_50;
            all.within_90 += part.within_90;
        }
        all
    }
}

/// The summed scores of the method and of a baseline, on the same counts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Contest {
    pub own: f64,
    pub baseline: f64,
}

impl Contest {
    /// `None` if the baseline was never scored, or never wrong.
    fn ratio(self) -> Option<f64> {
        (self.baseline > 0.0).then(|| self.own / self.baseline)
    }
}

impl AddAssign for Contest {
    fn add_assign(&mut self, other: Self) {
        self.own += other.own;
        self.baseline += other.baseline;
    }
}

/// The series on which forecasts are tested.
struct Series<'a> {
    timeline: &'a Timeline,
    cases: &'a [Option<f64>],
    /// `ln(1 + count)`, where there is a count.
    logs: Vec<Option<f64>>,
    /// How far each lies above what was usual for its time of year.
    anomalies: Vec<Option<f64>>,
}

impl<'a> Series<'a> {
    fn new(timeline: &'a Timeline, cases: &'a [Option<f64>]) -> Self {
        let mut series = Self {
            timeline,
            cases,
            logs: cases.iter().map(|count| count.map(f64::ln_1p)).collect(),
            anomalies: Vec::new(),
        };

        let anomaly = |at: usize| Some(series.logs[at]? - series.usual(at, at)?);
        series.anomalies = (0..cases.len()).map(anomaly).collect();
        series
    }

    /// Scores the forecasts of one horizon, from the origin `first_scored` on.
    fn backtest(
        &self,
        predictions: &[Option<Prediction>],
        horizon: usize,
        first_scored: usize,
    ) -> Backtest {
        let mut backtest = Backtest::default();
        let mut of_persistence = PastErrors::default();
        let mut of_seasons = PastErrors::default();

        let fulfilled = self.cases.len().saturating_sub(horizon);
        for (origin, prediction) in predictions[..fulfilled].iter().enumerate() {
            let Some(log) = self.logs[origin] else {
                continue;
            };

            // The baselines learn from every count, also from those before the scoring starts.
            if let Some(earlier) = origin.checked_sub(horizon).and_then(|at| self.logs[at]) {
                of_persistence.add(log - earlier);
            }
            if let Some(anomaly) = self.anomalies[origin] {
                of_seasons.add(anomaly);
            }

            let target = origin + horizon;
            if origin >= first_scored
                && let Some(prediction) = prediction
                && let Some(count) = self.cases[target]
                && let Some(persistence) = of_persistence.around(log)
            {
                let usual = self.usual(target, origin);
                let seasonal = usual.and_then(|usual| of_seasons.around(usual));
                backtest.add(prediction.quantiles(), persistence, seasonal, count);
            }
        }
        backtest
    }

    /// The mean logarithm at the same time of the five years before `at`, as far as they were known
    /// at the origin. `None` without any, and for yearly counts, which have no seasons.
    fn usual(&self, at: usize, origin: usize) -> Option<f64> {
        if self.timeline.interval == Interval::Year {
            return None;
        }

        let period = self.timeline.periods[at];
        let logs: Vec<f64> = (period.year - BASELINE_YEARS..period.year)
            .filter_map(|year| self.timeline.same_in(period, year))
            .filter(|earlier| *earlier <= origin)
            .filter_map(|earlier| self.logs[earlier])
            .collect();
        (!logs.is_empty()).then(|| mean(&logs))
    }
}

/// A baseline's past errors on the log scale, taken with both signs.
#[derive(Default)]
struct PastErrors {
    /// In rising order.
    sorted: Vec<f64>,
    /// Those that have come since the last forecast.
    fresh: Vec<f64>,
}

impl PastErrors {
    fn add(&mut self, error: f64) {
        self.fresh.extend([error, -error]);
    }

    /// The baseline's forecast: these errors around its centre, as counts. `None` before any error
    /// has been seen.
    fn around(&mut self, centre: f64) -> Option<Quantiles> {
        // In rising order, the many errors from before the scoring each go at the end.
        self.fresh.sort_unstable_by(f64::total_cmp);
        for error in self.fresh.drain(..) {
            let place = self.sorted.partition_point(|other| *other < error);
            self.sorted.insert(place, error);
        }

        if self.sorted.is_empty() {
            return None;
        }
        let errors = Quantiles::from_fn(|level| quantile(&self.sorted, level));
        Some(errors.map(|error| (centre + error).exp_m1().max(0.0)))
    }
}
