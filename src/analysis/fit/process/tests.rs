//! The filter and the future, on models whose answers are known.

use super::{
    belief::Causes,
    future::Outset,
    setup::{Point, Setup},
    shock::Noise,
};
use crate::{
    analysis::fit::{likelihood::Observations, problem::Problem},
    base::progress::Progress,
    scenario::Scenario,
    testing::{assert_close, scenario},
};

/// A million infections a week arrive from outside, so that log cases are the log shock itself.
const ARRIVALS: &str = "
model:
  compartments: [I, R]
  infected: [I]
  cases: [arrival]
  flows: [{name: arrival, to: I, rate: iota}, {from: I, to: R, rate: I}]
time: {unit: week, end: 50}
parameters: {iota: {value: 1e6, range: [5e5, 2e6]}}
fit: {parameters: [iota]}
strategies: {half: {actions: [{from: 4.5, scale: {iota: 0.5}}]}}";

/// Counts that are exact but for the shocks.
const NOISE: Noise = Noise {
    shock: 0.3,
    persistence: 0.6,
    scatter: 1e-5,
};

/// Tries something on weekly counts, at the scenario's own values.
fn with_setup(scenario: &Scenario, counts: &[Option<f64>], test: impl FnOnce(&Setup<'_>, Point)) {
    let data = Observations {
        edges: (0..=counts.len()).map(|at| at as f64).collect(),
        counts: counts.to_vec(),
    };
    let progress = Progress::default();
    let problem = Problem::new(scenario, scenario.fit.as_ref().unwrap(), &data, &progress).unwrap();

    let shares = problem.own_point();
    let setup = Setup::new(problem, &progress).unwrap();
    test(&setup, setup.point(&shares, NOISE));
}

fn count(drift: f64) -> Option<f64> {
    Some((1e6 * (drift - NOISE.shock.powi(2) / 2.0).exp()).round())
}

#[test]
fn the_likelihood_is_that_of_an_autoregression() {
    // The third week is missing, so the fourth is two steps from the second.
    let drifts = [0.2, -0.1, 0.4];
    let counts = [count(drifts[0]), count(drifts[1]), None, count(drifts[2])];

    let (variance, kept) = (NOISE.shock.powi(2), NOISE.persistence);
    let density = |miss: f64, variance: f64| {
        -(miss * miss / variance + (std::f64::consts::TAU * variance).ln()) / 2.0
    };
    let of_logs = density(drifts[0], variance)
        + density(
            drifts[1] - kept * drifts[0],
            variance * (1.0 - kept.powi(2)),
        )
        + density(
            drifts[2] - kept.powi(2) * drifts[1],
            variance * (1.0 - kept.powi(4)),
        );
    let exact = of_logs - counts.iter().flatten().map(|own| own.ln()).sum::<f64>();

    with_setup(&scenario(ARRIVALS), &counts, |setup, point| {
        let pass = setup
            .passes(&[point], 4, |_, pass| pass)
            .unwrap()
            .remove(0)
            .unwrap();
        assert!(
            (pass.log_likelihood - exact).abs() < 0.01,
            "{} {exact}",
            pass.log_likelihood
        );
        assert!((pass.end.drift(&Causes::zeros()) - drifts[2]).abs() < 1e-3);
    });
}

#[test]
fn a_zero_among_millions_is_a_missing_report() {
    let counts = [count(0.0), count(0.1), Some(0.0), count(0.0)];
    with_setup(&scenario(ARRIVALS), &counts, |setup, point| {
        let pass = setup
            .passes(&[point], 4, |_, pass| pass)
            .unwrap()
            .remove(0)
            .unwrap();
        let doubted: Vec<bool> = pass.periods.iter().map(|own| own.is_false_zero).collect();
        assert_eq!(doubted, [false, false, true, false]);
    });
}

#[test]
fn futures_forget_the_last_shock_and_share_their_luck() {
    let scenario = scenario(ARRIVALS);
    let last = 0.5;

    with_setup(
        &scenario,
        &[count(0.0), count(0.2), count(0.3), count(last)],
        |setup, point| {
            let outsets = setup
                .passes(&[point], 4, |point, pass| setup.outset(point, pass))
                .unwrap();
            let departures = Outset::departures(outsets[0].as_slice(), 4000, 1);
            let run = |strategy| {
                setup
                    .futures(&departures, &[], strategy, &[4.0, 5.0, 6.0])
                    .unwrap()
            };
            let (without, with) = (run(None), run(Some(&scenario.strategies[0])));

            for (week, kept) in [NOISE.persistence, NOISE.persistence.powi(2)]
                .into_iter()
                .enumerate()
            {
                let total: f64 = without.iter().flatten().map(|own| own[week]).sum();
                let mean = 1e6 * (kept * last - (kept * NOISE.shock).powi(2) / 2.0).exp();
                assert_close(total / 4000.0, mean, 0.015);
            }

            // The strategy begins halfway through the first week.
            for (without, with) in without.iter().flatten().zip(with.iter().flatten()) {
                assert_close(with[0], 0.75 * without[0], 1e-4);
                assert_close(with[1], 0.5 * without[1], 1e-4);
            }
        },
    );
}
