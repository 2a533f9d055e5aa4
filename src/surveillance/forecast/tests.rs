//! The forecast and its backtest, on Jember's ten years of monthly counts.

use super::{Backtest, Quantiles, Replay};
use crate::{
    base::progress::Progress,
    cases::{self, Dataset, Options},
    testing::assert_close,
};

/// The months that are forecast.
const HORIZON: usize = 3;

fn jember() -> Dataset {
    let file = cases::find("jember".as_ref());
    Dataset::read(&[file], &Options::default(), &Progress::default()).unwrap()
}

/// The same series up to the origin, and after it huge counts with gaps.
fn altered_after(cases: &[Option<f64>], origin: usize) -> Vec<Option<f64>> {
    let mut altered = cases.to_vec();
    for (at, count) in altered.iter_mut().enumerate().skip(origin + 1) {
        *count = (at % 3 > 0).then_some(9e4);
    }
    altered
}

#[test]
fn the_score_of_a_sure_forecast_is_its_absolute_error() {
    let sure = Quantiles::from_fn(|_| 7.0);
    assert!((sure.weighted_interval_score(10.0) - 3.0).abs() < 1e-12);
}

#[test]
fn data_after_an_origin_cannot_change_its_forecast() {
    let data = jember();
    let mut cases = data.sum.cases;
    cases[0] = None;
    cases[30] = None;
    let whole = Replay::new(&data.timeline, &cases, HORIZON, None);

    // The first origin, the first two with seasons, the one after the gap, and two others.
    for origin in [6, 15, 24, 25, 31, 80] {
        let altered = altered_after(&cases, origin);
        let cut_short = &cases[..=origin];

        for other_cases in [&altered, cut_short] {
            let other = Replay::new(&data.timeline, other_cases, HORIZON, None);
            for step in 0..HORIZON {
                let found = &other.predictions[step];
                assert!(found[origin].is_some());
                assert_eq!(found[..=origin], whole.predictions[step][..=origin]);
            }
        }
    }
}

#[test]
fn jembers_forecasts_beat_persistence_with_honest_intervals() {
    let data = jember();
    let cases = &data.sum.cases;
    let replay = Replay::new(&data.timeline, cases, HORIZON, None);

    let by_horizon = Backtest::by_horizon(&data.timeline, cases, &replay, 48);
    let all: Backtest = by_horizon.iter().sum();
    assert!(all.against_persistence().unwrap() <= 0.58, "{all:?}");
    assert!((0.83..=0.96).contains(&all.coverage_90()), "{all:?}");

    // From NumPy.
    assert_close(all.persistence.baseline, 3864.1306, 1e-6);

    // A forecast's chances agree with its quantiles.
    let last = replay.predictions[0][119].unwrap();
    let chance = last.chance_above(last.quantiles().at(0.9));
    assert!((chance - 0.1).abs() < 0.005);
}
