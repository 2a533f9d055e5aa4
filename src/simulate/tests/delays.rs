//! Runs with delays, against solutions by the method of steps.

use super::*;

/// A scenario of these equations, in which `X` starts at 1.
fn equations(equations: &str, end: f64, rest: &str) -> String {
    format!(
        "
        model: {{equations: {{{equations}}}}}
        time: {{unit: day, end: {end}}}
        initial: {{X: 1}}
        {rest}"
    )
}

#[test]
fn delayed_growth_is_a_sum_of_powers() {
    // X = Σ (t − k + 1)ᵏ / k!
    let mut expected = 1.0;
    let mut factorial = 1.0;
    for k in 1..=10 {
        factorial *= f64::from(k);
        expected += f64::from(11 - k).powi(k) / factorial;
    }

    let text = equations(r#"X: "delay(X, 1)""#, 10.0, "");
    for method in [Method::ACCURATE, Method::Rk4 { dt: 0.02 }] {
        let found = try_solve(&text, method, &[10.0]).unwrap().columns[0][0];
        assert_close(found, expected, 1e-7);
    }
}

#[test]
fn a_delay_may_be_next_to_nothing() {
    // The leading root of λ = −exp(−λτ) is −1 − τ, to the first order in τ.
    for lag in [0.0, 1e-5, 1e-4] {
        let text = equations(&format!(r#"X: "-delay(X, {lag})""#), 10.0, "");
        let expected = (-10.0 * (1.0_f64 + lag)).exp();
        assert_close(solve(&text, &[10.0])[0][0], expected, 1e-6);
    }
}

#[test]
fn a_delay_may_vary_and_may_hold_another() {
    let last = |rate: &str| {
        solve(
            &equations(&format!(r#"X: 1, Y: "{rate}""#), 10.0, ""),
            &[10.0],
        )[1][0]
    };

    assert_close(last("delay(X, t / 2)"), 10.0 + 25.0, 1e-8);
    assert_close(last("delay(delay(X, 1), 2)"), 10.0 + 24.5, 1e-8);
    assert_close(last("if(delay(X, 3) > 5, 1, 0)"), 3.0, 1e-8);
}

#[test]
fn a_pulse_and_a_change_of_a_parameter_return_one_delay_later() {
    let text = equations(
        r#"X: 0, Y: "delay(k * X, 3)""#,
        10.0,
        "parameters: {k: 1}
        strategies:
          s: {actions: [{at: 2, add: {to: X, amount: 4}}, {from: 0, until: 4, set: {k: 2}}]}",
    );

    // The rate is 1 until day 3, 2 until day 5, 10 until day 7, and then 5.
    let found = &solve_with_strategy(&text, &[3.0, 5.0, 7.0, 10.0])[1];
    for (found, expected) in found.iter().zip([3.0, 7.0, 27.0, 42.0]) {
        assert_close(*found, expected, 1e-9);
    }
}

#[test]
fn a_strategy_may_lengthen_a_delay() {
    let text = equations(
        r#"X: 1, Y: "delay(X - 1, lag)""#,
        20.0,
        "parameters: {lag: 1}
        strategies: {s: {actions: [{from: 10, set: {lag: 8}}]}}",
    );
    assert_close(solve_with_strategy(&text, &[20.0])[1][0], 40.5 + 70.0, 1e-9);
}

#[test]
fn a_stiff_model_keeps_its_delay() {
    let text = equations(r#"X: "delay(Y, 1)", Y: 1e6 * (X - Y)"#, 3.0, "");
    // Y is 0 before the start, and X after it.
    assert_close(solve(&text, &[3.0])[0][0], 3.5, 1e-5);
}

#[test]
fn a_delay_that_turns_negative_is_refused() {
    let flow = r#"{to: X, rate: "delay(X, 5 - t)"}"#;
    assert_eq!(refusal(flow, Method::ACCURATE), "error.lag");
}
