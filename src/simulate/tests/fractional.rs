//! Runs of fractional order, against Mittag-Leffler functions and powers.

use libm::{erfc, tgamma};

use super::*;

/// A scenario of one equation, in which `X` starts at 1.
fn caputo(order: f64, rate: &str, rest: &str) -> String {
    format!(
        r#"
        model: {{order: alpha, equations: {{X: "{rate}"}}}}
        time: {{unit: day, end: 20}}
        parameters: {{alpha: {order}}}
        initial: {{X: 1}}
        {rest}"#
    )
}

/// `E(−√t)`, with the Mittag-Leffler function of order one half.
fn half_decay(time: f64) -> f64 {
    time.exp() * erfc(time.sqrt())
}

#[test]
fn decay_of_order_one_half_follows_the_error_function() {
    let times = [0.01, 1.0, 20.0];
    let found = &solve(&caputo(0.5, "-X", ""), &times)[0];
    for (found, time) in found.iter().zip(times) {
        assert_close(*found, half_decay(time), 1e-5);
    }
}

#[test]
fn growth_of_any_order_follows_the_mittag_leffler_series() {
    for order in [0.1, 0.3, 0.8, 0.999_999] {
        let x = 0.4 * 20.0_f64.powf(order);
        let term = |k| x.powi(k) / tgamma(order * f64::from(k) + 1.0);
        let expected: f64 = (0..120).map(term).sum();

        let found = solve(&caputo(order, "0.4 * X", ""), &[20.0])[0][0];
        assert_close(found, expected, 1e-4);
    }
}

#[test]
fn rows_follow_the_power_that_a_constant_rate_gives() {
    let times = [0.3, 7.0, 13.0];
    let found = &solve(&caputo(0.6, "2", ""), &times)[0];
    for (found, time) in found.iter().zip(times) {
        assert_close(*found, 1.0 + 2.0 * time.powf(0.6) / tgamma(1.6), 1e-5);
    }
}

#[test]
fn a_rate_that_is_switched_on_and_off_is_remembered() {
    let power = |time: f64| time.powf(0.7) / tgamma(1.7);
    let text = caputo(0.7, "if(t >= 5 and t < 5.01, 100, 0)", "");
    let expected = 1.0 + 100.0 * (power(15.0) - power(14.99));
    assert_close(solve(&text, &[20.0])[0][0], expected, 1e-6);
}

#[test]
fn a_pulse_begins_a_decay_of_its_own() {
    let strategy = "strategies: {s: {actions: [{at: 4, add: {to: X, amount: 2}}]}}";
    let found = solve_with_strategy(&caputo(0.5, "-X", strategy), &[20.0])[0][0];
    assert_close(found, half_decay(20.0) + 2.0 * half_decay(16.0), 1e-5);
}

#[test]
fn an_order_goes_with_a_delay_and_with_a_threshold() {
    // X = 1 + tᵅ/Γ(α+1) + (t − τ)²ᵅ/Γ(2α+1), up to twice the delay.
    let expected = 1.0 + 20.0_f64.powf(0.8) / tgamma(1.8) + 8.0_f64.powf(1.6) / tgamma(2.6);
    let found = solve(&caputo(0.8, "delay(X, 12)", ""), &[20.0])[0][0];
    assert_close(found, expected, 1e-5);

    let held = solve(&caputo(0.8, "if(X > 5, -1, 1)", ""), &[20.0])[0][0];
    assert_close(held, 5.0, 1e-3);
}

#[test]
fn a_fixed_step_and_a_change_of_the_order_are_refused() {
    let error = try_solve(&caputo(0.5, "-X", ""), Method::Rk4 { dt: 0.1 }, &[1.0]).unwrap_err();
    assert_eq!(error.diagnostics()[0].message.key, "error.rk4_fractional");

    let strategy = "strategies: {s: {actions: [{from: 4, set: {alpha: 0.9}}]}}";
    let scenario = scenario(&caputo(0.5, "-X", strategy));
    let rates = scenario.system.evaluator();
    let error = Run::new(&scenario, rates, scenario.strategies.first(), 20.0).unwrap_err();
    assert_eq!(error.diagnostics()[0].message.key, "error.order_varies");
}
