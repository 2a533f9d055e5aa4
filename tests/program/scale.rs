//! Analyses of many districts, and of models with measured series.

use serde_json::Value;

use crate::support::{Lab, assert_contains, assert_near, list, number, text};

/// Districts in a ring, each bitten by its neighbour's mosquitoes a tenth of the time. `m[i]` is the
/// mosquitoes for each person.
const RING: &str = "
strata:
  district: {levels: COUNT, indices: [i, j]}
model:
  compartments: ['S[i]', 'I[i]', 'R[i]', 'U[i]', 'V[i]']
  mosquitoes: [U, V]
  infected: [I, V]
  cases: [infection]
  flows:
  - {name: infection, from: 'S[i]', to: 'I[i]', rate: 'b * S[i] * sum(j, P[i, j] * V[j]) / N'}
  - {from: 'I[i]', to: 'R[i]', rate: 'g * I[i]'}
  - {from: 'U[i]', rate: 'b * U[i] * I[i] / N'}
  - {to: 'V[i]', rate: 'b * U[i] * I[i] / N'}
  - {to: 'S[i]', rate: mu * N}
  - {to: 'U[i]', rate: '0.1 * m[i] * N * wet'}
  - {from: 'S[i]', rate: 'mu * S[i]'}
  - {from: 'I[i]', rate: 'mu * I[i]'}
  - {from: 'R[i]', rate: 'mu * R[i]'}
  - {from: 'U[i]', rate: '0.1 * U[i]'}
  - {from: 'V[i]', rate: '0.1 * V[i]'}
time: {unit: day, end: 20}
parameters:
  N: 500000
  b: 0.2
  g: 0.15
  mu: 0.00004
  wet: 1
  m[i]: 2
  P[i, j]: {file: ring.csv, column: share}
initial: {'S[i]': N, 'U[i]': 2 * N, 'I[1]': 10}";

const SEASONS: &str = "--set 'wet=1 + 0.8 * cos(2 * pi * t / 365)'";

/// An SIS model in which the contacts follow two series from one file.
const MEASURED: &str = "
series:
  heat: {file: series.csv, column: heat, between: steps}
  rain: {file: series.csv, column: rain}
model:
  compartments: [S, I]
  infected: [I]
  cases: [infection]
  flows:
  - {name: infection, from: S, to: I, rate: (1 - u) * heat * rain * S * I / 1000}
  - {from: I, to: S, rate: 0.2 * I}
time: {unit: day, end: 20}
parameters: {u: 0}
initial: {S: 999, I: 1}
control: {until: 20, vary: {u: [0, 1]}, minimise: (u - heat)^2}";

/// A folder with `ring.yaml`, after some changes to its text.
fn ring(count: usize, changes: &[(&str, &str)]) -> Lab {
    let lab = Lab::new();

    let pairs = (1..=count).map(|i| format!("{i},{i},0.9\n{i},{},0.1\n", i % count + 1));
    lab.write(
        "ring.csv",
        format!("i,j,share\n{}", pairs.collect::<String>()),
    );

    let mut scenario = RING.replace("COUNT", &count.to_string());
    for (old, new) in changes {
        assert_contains(&scenario, old);
        scenario = scenario.replace(old, new);
    }
    lab.write("ring.yaml", scenario);
    lab
}

/// A folder with `measured.yaml`, and these rows of time, heat and rain.
fn measured(rows: impl IntoIterator<Item = [f64; 3]>) -> Lab {
    let lab = Lab::new();
    let rows = rows
        .into_iter()
        .map(|[t, heat, rain]| format!("{t},{heat},{rain}\n"));

    lab.write(
        "series.csv",
        format!("t,heat,rain\n{}", rows.collect::<String>()),
    );
    lab.write("measured.yaml", MEASURED);
    lab
}

fn assert_within(found: &Value, expected: f64, share: f64) {
    assert_near(found, expected, share * expected.abs());
}

#[test]
fn equal_districts_have_the_r0_and_the_endemic_state_of_one() {
    let result = ring(210, &[]).json("analyze ring.yaml");

    let square: f64 = 0.2 * 0.2 * 2.0 / (0.15004 * 0.1);
    assert_within(&result["r0"], square.sqrt(), 1e-10);
    assert_within(&result["r0_per_person"], square, 1e-10);

    // The share infected follows from the balances of S, I and V.
    let infected = 4e-5 * (square - 1.0) / (0.15004 * square + 4e-5 * 2.0);
    let [free, endemic] = list(&result["equilibria"]) else {
        panic!("two equilibria were expected");
    };
    assert_within(&endemic["state"]["I[137]"], 500_000.0 * infected, 1e-8);

    assert_eq!(free["stable"], false);
    assert!(endemic["stable"].is_null() && endemic["jacobian"].is_null());
    assert!(result["next_generation"]["k"].is_null());
    assert_contains(&result["warnings"].to_string(), "not decided");
}

