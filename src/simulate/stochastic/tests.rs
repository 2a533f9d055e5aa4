//! The samplers against known moments, against each other and against the forward equation.

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;

use super::{
    forward::{Limits, Snapshot},
    record::Sample,
    *,
};
use crate::{
    base::progress::Progress,
    scenario::Scenario,
    simulate::{Method, even_times},
    testing::{assert_close, named, scenario, seeded},
};

/// Records every compartment and then the cases, at evenly spaced times.
fn record_all(process: &Process<'_>, intervals: usize) -> Record {
    Record {
        times: even_times(process.run.end, intervals),
        columns: (0..=process.start.len()).map(|at| vec![at]).collect(),
        ends_when_clear: false,
    }
}

/// One run of such a record.
fn sample(
    process: &Process<'_>,
    sampler: Sampler,
    intervals: usize,
    seed: u64,
    index: u64,
) -> Sample {
    let record = record_all(process, intervals);
    let sample = process.sample(sampler, &record, seed, index, &Progress::default());
    sample.unwrap()
}

/// Many runs of such a record, summed up.
struct Ensemble {
    summary: Summary,
    columns: usize,
}

impl Ensemble {
    fn new(process: &Process<'_>, sampler: Sampler, intervals: usize, runs: u64) -> Self {
        let record = record_all(process, intervals);
        let progress = Progress::default();
        let mut summary = Summary::new(process, &record, 500).unwrap();
        process
            .ensemble(sampler, &record, 1, 0..runs, &mut summary, &progress)
            .unwrap();

        Self {
            summary,
            columns: record.columns.len(),
        }
    }

    fn cell(&self, row: usize, column: usize) -> &Tally {
        &self.summary.cells[row * self.columns + column]
    }
}

/// The distribution at these times, from the forward equation.
fn distribution(process: &Process<'_>, times: &[f64]) -> Vec<Snapshot> {
    forward::solve(process, times, Limits::ASKED_FOR, &Progress::default()).unwrap()
}

/// The rule of the DSMTS suite, with a little more room because no miss is allowed.
///
/// `z` and `y` are the errors of the mean and of the variance, in standard errors.
#[track_caller]
fn assert_moments(cell: &Tally, mean: f64, variance: f64) {
    let runs = cell.count as f64;
    let found = cell.mean();
    let z = runs.sqrt() * (found - mean) / variance.sqrt();
    let y = (runs / 2.0).sqrt() * (cell.standard_deviation().powi(2) / variance - 1.0);

    assert!(
        z.abs() < 3.5 && y.abs() < 5.0,
        "z {z}, y {y}: mean {found} for {mean}"
    );
}

/// Fifty days of the one compartment `X`.
fn one_compartment(flows: &str, start: u32) -> Scenario {
    scenario(&format!(
        "
        model: {{compartments: [X], flows: [{flows}]}}
        time: {{unit: day, end: 50}}
        initial: {{X: {start}}}"
    ))
}

#[test]
fn birth_and_death_have_their_closed_form_moments() {
    let flows = "{to: X, rate: 0.1 * X}, {from: X, rate: 0.11 * X}";

    for (sampler, start) in [(Sampler::Exact, 100), (Sampler::Leap, 100_000)] {
        let scenario = one_compartment(flows, start);
        let ensemble = Ensemble::new(&Process::of(&scenario).unwrap(), sampler, 7, 3000);

        // The variance has the factor (death + birth) / (death − birth) = 21.
        for (row, time) in even_times(50.0, 7).into_iter().enumerate().skip(1) {
            let left = (-0.01 * time).exp();
            let mean = f64::from(start) * left;
            assert_moments(ensemble.cell(row, 0), mean, 21.0 * mean * (1.0 - left));
        }
    }
}

#[test]
fn rates_that_change_with_time_are_not_frozen_between_events() {
    // Arrivals are Poisson, so the rate's integral is both their mean and their variance.
    let seasonal = named("seasonal-arrivals", &[]);
    let process = Process::of(&seasonal).unwrap();
    let arrivals = |time: f64| 0.2 * (time + 365.0 / TAU * (1.0 - (TAU * time / 365.0).cos()));

    for sampler in [Sampler::Exact, Sampler::Leap, Sampler::Chain { dt: 0.05 }] {
        let ensemble = Ensemble::new(&process, sampler, 4, 1000);
        for row in 1..=4 {
            let mean = arrivals(91.25 * row as f64);
            assert_moments(ensemble.cell(row, 0), mean, mean);
        }
    }

    let exact = distribution(&process, &[91.25]);
    assert_close(exact[0].deviations[0].powi(2), arrivals(91.25), 1e-4);
}

#[test]
fn a_short_pulse_of_arrivals_is_not_missed() {
    let pulse = one_compartment("{to: X, rate: 5000 * exp(-((t - 17.3) / 0.001)^2)}", 0);
    let ensemble = Ensemble::new(&Process::of(&pulse).unwrap(), Sampler::Exact, 1, 1000);

    let area = 5.0 * PI.sqrt();
    assert_moments(ensemble.cell(1, 0), area, area);
}

