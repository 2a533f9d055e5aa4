//! Each method on series whose answer is known.

use std::f64::consts::TAU;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, Poisson};

use super::{
    Generation,
    growth::{self, Trend},
    interpolate::{Curve, Method},
    phases::rising_phases,
    rt, season,
    take_off::take_off,
};
use crate::{cases::Interval, testing::assert_close};

/// Dengue's generation time in weeks.
const WEEKLY: Generation = Generation { mean: 3.0, sd: 1.0 };
/// The same in months.
const MONTHLY: Generation = Generation {
    mean: 0.69,
    sd: 0.23,
};

/// A series without gaps, whose counts are a function of the period's position, rounded.
fn series(length: usize, count: impl Fn(f64) -> f64) -> Vec<Option<f64>> {
    (0..length)
        .map(|at| Some(count(at as f64).round()))
        .collect()
}

#[test]
fn the_take_off_method_calls_flat_and_falling_series_growing_but_the_regression_does_not() {
    for (monthly_factor, r0) in [(1.0, 1.058), (0.9, 1.033)] {
        let cases = series(29, |month| 1e5 * f64::powf(monthly_factor, month));

        let found = take_off(&cases, Interval::Month).unwrap();
        assert_close(found.r0, r0, 5e-4);

        let recent = growth::recent(&cases, Interval::Month);
        assert_ne!(Trend::of(recent), Trend::Growing);
        assert_eq!(rising_phases(&cases, Interval::Month), []);
    }
}

#[test]
fn noise_around_a_constant_has_no_rising_phase() {
    let mut random = ChaCha8Rng::seed_from_u64(5);

    let mut phases = 0;
    for mean in [3.0, 30.0, 300.0].repeat(20) {
        let counts = Poisson::new(mean).unwrap().sample_iter(&mut random);
        let cases: Vec<Option<f64>> = counts.take(120).map(Some).collect();
        phases += rising_phases(&cases, Interval::Month).len();
    }
    assert!(phases <= 2, "{phases} phases in 60 series");
}

#[test]
fn exponential_growth_gives_its_rate_and_the_same_reproduction_number_by_both_methods() {
    let rate = 0.2;
    let cases = series(20, |period| 1e4 * (rate * period).exp());

    let settings = [(WEEKLY, Interval::Week, 3), (MONTHLY, Interval::Month, 1)];
    for (generation, interval, window) in settings {
        let phase = rising_phases(&cases, interval)[0];
        assert_close(phase.rate.value, rate, 1e-4);

        let latest = rt::estimate(&cases, generation, window).pop().unwrap();
        let rt = latest.reliable().unwrap();
        assert_close(rt.value, generation.reproduction(rate), 5e-3);
    }
}

#[test]
fn rt_of_constant_cases_has_the_gamma_posterior() {
    // SciPy: gamma.ppf([0.025, 0.975], a) for a = 31 and a = 301.
    let references = [
        (10.0, 21.062_996, 42.826_865),
        (100.0, 267.952_727, 335.941_126),
    ];

    for (count, lower, upper) in references {
        let cases = series(60, |_| count);
        let latest = rt::estimate(&cases, WEEKLY, 3).pop().unwrap();
        let found = latest.estimate.unwrap();

        // The prior, and three weeks of cases.
        let shape = 3.0 * count + 1.0;
        let rate = 3.0 * count + 0.2;
        assert_close(found.value, shape / rate, 1e-5);
        assert_close(found.lower, lower / rate, 1e-5);
        assert_close(found.upper, upper / rate, 1e-5);
    }
}

#[test]
fn rt_is_never_the_prior_and_never_spans_a_gap() {
    let one_case = series(20, |week| f64::from(week == 9.0));
    for rt in rt::estimate(&one_case, WEEKLY, 3) {
        assert!(rt.estimate.is_none() && rt.has_too_few_cases);
    }

    // A gap that counted as zero would take Rt far from 1.
    let mut constant = series(30, |_| 50.0);
    constant[15] = None;
    for rt in rt::estimate(&constant, WEEKLY, 3) {
        if let Some(estimate) = rt.reliable() {
            assert!((estimate.value - 1.0).abs() < 0.03);
        }
    }
}

#[test]
fn a_sine_has_all_its_power_at_its_period() {
    let cases = series(120, |month| 1e6 * (2.0 + (month * TAU / 12.0).sin()));

    let best = season::strongest(&season::periodogram(&cases))[0];
    assert_eq!(best.period, 12.0);
    assert_close(best.power, 1.0, 1e-9);
}

#[test]
fn each_interpolant_reproduces_the_polynomials_of_its_degree_across_a_gap() {
    let degrees = [
        (Method::Linear, 1),
        (Method::Monotone, 1),
        (Method::Quadratic, 2),
        (Method::Bspline, 3),
        (Method::Newton, 7),
        (Method::Lagrange, 7),
    ];

    for (method, degree) in degrees {
        let mut cases = series(9, |at| (at + 1.0).powi(degree));
        cases[3] = None;

        let curve = Curve::through(&cases, method).unwrap();
        for x in [1.5, 4.0, 8.75] {
            assert_close(curve.at(x), f64::powi(x, degree), 1e-9);
        }
    }
}

#[test]
fn a_polynomial_swings_where_the_monotone_cubic_does_not() {
    let spike = series(12, |month| if month == 6.0 { 500.0 } else { 5.0 });
    let swings = |method: Method| {
        let curve = Curve::through(&spike, method).unwrap();
        (10..120).any(|tenth| curve.swings_at(f64::from(tenth) / 10.0))
    };

    assert!(swings(Method::Lagrange));
    assert!(!swings(Method::Monotone));
}
