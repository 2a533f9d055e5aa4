use std::f64::consts::TAU;

use proptest::prelude::*;

use super::{forward::Limits, *};
use crate::{
    base::stats,
    simulate::{Method, even_times},
    testing::{assert_close, named, scenario, seeded},
};

fn record(process: &Process<'_>, intervals: usize) -> Record {
    let columns = (0..=process.start.len())
        .map(|column| vec![column])
        .collect();
    Record {
        times: even_times(process.run.end, intervals),
        columns,
        ends_when_clear: false,
    }
}

fn ensemble(process: &Process<'_>, sampler: Sampler, intervals: usize, runs: u64) -> Summary {
    let record = record(process, intervals);
    let mut summary = Summary::new(process, &record, 500).unwrap();
    process
        .ensemble(
            sampler,
            &record,
            1,
            0..runs,
            &mut summary,
            &Progress::default(),
        )
        .unwrap();
    summary
}

/// The rule of the DSMTS suite, with a little more room because no miss is allowed.
#[track_caller]
fn assert_moments(cell: &Tally, mean: f64, variance: f64) {
    let runs = cell.count as f64;
    let z = runs.sqrt() * (cell.mean() - mean) / variance.sqrt();
    let y = (runs / 2.0).sqrt() * (cell.standard_deviation().powi(2) / variance - 1.0);
    assert!(
        z.abs() < 3.5 && y.abs() < 5.0,
        "z {z}, y {y}: mean {} for {mean}",
        cell.mean()
    );
}

fn one_compartment(flows: &str, start: u32, rest: &str) -> Scenario {
    scenario(&format!(
        "model: {{compartments: [X], flows: [{flows}]}}\ntime: {{unit: day, end: 50}}\ninitial: {{X: {start}}}\n{rest}"
    ))
}

const SMALL_SIR: &str = "model: sir\ntime: {unit: day, end: 30}\nparameters: {beta: 0.5, gamma: 0.25, N: 30}\ninitial: {S: 29, I: 1}";

#[test]
fn birth_and_death_have_their_closed_form_moments() {
    for (sampler, start) in [(Sampler::Exact, 100), (Sampler::Leap, 100_000)] {
        let scenario = one_compartment(
            "{to: X, rate: 0.1 * X}, {from: X, rate: 0.11 * X}",
            start,
            "",
        );
        let summary = ensemble(&Process::of(&scenario).unwrap(), sampler, 7, 3000);
        for (row, time) in even_times(50.0, 7).into_iter().enumerate().skip(1) {
            let (left, start) = ((-0.01 * time).exp(), f64::from(start));
            assert_moments(
                &summary.cells[2 * row],
                start * left,
                start * 21.0 * left * (1.0 - left),
            );
        }
    }
}

#[test]
fn rates_that_change_with_time_are_not_frozen_between_events() {
    let seasonal = named("seasonal-arrivals", &[]);
    let process = Process::of(&seasonal).unwrap();
    let mean = |time: f64| 0.2 * (time + 365.0 / TAU * (1.0 - (TAU * time / 365.0).cos()));
    for sampler in [Sampler::Exact, Sampler::Leap, Sampler::Chain { dt: 0.05 }] {
        let summary = ensemble(&process, sampler, 4, 1000);
        (1..=4).for_each(|row| {
            assert_moments(
                &summary.cells[2 * row],
                mean(91.25 * row as f64),
                mean(91.25 * row as f64),
            )
        });
    }
    let exact =
        forward::solve(&process, &[91.25], Limits::ASKED_FOR, &Progress::default()).unwrap();
    assert_close(exact[0].deviations[0].powi(2), mean(91.25), 1e-4);
    let pulse = one_compartment("{to: X, rate: 5000 * exp(-((t - 17.3) / 0.001)^2)}", 0, "");
    let area = 5.0 * std::f64::consts::PI.sqrt();
    assert_moments(
        &ensemble(&Process::of(&pulse).unwrap(), Sampler::Exact, 1, 1000).cells[2],
        area,
        area,
    );
}

#[test]
fn the_chain_the_exact_method_and_the_forward_equation_agree_on_a_small_sir() {
    let sir = scenario(SMALL_SIR);
    let process = Process::of(&sir).unwrap();
    let exact = forward::solve(
        &process,
        &even_times(30.0, 3),
        Limits::ASKED_FOR,
        &Progress::default(),
    )
    .unwrap();
    // From the matrix exponential of the generator, in SciPy.
    assert_close(exact[1].means[1], 2.65505465, 1e-6);
    assert_close(exact[3].infected[0], 0.87947241, 1e-6);
    assert_close(exact[3].cases, 29.0 - exact[3].means[0], 1e-9);
    for sampler in [Sampler::Exact, Sampler::Chain { dt: 0.01 }] {
        let summary = ensemble(&process, sampler, 3, 4000);
        (1..=3).for_each(|row| {
            assert_moments(
                &summary.cells[4 * row + 2],
                exact[row].means[2],
                exact[row].deviations[2].powi(2),
            )
        });
        assert!((summary.cleared_runs() as f64 / 4000.0 - exact[3].infected[0]).abs() < 0.025);
    }
}

