use proptest::prelude::*;

use super::*;
use crate::testing::{assert_close, named, scenario, seeded};

fn run(text: &str, method: Method, times: &[f64]) -> Result<Trajectory> {
    Run::of(&scenario(text))?.trajectory(method, times.to_vec(), &Progress::default())
}

fn single(flow: &str, start: f64, end: f64) -> String {
    format!(
        "model: {{compartments: [X], flows: [{flow}]}}\ntime: {{unit: day, end: {end}}}\ninitial: {{X: {start}}}"
    )
}

#[test]
fn the_peak_of_a_closed_epidemic_follows_the_final_size_relation() {
    let outcome = |step: &str| {
        Run::of(&named("closed-sir", &[step]))
            .unwrap()
            .outcome(Method::ACCURATE, &Progress::default())
            .unwrap()
    };
    let threshold: f64 = 1000.0 / 3.0;
    assert_close(
        outcome("time.step=1").peak.unwrap().value,
        1000.0 - threshold * (1.0 + (998.0 / threshold).ln()),
        1e-7,
    );
    assert_eq!(outcome("time.step=1"), outcome("time.step=40"));
}

#[test]
fn robertsons_stiff_kinetics_match_the_published_values() {
    // Hairer and Wanner's test problem, at t = 40.
    let text = "model:\n  compartments: [A, B, C]\n  flows:\n  - {from: A, to: B, rate: 0.04 * A}\n  - {from: B, to: A, rate: 1e4 * B * C}\n  - {from: B, to: C, rate: 3e7 * B^2}\ntime: {unit: day, end: 1e5, step: 1e3}\ninitial: {A: 1}";
    let trajectory = run(text, Method::ACCURATE, &[40.0]).unwrap();
    assert_close(trajectory.columns[0][0], 0.7158270687, 1e-6);
    assert_close(trajectory.columns[1][0], 0.9185534765e-5, 1e-5);
}

#[test]
fn a_short_pulse_is_not_stepped_over() {
    let bell = run(
        &single("{to: X, rate: exp(-((t - 517.3) / 0.001)^2)}", 0.0, 1000.0),
        Method::ACCURATE,
        &[1000.0],
    )
    .unwrap();
    assert_close(
        bell.columns[0][0],
        0.001 * std::f64::consts::PI.sqrt(),
        1e-5,
    );
    let tent = run(
        &single(
            "{to: X, rate: \"max(0, 1 - abs(t - 200.7) / 0.01)\"}",
            0.0,
            1000.0,
        ),
        Method::ACCURATE,
        &[1000.0],
    )
    .unwrap();
    assert_close(tent.columns[0][0], 0.01, 1e-5);
}

#[test]
fn a_deep_trough_keeps_its_relative_accuracy() {
    // ln I = t^2 / 2 - 20 t falls to -200 and returns to 0.
    let text = "model: {infected: [I], equations: {I: (t - 20) * I}, new_infections: {I: t * I}}\ntime: {unit: day, end: 40}\ninitial: {I: 1}";
    let trajectory = run(text, Method::ACCURATE, &[20.0, 40.0]).unwrap();
    assert_close(trajectory.columns[0][0], (-200.0_f64).exp(), 1e-4);
    assert_close(trajectory.columns[0][1], 1.0, 1e-4);
}

#[test]
fn the_stiff_solver_seeds_no_infection_and_follows_troughs_too() {
    let text = |infected: f64| {
        let equations = "{S: 1e6 * (1000 - S) - 1e9 * I, I: (t - 20) * I * S / 1000}";
        format!(
            "model: {{infected: [I], equations: {equations}, new_infections: {{I: t * I}}}}\ntime: {{unit: day, end: 40}}\ninitial: {{S: 900, I: {infected:e}}}"
        )
    };
    assert_eq!(
        run(&text(0.0), Method::ACCURATE, &[40.0]).unwrap().columns[1],
        [0.0]
    );
    assert_close(
        run(&text(1e-9), Method::ACCURATE, &[40.0]).unwrap().columns[1][0],
        1e-9,
        1e-3,
    );
}

#[test]
fn rk4_takes_the_textbook_step() {
    let trajectory = run(
        &single("{from: X, rate: X}", 1.0, 1.0),
        Method::Rk4 { dt: 1.0 },
        &[1.0],
    )
    .unwrap();
    assert_close(
        trajectory.columns[0][0],
        1.0 - 1.0 + 1.0 / 2.0 - 1.0 / 6.0 + 1.0 / 24.0,
        1e-15,
    );
}

#[test]
fn runs_that_cannot_be_finished_are_refused() {
    let key = |flow: &str, method: Method| {
        run(&single(flow, 1.0, 10.0), method, &[10.0])
            .unwrap_err()
            .diagnostics()[0]
            .message
            .key
    };
    assert_eq!(
        key("{from: X, rate: 0.5}", Method::ACCURATE),
        "error.negative_state"
    );
    assert_eq!(key("{to: X, rate: X^2}", Method::ACCURATE), "error.solver");
    assert_eq!(
        key("{to: X, rate: 5 - t}", Method::ACCURATE),
        "error.negative_flow"
    );
    assert_eq!(
        key("{to: X, rate: sqrt(5 - t)}", Method::ACCURATE),
        "error.undefined"
    );
    assert_eq!(
        key("{from: X, rate: 10 * X^2}", Method::Rk4 { dt: 1.0 }),
        "error.rk4_unstable"
    );
}

#[test]
fn a_pulse_on_an_output_time_fires_once_and_shows_in_that_row() {
    let text = single("{to: X, rate: 0}", 8.0, 2.0)
        + "\nstrategies: {cull: {actions: [{at: [0, 1, 2], move: {from: X, fraction: 0.5}}]}}";
    let scenario = scenario(&text);
    let run = Run::new(
        &scenario,
        scenario.system.evaluator(),
        scenario.strategies.first(),
        2.0,
    )
    .unwrap();
    for method in [Method::ACCURATE, Method::Rk4 { dt: 0.3 }] {
        assert_eq!(
            run.trajectory(method, even_times(2.0, 4), &Progress::default())
                .unwrap()
                .columns[0],
            [4.0, 4.0, 2.0, 2.0, 1.0]
        );
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    /// The two theorems of the Bima study.
    #[test]
    fn sir_si_stays_non_negative_and_bounded(b in 0.1..300.0, gamma in 0.1..50.0, mu_v in 0.1..20.0) {
        let overrides = [format!("b={b:e}"), format!("gamma={gamma:e}"), format!("mu_v={mu_v:e}")];
        let scenario = named("bima", &overrides.each_ref().map(String::as_str));
        let trajectory = Run::of(&scenario).unwrap().trajectory(Method::ACCURATE, even_times(120.0, 60), &Progress::default()).unwrap();
        prop_assert!(trajectory.columns.iter().flatten().all(|value| *value >= 0.0));
        prop_assert!(trajectory.total(&[0, 1, 2]).iter().all(|people| (people / 155_000.0 - 1.0).abs() < 1e-6));
        prop_assert!(trajectory.total(&[3, 4]).iter().all(|mosquitoes| (mosquitoes / 21_550.0 - 1.0).abs() < 1e-6));
    }
}
