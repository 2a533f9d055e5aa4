use rand::SeedableRng;
use rand_distr::{Distribution, Poisson};

use super::{growth::Trend, interpolate::Method, *};
use crate::{cases::Interval, testing::assert_close};

const WEEKLY: Generation = Generation { mean: 3.0, sd: 1.0 };
const MONTHLY: Generation = Generation {
    mean: 0.69,
    sd: 0.23,
};

fn series(length: usize, count: impl Fn(f64) -> f64) -> Vec<Option<f64>> {
    (0..length)
        .map(|at| Some(count(at as f64).round()))
        .collect()
}

#[test]
fn the_take_off_method_calls_flat_and_falling_series_growing_but_the_regression_does_not() {
    for (factor, r0) in [(1.0, 1.058), (0.9, 1.033)] {
        let cases = series(29, |month| 1e5 * f64::powf(factor, month));
        assert_close(
            take_off::take_off(&cases, Interval::Month).unwrap().r0,
            r0,
            5e-4,
        );
        assert_eq!(growth::rising_phases(&cases, Interval::Month), []);
        assert_ne!(
            growth::trend(growth::recent(&cases, Interval::Month)),
            Trend::Growing
        );
    }
}

#[test]
fn noise_around_a_constant_has_no_rising_phase() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(5);
    let noisy = |mean: f64| {
        Poisson::new(mean)
            .unwrap()
            .sample_iter(&mut random)
            .take(120)
            .map(Some)
            .collect::<Vec<_>>()
    };
    let phases: usize = [3.0, 30.0, 300.0]
        .repeat(20)
        .into_iter()
        .map(noisy)
        .map(|cases| growth::rising_phases(&cases, Interval::Month).len())
        .sum();
    assert!(phases <= 2, "{phases} phases in 60 series");
}

#[test]
fn exponential_growth_gives_its_rate_and_the_same_reproduction_number_by_both_methods() {
    for (generation, interval, window) in
        [(WEEKLY, Interval::Week, 3), (MONTHLY, Interval::Month, 1)]
    {
        let cases = series(20, |period| 1e4 * (0.2 * period).exp());
        assert_close(
            growth::rising_phases(&cases, interval)[0].rate[0],
            0.2,
            1e-4,
        );
        assert_close(
            rt::estimate(&cases, generation, window)
                .last()
                .unwrap()
                .reliable()
                .unwrap()[0],
            generation.reproduction(0.2),
            5e-3,
        );
    }
}

#[test]
fn rt_of_constant_cases_has_the_gamma_posterior() {
    // SciPy: gamma.ppf([0.025, 0.975], a) for a = 31 and a = 301.
    for (count, lower, upper) in [
        (10.0, 21.062_996, 42.826_865),
        (100.0, 267.952_727, 335.941_126),
    ] {
        let values = rt::estimate(&series(60, |_| count), WEEKLY, 3)
            .last()
            .unwrap()
            .values
            .unwrap();
        values
            .into_iter()
            .zip([3.0 * count + 1.0, lower, upper])
            .for_each(|(found, expected)| {
                assert_close(found, expected / (3.0 * count + 0.2), 1e-5)
            });
    }
}

#[test]
fn rt_is_never_the_prior_and_never_spans_a_gap() {
    assert!(
        rt::estimate(&series(20, |week| f64::from(week == 9.0)), WEEKLY, 3)
            .iter()
            .all(|rt| rt.values.is_none() && rt.has_too_few_cases)
    );
    let mut cases = series(30, |_| 50.0);
    cases[15] = None;
    assert!(
        rt::estimate(&cases, WEEKLY, 3)
            .iter()
            .filter_map(|rt| rt.reliable())
            .all(|values| (values[0] - 1.0).abs() < 0.03)
    );
}

#[test]
fn a_sine_has_all_its_power_at_its_period() {
    let best = season::strongest(&season::periodogram(&series(120, |month| {
        1e6 * (2.0 + (month * std::f64::consts::TAU / 12.0).sin())
    })))[0];
    assert_eq!(best.period, 12.0);
    assert_close(best.power, 1.0, 1e-9);
}

#[test]
fn each_interpolant_reproduces_the_polynomials_of_its_degree_across_a_gap() {
    for (method, degree) in [
        (Method::Linear, 1),
        (Method::Monotone, 1),
        (Method::Quadratic, 2),
        (Method::Bspline, 3),
        (Method::Newton, 7),
        (Method::Lagrange, 7),
    ] {
        let mut cases = series(9, |at| (at + 1.0).powi(degree));
        cases[3] = None;
        let curve = interpolate::Curve::through(&cases, method).unwrap();
        [1.5, 4.0, 8.75]
            .into_iter()
            .for_each(|x| assert_close(curve.at(x), f64::powi(x, degree), 1e-9));
    }
}

#[test]
fn a_polynomial_swings_where_the_monotone_cubic_does_not() {
    let spike = series(12, |month| if month == 6.0 { 500.0 } else { 5.0 });
    let swings = |method: Method| {
        (10..120).any(|tenth| {
            interpolate::Curve::through(&spike, method)
                .unwrap()
                .swings_at(f64::from(tenth) / 10.0)
        })
    };
    assert_eq!(
        [Method::Lagrange, Method::Monotone].map(swings),
        [true, false]
    );
}
