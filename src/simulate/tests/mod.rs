//! Single runs against known solutions.

mod delays;
mod fractional;
mod switches;

use std::f64::consts::PI;

use proptest::prelude::*;

use super::*;
use crate::{
    base::{diagnostic::Result, progress::Progress},
    testing::{assert_close, named, scenario, seeded},
};

/// Solves a scenario that is given as text.
fn try_solve(text: &str, method: Method, times: &[f64]) -> Result<Trajectory> {
    let scenario = scenario(text);
    Run::of(&scenario)?.trajectory(method, times.to_vec(), &Progress::default())
}

/// The columns of an accurate run that must succeed.
fn solve(text: &str, times: &[f64]) -> Vec<Vec<f64>> {
    try_solve(text, Method::ACCURATE, times).unwrap().columns
}

/// The columns of an accurate run under the scenario's first strategy.
fn solve_with_strategy(text: &str, times: &[f64]) -> Vec<Vec<f64>> {
    let scenario = scenario(text);
    let rates = scenario.system.evaluator();
    let run = Run::new(
        &scenario,
        rates,
        scenario.strategies.first(),
        scenario.clock.end,
    )
    .unwrap();
    let trajectory = run.trajectory(Method::ACCURATE, times.to_vec(), &Progress::default());
    trajectory.unwrap().columns
}

/// A scenario with the one compartment `X` and one flow.
fn one_flow(flow: &str, start: f64, end: f64) -> String {
    format!(
        "
        model: {{compartments: [X], flows: [{flow}]}}
        time: {{unit: day, end: {end}}}
        initial: {{X: {start}}}"
    )
}

/// The catalogue key of the error that ends a run with this flow.
fn refusal(flow: &str, method: Method) -> &'static str {
    let error = try_solve(&one_flow(flow, 1.0, 10.0), method, &[10.0]).unwrap_err();
    error.diagnostics()[0].message.key
}

/// The outcome of the closed SIR epidemic, with one value overridden.
fn closed_sir(setting: &str) -> Outcome {
    let scenario = named("closed-sir", &[setting]);
    let run = Run::of(&scenario).unwrap();
    run.outcome(Method::ACCURATE, &Progress::default()).unwrap()
}

#[test]
fn the_peak_of_a_closed_epidemic_follows_the_final_size_relation() {
    // The peak comes when the susceptible have fallen to N / R0.
    let threshold: f64 = 1000.0 / 3.0;
    let expected = 1000.0 - threshold * (1.0 + (998.0 / threshold).ln());

    let daily = closed_sir("time.step=1");
    assert_close(daily.peak.unwrap().value, expected, 1e-7);
    assert_eq!(daily, closed_sir("time.step=40"));
}

#[test]
fn robertsons_stiff_kinetics_match_the_published_values() {
    // Hairer and Wanner's test problem, at t = 40.
    let text = "
        model:
          compartments: [A, B, C]
          flows:
          - {from: A, to: B, rate: 0.04 * A}
          - {from: B, to: A, rate: 1e4 * B * C}
          - {from: B, to: C, rate: 3e7 * B^2}
        time: {unit: day, end: 1e5, step: 1e3}
        initial: {A: 1}";

    let columns = solve(text, &[40.0]);
    assert_close(columns[0][0], 0.7158270687, 1e-6);
    assert_close(columns[1][0], 0.9185534765e-5, 1e-5);
}

#[test]
fn a_short_pulse_is_not_stepped_over() {
    let area_under = |flow: &str| solve(&one_flow(flow, 0.0, 1000.0), &[1000.0])[0][0];

    let bell = "{to: X, rate: exp(-((t - 517.3) / 0.001)^2)}";
    assert_close(area_under(bell), 0.001 * PI.sqrt(), 1e-5);

    let tent = r#"{to: X, rate: "max(0, 1 - abs(t - 200.7) / 0.01)"}"#;
    assert_close(area_under(tent), 0.01, 1e-5);
}

#[test]
fn a_deep_trough_keeps_its_relative_accuracy() {
    // ln I = t^2 / 2 - 20 t falls to -200 and returns to 0.
    let text = "
        model: {infected: [I], equations: {I: (t - 20) * I}, new_infections: {I: t * I}}
        time: {unit: day, end: 40}
        initial: {I: 1}";

    let infected = &solve(text, &[20.0, 40.0])[0];
    assert_close(infected[0], (-200.0_f64).exp(), 1e-4);
    assert_close(infected[1], 1.0, 1e-4);
}

