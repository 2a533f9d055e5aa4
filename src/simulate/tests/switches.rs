//! Conditions on the time and on compartments, against known solutions.

use super::*;

/// The area under a rate from 0 to `end`, while `C` is a clock that only a compartment tells.
fn area(rate: &str, end: f64, method: Method) -> f64 {
    let text = format!(
        r#"
        model: {{compartments: [X, C], flows: [{{to: X, rate: "{rate}"}}, {{to: C, rate: 1}}]}}
        time: {{unit: day, end: {end}}}"#
    );
    try_solve(&text, method, &[end]).unwrap().columns[0][0]
}

#[test]
fn no_switch_of_the_time_is_stridden_over() {
    for method in [Method::ACCURATE, Method::Rk4 { dt: 3.0 }] {
        let blink = "if(t >= 517.3 and t < 517.3001, 1e4, 0)";
        assert_close(area(blink, 1000.0, method), 1.0, 1e-5);
        assert_close(area("if(mod(t, 7) < 5, 1, 0)", 700.0, method), 500.0, 1e-9);
        assert_close(area("floor(t)", 100.0, method), 4950.0, 1e-9);
    }
}

#[test]
fn no_switch_of_a_compartment_is_stridden_over() {
    let area = |rate, end| area(rate, end, Method::ACCURATE);
    assert_close(
        area("if(C > 517.3 and C < 517.31, 100, 0)", 1000.0),
        1.0,
        1e-6,
    );
    assert_close(area("floor(C)", 100.0), 4950.0, 1e-6);

    // The sine dips across its border once in each of ten turns.
    let dips = 10.0 * 2.0 * 0.999_f64.acos();
    assert_close(area("if(sin(C) > 0.999, 1, 0)", 20.0 * PI), dips, 1e-3);
}

#[test]
fn a_branch_may_be_undefined_beyond_its_border() {
    let area = area("if(C < 4, sqrt(4 - C), 0)", 10.0, Method::ACCURATE);
    assert_close(area, 16.0 / 3.0, 1e-6);
}

#[test]
fn switches_without_end_are_refused() {
    let flow = r#"{to: X, rate: "floor(1e6 * t)"}"#;
    assert_eq!(refusal(flow, Method::ACCURATE), "error.switches_too_often");
}

/// An epidemic whose infection has this rate, with `c` for the part that does not switch.
fn held_down(infection: &str) -> String {
    format!(
        r#"
        model:
          compartments: [S, I, R]
          infected: [I]
          define: {{c: 0.5 * S * I / 10000}}
          flows:
          - {{from: S, to: I, rate: "{infection}"}}
          - {{from: I, to: R, rate: 0.2 * I}}
        time: {{unit: day, end: 500}}
        initial: {{S: 9990, I: 10}}"#
    )
}

#[test]
fn an_epidemic_slides_along_a_threshold_until_it_falls_by_itself() {
    for infection in [
        "if(I > 100, c / 4, c)",
        "c / if(100 < I, 4, 1)",
        "if(I > 100, c / 4, 0) + if(I <= 100, c, 0)",
        "if(I / (S + I + R) > 0.01, c / 4, c)",
        "if(I - 100 > 0, c / 4, c)",
    ] {
        let found = try_solve(
            &held_down(infection),
            Method::ACCURATE,
            &[50.0, 250.0, 500.0],
        );
        let Trajectory {
            columns, outcome, ..
        } = found.unwrap();

        // While 100 are infected, 20 a day recover and 20 take their place.
        assert_close(columns[1][1], 100.0, 1e-7);
        assert_close(columns[0][0] - columns[0][1], 4000.0, 1e-7);

        // That ends at S = 4000. From there S + I − 4000 ln S stays the same.
        let invariant = columns[0][2] + columns[1][2] - 4000.0 * columns[0][2].ln();
        assert_close(invariant, 4100.0 - 4000.0 * 4000.0_f64.ln(), 1e-7);

        // The peak is where the plateau begins, after growing tenfold at nearly 0.3 a day.
        assert_close(outcome.peak.unwrap().time, 10.0_f64.ln() / 0.3, 0.03);
    }
}