#[test]
fn leaping_agrees_with_the_exact_method_on_the_village_and_with_the_equations_on_jember() {
    let village = named("village", &["time.end=80"]);
    let [exact, leap] = [Sampler::Exact, Sampler::Leap]
        .map(|sampler| ensemble(&Process::of(&village).unwrap(), sampler, 1, 500).cases);
    assert!(
        (exact.mean() - leap.mean()).abs()
            < 3.0 * exact.standard_deviation() * (2.0_f64 / 500.0).sqrt()
    );
    assert_close(leap.quantile(0.8), exact.quantile(0.8), 0.1);
    let jember = named("jember", &[]);
    let process = Process::of(&jember).unwrap();
    let (summary, course) = (
        ensemble(&process, Sampler::Leap, 4, 100),
        process
            .run
            .trajectory(Method::ACCURATE, even_times(4.0, 4), &Progress::default())
            .unwrap(),
    );
    (1..=4).for_each(|row| {
        (0..6).for_each(|column| {
            assert_close(
                summary.cells[6 * row + column].mean(),
                course.columns[column][row],
                0.01,
            )
        })
    });
}

#[test]
fn a_run_does_not_depend_on_the_output_step() {
    let village = named("village", &["time.end=60", "I_h=30"]);
    let process = Process::of(&village).unwrap();
    for sampler in [Sampler::Exact, Sampler::Leap] {
        let [coarse, fine] = [1, 97].map(|rows| {
            process
                .sample(sampler, &record(&process, rows), 3, 5, &Progress::default())
                .unwrap()
        });
        assert_eq!(coarse.values[6..], fine.values[6 * 97..]);
    }
}

#[test]
fn a_pulse_moves_a_binomial_share_once_and_a_period_changes_a_rate() {
    let strategy = "parameters: {mu: 0}\nstrategies: {s: {actions: [{at: 25, move: {from: X, fraction: 0.4}}, {from: 30, until: 40, set: {mu: 0.1}}]}}";
    let scenario = one_compartment("{from: X, rate: mu * X}", 50, strategy)
        .under(Some("s"))
        .unwrap();
    let (process, left) = (Process::of(&scenario).unwrap(), 0.6 * (-1.0_f64).exp());
    for sampler in [Sampler::Exact, Sampler::Leap, Sampler::Chain { dt: 0.01 }] {
        let summary = ensemble(&process, sampler, 2, 1000);
        assert_moments(&summary.cells[2], 30.0, 12.0);
        assert_moments(&summary.cells[4], 50.0 * left, 50.0 * left * (1.0 - left));
    }
    let exact = forward::solve(
        &process,
        &[25.0, 50.0],
        Limits::ASKED_FOR,
        &Progress::default(),
    )
    .unwrap();
    assert_close(exact[0].means[0], 30.0, 1e-9);
    assert_close(exact[1].means[0], 50.0 * left, 1e-9);
}

proptest! {
    #![proptest_config(seeded(40))]
    #[test]
    fn competing_exits_keep_the_total_and_never_go_below_zero(size in 1..2_000_000u64, fast in 0.1..300.0f64, seed in any::<u64>()) {
        let flows = format!("{{from: A, to: B, rate: {fast:.3} * A}}, {{from: A, to: C, rate: 9 * A}}, {{from: B, to: C, rate: 40000}}");
        let scenario = scenario(&format!("model: {{compartments: [A, B, C], flows: [{flows}]}}\ntime: {{unit: day, end: 2}}\ninitial: {{A: {size} - 1e-9}}"));
        let process = Process::of(&scenario).unwrap();
        let sample = process.sample(Sampler::Leap, &record(&process, 50), seed, 0, &Progress::default()).unwrap();
        prop_assert!(sample.values.chunks(4).all(|row| row.iter().all(|count| *count <= size) && row.iter().sum::<u64>() == size));
    }

    #[test]
    fn a_tally_is_the_same_however_it_is_split(values in prop::collection::vec(prop_oneof![0..9u64, 1_000_000_000_000..1_000_000_900_000u64], 2..600), cut in any::<usize>()) {
        let [mut whole, mut first, mut second] = std::array::from_fn(|_| Tally::new(64));
        let (head, tail) = values.split_at(cut % values.len());
        whole.extend(values.clone());
        first.extend(head.to_vec());
        second.extend(tail.to_vec());
        second.merge(&first);
        let sorted = stats::sorted(values.iter().map(|value| *value as f64));
        for level in [0.05, 0.5, 0.95] {
            prop_assert_eq!(whole.quantile(level), second.quantile(level));
            assert_close(whole.quantile(level), stats::quantile(&sorted, level), 1e-7);
        }
        assert_close(second.standard_deviation(), stats::standard_deviation(&sorted), 1e-9);
    }
}
