//! Past forecasts scored against two baselines, by the weighted interval score (Bracher and others, 2021).

use super::{LEVELS, Replay};
use crate::{
    base::stats::{mean, quantile},
    cases::{Interval, Timeline},
};

/// Sums over the forecasts that were scored.
#[derive(Clone, Copy, Debug, Default)]
pub struct Backtest {
    pub forecasts: usize,
    pub score: f64,
    pub persistence: f64,
    /// Our score and the seasonal baseline's, where that has earlier years to go on.
    seasonal: [f64; 2],
    covered: [usize; 2],
}

pub fn weighted_interval_score(quantiles: [f64; 9], count: f64) -> f64 {
    2.0 * mean(
        &LEVELS
            .iter()
            .zip(quantiles)
            .map(|(level, quantile)| {
                (level * (count - quantile)).max((level - 1.0) * (count - quantile))
            })
            .collect::<Vec<_>>(),
    )
}

/// A baseline's past errors on the log scale, taken with both signs, in rising order.
#[derive(Default)]
struct Changes(Vec<f64>);

impl Changes {
    fn add(&mut self, change: Option<f64>) {
        for change in change.into_iter().flat_map(|change| [change, -change]) {
            self.0
                .insert(self.0.partition_point(|other| *other < change), change);
        }
    }

    fn score(&self, centre: Option<f64>, count: f64) -> Option<f64> {
        let centre = centre.filter(|_| !self.0.is_empty())?;
        Some(weighted_interval_score(
            LEVELS.map(|level| (centre + quantile(&self.0, level)).exp_m1().max(0.0)),
            count,
        ))
    }
}

impl Backtest {
    /// One for each horizon, over the forecasts made and fulfilled within the last `periods`.
    pub fn by_horizon(
        timeline: &Timeline,
        cases: &[Option<f64>],
        replay: &Replay,
        periods: usize,
    ) -> Vec<Self> {
        let log = |at: usize| cases[at].map(f64::ln_1p);
        // The same time of the five years before, as far as it was known at the origin.
        let usual = |at: usize, origin: usize| {
            let period = timeline.periods[at];
            let earlier: Vec<f64> = (period.year - 5..period.year)
                .filter_map(|year| {
                    log(timeline.same_in(period, year).filter(|at| *at <= origin)?)
                })
                .collect();
            (!earlier.is_empty() && timeline.interval != Interval::Year).then(|| mean(&earlier))
        };
        let at_horizon = |(horizon, predictions): (usize, &Vec<Option<super::Prediction>>)| {
            let (mut sums, mut steps, mut surprises) =
                (Self::default(), Changes::default(), Changes::default());
            for (origin, prediction) in predictions
                .iter()
                .enumerate()
                .take(cases.len().saturating_sub(horizon))
            {
                steps.add(
                    origin
                        .checked_sub(horizon)
                        .and_then(|before| Some(log(origin)? - log(before)?)),
                );
                surprises.add(
                    log(origin)
                        .zip(usual(origin, origin))
                        .map(|(own, usual)| own - usual),
                );
                let scored = prediction
                    .zip(cases[origin + horizon])
                    .filter(|_| origin + 1 + periods >= cases.len());
                let Some(((prediction, count), persistence)) =
                    scored.and_then(|scored| Some((scored, steps.score(log(origin), scored.1)?)))
                else {
                    continue;
                };
                let (quantiles, seasonal) = (
                    prediction.quantiles(),
                    surprises.score(usual(origin + horizon, origin), count),
                );
                let score = weighted_interval_score(quantiles, count);
                let covered = [3, 1].map(|lower| {
                    usize::from((quantiles[lower]..=quantiles[8 - lower]).contains(&count))
                });
                sums = sums.and(Self {
                    forecasts: 1,
                    score,
                    persistence,
                    seasonal: seasonal.map_or([0.0; 2], |other| [score, other]),
                    covered,
                });
            }
            sums
        };
        (1..).zip(&replay.predictions).map(at_horizon).collect()
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            forecasts: self.forecasts + other.forecasts,
            score: self.score + other.score,
            persistence: self.persistence + other.persistence,
            seasonal: [0, 1].map(|at| self.seasonal[at] + other.seasonal[at]),
            covered: [0, 1].map(|at| self.covered[at] + other.covered[at]),
        }
    }

    /// Below 1 is better than the baseline.
    pub fn against_persistence(self) -> Option<f64> {
        (self.persistence > 0.0).then(|| self.score / self.persistence)
    }

    pub fn against_seasons(self) -> Option<f64> {
        (self.seasonal[1] > 0.0).then(|| self.seasonal[0] / self.seasonal[1])
    }

    /// The shares of counts within the 50% and the 90% interval.
    pub fn coverage(self) -> [f64; 2] {
        self.covered
            .map(|covered| covered as f64 / self.forecasts as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{base::progress::Progress, cases::Dataset};

    fn jember() -> Dataset {
        Dataset::read(
            &[crate::cases::find("jember".as_ref())],
            &Default::default(),
            &Progress::default(),
        )
        .unwrap()
    }

    #[test]
    fn the_score_of_a_sure_forecast_is_its_absolute_error() {
        assert!((weighted_interval_score([7.0; 9], 10.0) - 3.0).abs() < 1e-12);
    }

    #[test]
    fn data_after_an_origin_cannot_change_its_forecast() {
        let data = jember();
        let mut cases = data.sum.cases;
        [0, 30].into_iter().for_each(|at| cases[at] = None);
        let whole = Replay::new(&data.timeline, &cases, 3);
        for origin in [6, 15, 24, 25, 31, 80] {
            let altered: Vec<_> = cases
                .iter()
                .enumerate()
                .map(|(at, count)| {
                    if at > origin {
                        (at % 3 > 0).then_some(9e4)
                    } else {
                        *count
                    }
                })
                .collect();
            for other in
                [&altered[..], &cases[..=origin]].map(|cases| Replay::new(&data.timeline, cases, 3))
            {
                assert!((0..3).all(|step| other.predictions[step][origin].is_some()
                    && other.predictions[step][..=origin] == whole.predictions[step][..=origin]));
            }
        }
    }

    #[test]
    fn jembers_forecasts_beat_persistence_with_honest_intervals() {
        let data = jember();
        let replay = Replay::new(&data.timeline, &data.sum.cases, 3);
        let all = Backtest::by_horizon(&data.timeline, &data.sum.cases, &replay, 48)
            .into_iter()
            .reduce(Backtest::and)
            .unwrap();
        assert!(
            all.against_persistence().unwrap() <= 0.58
                && (0.83..=0.96).contains(&all.coverage()[1]),
            "{all:?}"
        );
        // From NumPy.
        crate::testing::assert_close(all.persistence, 3864.1306, 1e-6);
        let last = replay.predictions[0][119].unwrap();
        assert!((last.chance_above(last.quantiles()[6]) - 0.1).abs() < 0.005);
    }
}