#[test]
fn linked_districts_slide_along_their_thresholds_together() {
    let text = r#"
        strata: {place: {levels: 3, indices: [i, j]}}
        model:
          equations:
            I[i]: "if(I[i] > 100 * i, 0.01, 0.5) * (I[i] + 0.1 * sum(j, I[j])) - 0.2 * I[i]"
        time: {unit: day, end: 100}
        initial:
          I[1]: 1"#;

    let columns = solve(text, &[100.0]);
    for (column, threshold) in columns.iter().zip([100.0, 200.0, 300.0]) {
        assert_close(column[0], threshold, 1e-7);
    }
}

#[test]
fn a_threshold_that_acts_through_a_latent_stage_is_held_too() {
    let text = r#"
        model:
          equations:
            E: "if(I > 100, 0.05, 0.5) * I - 0.2 * E"
            I: 0.2 * E - 0.15 * I
        time: {unit: day, end: 730}
        initial: {I: 1}"#;

    assert_close(solve(text, &[730.0])[1][0], 100.0, 1e-3);
}

#[test]
fn a_flow_that_stops_at_zero_takes_what_comes_in() {
    // S is empty from t = 1. From t = 5 births outrun the 50 a day, and S = 5 (t − 5)².
    for condition in ["S > 0", "S != 0"] {
        let text = format!(
            r#"
            model:
              compartments: [S, V]
              flows:
              - {{to: S, rate: 10 * t}}
              - {{from: S, to: V, rate: "if({condition}, 50, 0)"}}
            time: {{unit: day, end: 10}}
            initial: {{S: 45}}"#
        );

        let columns = solve(&text, &[4.0, 10.0]);
        assert!(columns[0][0] < 1e-6);
        assert_close(columns[1][0], 125.0, 1e-7);
        assert_close(columns[0][1], 125.0, 1e-7);
    }
}

#[test]
fn a_pulse_takes_the_state_off_a_border() {
    let text = r#"
        model: {equations: {X: "if(X > 10, -1, 2)"}}
        time: {unit: day, end: 30}
        strategies: {s: {actions: [{at: 10, add: {to: X, amount: 5}}]}}"#;

    let found = &solve_with_strategy(text, &[7.0, 12.0, 30.0])[0];
    for (found, expected) in found.iter().zip([10.0, 13.0, 10.0]) {
        assert_close(*found, expected, 1e-9);
    }
}

#[test]
fn a_tie_that_lasts_holds() {
    assert_close(
        area("if(min(C, 4) >= 4, 1, 0)", 10.0, Method::ACCURATE),
        6.0,
        1e-9,
    );

    let text = r#"
        model: {equations: {Y: "if(X == 2, 1, 0)", X: 0}}
        time: {unit: day, end: 30}
        strategies: {s: {actions: [{at: [3, 7, 12], add: {to: X, amount: 1}}]}}"#;
    assert_close(solve_with_strategy(text, &[30.0])[0][0], 5.0, 1e-9);
}

#[test]
fn borders_that_bear_on_each_other_share_their_sliding() {
    // Each condition holds its own compartment down, and pushes the other up.
    let text = r#"
        model:
          equations:
            X: "1 - if(X > 5, 4, 0) + if(Y > 3, 1, 0)"
            Y: "1 - if(Y > 3, 4, 0) + if(X > 5, 1, 0)"
            Z: "if(X > 5, 1, 0)"
        time: {unit: day, end: 100}"#;

    let columns = solve(text, &[40.0, 100.0]);
    assert_close(columns[0][1], 5.0, 1e-9);
    assert_close(columns[1][1], 3.0, 1e-9);
    assert_close(columns[2][1] - columns[2][0], 60.0 / 3.0, 1e-9);
}