/// The same trough beside a fast `S`, which makes the system stiff.
fn stiff_trough(infected: f64) -> String {
    format!(
        "
        model:
          infected: [I]
          equations: {{S: 1e6 * (1000 - S) - 1e9 * I, I: (t - 20) * I * S / 1000}}
          new_infections: {{I: t * I}}
        time: {{unit: day, end: 40}}
        initial: {{S: 900, I: {infected:e}}}"
    )
}

#[test]
fn the_stiff_solver_seeds_no_infection_and_follows_troughs_too() {
    let without_infection = solve(&stiff_trough(0.0), &[40.0]);
    assert_eq!(without_infection[1], [0.0]);

    let with_a_trace = solve(&stiff_trough(1e-9), &[40.0]);
    assert_close(with_a_trace[1][0], 1e-9, 1e-3);
}

#[test]
fn rk4_takes_the_textbook_step() {
    let decay = one_flow("{from: X, rate: X}", 1.0, 1.0);
    let trajectory = try_solve(&decay, Method::Rk4 { dt: 1.0 }, &[1.0]).unwrap();

    // One step gives the series of e^-1 up to its fourth power.
    let series = 1.0 - 1.0 + 1.0 / 2.0 - 1.0 / 6.0 + 1.0 / 24.0;
    assert_close(trajectory.columns[0][0], series, 1e-15);
}

#[test]
fn runs_that_cannot_be_finished_are_refused() {
    for (flow, key) in [
        ("{from: X, rate: 0.5}", "error.negative_state"),
        ("{to: X, rate: X^2}", "error.solver"),
        ("{to: X, rate: 5 - t}", "error.negative_flow"),
        ("{to: X, rate: sqrt(5 - t)}", "error.undefined"),
    ] {
        assert_eq!(refusal(flow, Method::ACCURATE), key);
    }

    let too_long = Method::Rk4 { dt: 1.0 };
    assert_eq!(
        refusal("{from: X, rate: 10 * X^2}", too_long),
        "error.rk4_unstable"
    );
}

#[test]
fn a_pulse_on_an_output_time_fires_once_and_shows_in_that_row() {
    let scenario = scenario(
        "
        model: {compartments: [X], flows: [{to: X, rate: 0}]}
        time: {unit: day, end: 2}
        initial: {X: 8}
        strategies: {cull: {actions: [{at: [0, 1, 2], move: {from: X, fraction: 0.5}}]}}",
    );
    let rates = scenario.system.evaluator();
    let run = Run::new(&scenario, rates, scenario.strategies.first(), 2.0).unwrap();

    for method in [Method::ACCURATE, Method::Rk4 { dt: 0.3 }] {
        let trajectory = run.trajectory(method, even_times(2.0, 4), &Progress::default());
        assert_eq!(trajectory.unwrap().columns[0], [4.0, 4.0, 2.0, 2.0, 1.0]);
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    /// The two theorems of the Bima study.
    #[test]
    fn sir_si_stays_non_negative_and_bounded(
        b in 0.1..300.0,
        gamma in 0.1..50.0,
        mu_v in 0.1..20.0,
    ) {
        let b = format!("b={b:e}");
        let gamma = format!("gamma={gamma:e}");
        let mu_v = format!("mu_v={mu_v:e}");
        let scenario = named("bima", &[&b, &gamma, &mu_v]);

        let run = Run::of(&scenario).unwrap();
        let times = even_times(120.0, 60);
        let trajectory = run.trajectory(Method::ACCURATE, times, &Progress::default()).unwrap();

        prop_assert!(trajectory.columns.iter().flatten().all(|value| *value >= 0.0));
        for people in trajectory.total(&[0, 1, 2]) {
            prop_assert!((people / 155_000.0 - 1.0).abs() < 1e-6);
        }
        for mosquitoes in trajectory.total(&[3, 4]) {
            prop_assert!((mosquitoes / 21_550.0 - 1.0).abs() < 1e-6);
        }
    }
}