/// The expected values are NumPy's, from whole matrices: the radius of K, and the divisor at which
/// the monodromy matrix from SciPy's `solve_ivp` has a radius of 1.
#[test]
fn unequal_districts_have_the_r0_of_their_whole_matrices() {
    let lab = ring(30, &[("m[i]: 2", "m[i]: 2 + sin(i)")]);
    assert_within(
        &lab.json("analyze ring.yaml")["r0"],
        2.678_720_622_839,
        1e-9,
    );

    let seasonal = lab.json(&format!("analyze ring.yaml {SEASONS}"));
    assert_within(&seasonal["r0"], 2.560_679, 5e-5);
}

/// At the endemic state far fewer than one in a hundred are infected, so the condition is idle.
#[test]
fn continuation_is_not_led_astray_by_a_threshold() {
    let alarmed = ("'g * I[i]'", "'if(I[i] > N / 100, 4, 1) * g * I[i]'");
    let [plain, with_alarm] =
        [&[][..], &[alarmed]].map(|changes| ring(45, changes).json("analyze ring.yaml"));

    let infected = |result: &Value| result["equilibria"][1]["state"]["I[7]"].clone();
    assert_within(&infected(&with_alarm), number(&infected(&plain)), 1e-8);
}

#[test]
fn equal_districts_have_the_periodic_results_of_two() {
    let delayed = (
        "rate: 'b * U[i] * I[i] / N'}\n  - {to: 'S",
        "rate: '0.4 * b * delay(U[i] * I[i], 9) / N'}\n  - {to: 'S",
    );

    for changes in [&[][..], &[delayed]] {
        let [few, many] =
            [2, 60].map(|count| ring(count, changes).json(&format!("analyze ring.yaml {SEASONS}")));
        assert_within(&many["r0"], number(&few["r0"]), 5e-5);
        assert_within(&many["r0_per_person"], number(&few["r0_per_person"]), 2e-4);
    }

    let [few, many] = [2, 30]
        .map(|count| ring(count, &[]).json(&format!("outbreak ring.yaml {SEASONS} --runs 1")));
    assert_within(
        &many["from_one"]["I[1]"],
        number(&few["from_one"]["I[1]"]),
        5e-3,
    );
}

#[test]
fn a_large_model_refuses_what_would_take_hours() {
    let lab = ring(300, &[("m[i]: 2", "m[i]: {value: 2, range: [1, 3]}")]);

    assert_contains(
        &lab.refused("bifurcation ring.yaml --vary b=0.1:0.3"),
        "500",
    );
    assert_contains(
        &lab.refused("sensitivity ring.yaml --samples 65536"),
        "--samples 0",
    );
}

/// With one infected compartment, R0 is the mean of beta over gamma.
#[test]
fn a_short_series_gives_the_r0_of_its_span() {
    let lab = measured([[0.0, 0.2, 1.0], [10.0, 0.6, 3.0], [20.0, 0.9, 1.0]]);
    let result = lab.json("analyze measured.yaml");

    assert_within(&result["r0"], (0.2 * 2.0 + 0.6 * 2.0) / 2.0 / 0.2, 1e-7);
    assert_near(&result["season"]["period"], 20.0, 1e-9);
    assert_eq!(text(&result["season"]["series"]), "whole_span");

    let sweep = lab.json("sweep measured.yaml --vary u=0:0.5:2");
    assert_within(&sweep["runs"][1]["r0"], 2.0, 1e-7);
    assert_contains(&sweep["warnings"].to_string(), "whole span");
}

#[test]
fn a_long_series_gives_the_r0_of_its_average_year() {
    let month = |at: u32| {
        [
            f64::from(at) * 365.25 / 12.0,
            if at < 12 { 0.2 } else { 0.4 },
            1.0,
        ]
    };
    let lab = measured((0..24).map(month));

    let result = lab.json("analyze measured.yaml");
    assert_within(&result["r0"], 1.5, 1e-7);
    assert_contains(&lab.ok("analyze measured.yaml"), "R0 of an average year");
}

/// The cost is least where the control follows the series. It cannot within the one stretch of
/// 0.2 days that holds the jump of 0.4, of which it then misses half on either side.
#[test]
fn optimal_control_stops_at_each_row_of_a_series() {
    let lab = measured([[0.0, 0.2, 1.0], [10.1, 0.6, 3.0], [21.0, 0.9, 1.0]]);
    let result = lab.json("control measured.yaml");

    assert_within(
        &result["objective_without_control"],
        10.1 * 0.04 + 9.9 * 0.36,
        1e-9,
    );
    assert_within(&result["objective"], 0.2 * 0.04, 2e-3);
}

#[test]
fn optimal_control_refuses_what_its_adjoints_leave_out() {
    let lab = measured([[0.0, 0.2, 1.0], [21.0, 0.9, 1.0]]);

    for (old, new, reason) in [
        (
            "0.2 * I}",
            "'0.2 * I * exp(-delay(I, 2) / 1000)'}",
            "delayed",
        ),
        (
            "(1 - u) * heat * rain * S * I / 1000",
            "'delay(1 - u, 2) * S * I / 1000'",
            "delayed",
        ),
        ("0.2 * I}", "'if(I > 50, 0.4, 0.2) * I'}", "jumps"),
        ("model:", "model:\n  order: 0.9", "fractional"),
    ] {
        lab.write("changed.yaml", MEASURED.replace(old, new));
        assert_contains(&lab.refused("control changed.yaml"), reason);
    }
}