#[test]
fn the_chain_the_exact_method_and_the_forward_equation_agree_on_a_small_sir() {
    const S: usize = 0;
    const I: usize = 1;
    const R: usize = 2;

    let sir = scenario(
        "
        model: sir
        time: {unit: day, end: 30}
        parameters: {beta: 0.5, gamma: 0.25, N: 30}
        initial: {S: 29, I: 1}",
    );
    let process = Process::of(&sir).unwrap();
    let exact = distribution(&process, &even_times(30.0, 3));
    let chance_of_clearing = exact[3].infected[0];

    // From the matrix exponential of the generator, in SciPy.
    assert_close(exact[1].means[I], 2.65505465, 1e-6);
    assert_close(chance_of_clearing, 0.87947241, 1e-6);
    assert_close(exact[3].cases, 29.0 - exact[3].means[S], 1e-9);

    for sampler in [Sampler::Exact, Sampler::Chain { dt: 0.01 }] {
        let ensemble = Ensemble::new(&process, sampler, 3, 4000);
        for (row, snapshot) in exact.iter().enumerate().skip(1) {
            let variance = snapshot.deviations[R].powi(2);
            assert_moments(ensemble.cell(row, R), snapshot.means[R], variance);
        }

        let cleared = ensemble.summary.cleared_runs() as f64 / 4000.0;
        assert!((cleared - chance_of_clearing).abs() < 0.025);
    }
}

#[test]
fn leaping_agrees_with_the_exact_method_on_the_village() {
    let village = named("village", &["time.end=80"]);
    let process = Process::of(&village).unwrap();
    let exact = Ensemble::new(&process, Sampler::Exact, 1, 500)
        .summary
        .cases;
    let leap = Ensemble::new(&process, Sampler::Leap, 1, 500).summary.cases;

    let standard_error = exact.standard_deviation() * (2.0_f64 / 500.0).sqrt();
    assert!((exact.mean() - leap.mean()).abs() < 3.0 * standard_error);
    assert_close(leap.quantile(0.8), exact.quantile(0.8), 0.1);
}

#[test]
fn leaping_agrees_with_the_equations_on_jember() {
    let jember = named("jember", &[]);
    let process = Process::of(&jember).unwrap();
    let ensemble = Ensemble::new(&process, Sampler::Leap, 4, 100);

    let run = &process.run;
    let trajectory = run.trajectory(Method::ACCURATE, even_times(4.0, 4), &Progress::default());
    for (column, values) in trajectory.unwrap().columns.iter().enumerate() {
        for (row, &value) in values.iter().enumerate().skip(1) {
            assert_close(ensemble.cell(row, column).mean(), value, 0.01);
        }
    }
}

#[test]
fn a_run_does_not_depend_on_the_output_step() {
    const COLUMNS: usize = 6;
    let village = named("village", &["time.end=60", "I_h=30"]);
    let process = Process::of(&village).unwrap();

    for sampler in [Sampler::Exact, Sampler::Leap] {
        let coarse = sample(&process, sampler, 1, 3, 5);
        let fine = sample(&process, sampler, 97, 3, 5);
        assert_eq!(coarse.values[COLUMNS..], fine.values[97 * COLUMNS..]);
    }
}

#[test]
fn a_pulse_moves_a_binomial_share_once_and_a_period_changes_a_rate() {
    let scenario = scenario(
        "
        model: {compartments: [X], flows: [{from: X, rate: mu * X}]}
        time: {unit: day, end: 50}
        initial: {X: 50}
        parameters: {mu: 0}
        strategies:
          s:
            actions:
            - {at: 25, move: {from: X, fraction: 0.4}}
            - {from: 30, until: 40, set: {mu: 0.1}}",
    );
    let scenario = scenario.under(Some("s")).unwrap();
    let process = Process::of(&scenario).unwrap();

    // The chance that one individual outlasts both the pulse and the ten days of deaths.
    let left = 0.6 * (-1.0_f64).exp();

    for sampler in [Sampler::Exact, Sampler::Leap, Sampler::Chain { dt: 0.01 }] {
        let ensemble = Ensemble::new(&process, sampler, 2, 1000);
        assert_moments(ensemble.cell(1, 0), 30.0, 12.0);
        assert_moments(ensemble.cell(2, 0), 50.0 * left, 50.0 * left * (1.0 - left));
    }

    let exact = distribution(&process, &[25.0, 50.0]);
    assert_close(exact[0].means[0], 30.0, 1e-9);
    assert_close(exact[1].means[0], 50.0 * left, 1e-9);
}

/// Two exits compete for `A`, and one leaves `B` at a rate that takes no notice of its count.
fn competing_exits(size: u64, fast: f64) -> Scenario {
    scenario(&format!(
        "
        model:
          compartments: [A, B, C]
          flows:
          - {{from: A, to: B, rate: {fast:.3} * A}}
          - {{from: A, to: C, rate: 9 * A}}
          - {{from: B, to: C, rate: 40000}}
        time: {{unit: day, end: 2}}
        initial: {{A: {size} - 1e-9}}"
    ))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn competing_exits_keep_the_total_and_never_go_below_zero(
        size in 1..2_000_000u64,
        fast in 0.1..300.0f64,
        seed in any::<u64>(),
    ) {
        let scenario = competing_exits(size, fast);
        let process = Process::of(&scenario).unwrap();
        let sample = sample(&process, Sampler::Leap, 50, seed, 0);

        // A count below zero would be recorded as a huge one.
        for row in sample.values.chunks(4) {
            prop_assert!(row.iter().all(|&count| count <= size));
            prop_assert_eq!(row.iter().sum::<u64>(), size);
        }
    }
}
