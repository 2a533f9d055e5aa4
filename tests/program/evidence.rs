//! Fits and forecasts.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Gamma, Poisson};
use serde_json::Value;

use crate::support::{Lab, assert_contains, assert_near, number};

/// A scenario to fit to `outbreak`. Nothing depends on `spare`.
const OUTBREAK: &str = "
model: sir
time: {unit: week, start: 2024-01-07, end: 30}
parameters:
  beta: {value: 3, range: [1.1, 4]}
  gamma: 1
  seed: {value: 1, range: [0.1, 1000]}
  rho: {value: 0.5, range: [0.01, 1]}
  spare: {value: 1, range: [0, 2]}
initial: {S: 100000 - seed, I: seed}
data: {file: cases.csv}
fit: {parameters: [beta, seed, rho], reporting: rho}
strategies: {less: {actions: [{scale: {beta: 0.8}}]}}
";

/// Weekly counts of an SIR outbreak with beta 1.7, 20 first cases and a tenth reported. It is
/// integrated here, by small steps. Week 10 has no count.
fn outbreak(seed: u64) -> String {
    const STEPS_A_WEEK: u32 = 20_000;

    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut susceptible = 99_980.0;
    let mut infected = 20.0;
    let mut csv = "week,cases\n".to_owned();

    for week in 1..=30 {
        let before = susceptible;
        for _ in 0..STEPS_A_WEEK {
            let infections = 1.7 * susceptible * infected / 1e5 / f64::from(STEPS_A_WEEK);
            let recoveries = infected / f64::from(STEPS_A_WEEK);
            susceptible -= infections;
            infected = infected + infections - recoveries;
        }

        // Negative binomial with dispersion 10: a Poisson count around a gamma mean.
        let mean: f64 = random.sample(Gamma::new(10.0, 0.01 * (before - susceptible)).unwrap());
        let count: f64 = random.sample(Poisson::new(mean).unwrap());

        let cell = if week == 9 {
            String::new()
        } else {
            count.to_string()
        };
        csv += &format!("2024-W{:02},{cell}\n", week + 1);
    }
    csv
}

fn holds(interval: &Value, truth: f64) -> bool {
    number(&interval["lower"]) <= truth && truth <= number(&interval["upper"])
}

#[test]
fn the_intervals_hold_the_truth_on_simulated_outbreaks() {
    let lab = Lab::new();
    lab.write("a.yaml", OUTBREAK);

    // An outbreak's three intervals tend to miss together, so a handful would say little.
    let mut held = 0;
    for seed in 0..20 {
        lab.write("cases.csv", outbreak(seed));
        let found = lab.json("fit a.yaml --noise observation --starts 6");

        for (name, truth) in [("beta", 1.7), ("seed", 20.0), ("rho", 0.1)] {
            if holds(&found["parameters"][name], truth) {
                held += 1;
            }
        }

        // The interval is narrow too, and with gamma at 1 it is also that of R0.
        let beta = &found["parameters"]["beta"];
        assert_near(&beta["upper"], 1.7, 0.15);
        assert_near(&found["r0"]["lower"], number(&beta["lower"]), 0.02);

        assert_eq!(found["observations"], 29);
        assert_eq!(found["poor"], false);
    }
    assert!(held >= 52, "{held} of 60");
}

#[test]
fn a_constant_rate_is_estimated_by_the_mean() {
    const ARRIVALS: &str = "
model: {compartments: [X], cases: [arrival], flows: [{name: arrival, to: X, rate: a}]}
time: {unit: month, end: 6}
parameters: {a: {value: 1, range: [-50, 100]}}
data: {file: c.csv}
fit: {parameters: [a]}";

    let lab = Lab::new();
    lab.write("a.yaml", ARRIVALS);
    lab.write("c.csv", months(&[3, 25, 9, 14, 40, 5]));

    let found = lab.json("fit a.yaml --noise observation");
    assert_near(&found["parameters"]["a"]["estimate"], 16.0, 0.1);
    assert_eq!(found["poor"], true);

    // From SciPy's negative binomial, maximised over the dispersion.
    assert_near(&found["log_likelihood"], -22.47141, 1e-3);
}

#[test]
fn a_fit_says_what_it_cannot_tell() {
    let lab = Lab::new();
    let scenario = OUTBREAK
        .replace("rho]", "rho, spare]")
        .replace("[0.01, 1]", "[0.2, 1]");
    lab.write("a.yaml", scenario);
    lab.write("cases.csv", outbreak(9));

    let unwrapped = lab
        .ok("fit a.yaml --noise observation --starts 6")
        .replace("\n  ", " ");
    assert_contains(&unwrapped, "cannot pin down spare");
    assert_contains(&unwrapped, "rho sits on a bound");
}

#[test]
fn a_fit_is_saved_with_its_uncertainty() {
    let lab = Lab::new();
    lab.write("a.yaml", OUTBREAK.replace(", range: [0, 2]", ""));
    lab.write("cases.csv", outbreak(9));
    let found = lab.json("fit a.yaml --noise observation --starts 6 --save fits/b.yaml");

    let r0 = &lab.json("analyze fits/b.yaml")["r0_interval"];
    assert_near(&r0[1], number(&found["r0"]["upper"]), 0.01);

    let cases = &lab.json("compare fits/b.yaml")["baseline"]["intervals"]["cases"];
    assert!(number(&cases[0]) > 60_000.0, "{cases}");
    assert!(number(&cases[1]) < 76_000.0, "{cases}");

    let body = lab.report_input("fits/b.yaml")["body"].to_string();
    assert!(!body.contains("--save"), "a saved fit is shown as it is");

    lab.refused("fit a.yaml --noise observation --save fits/b.yaml");
}

/// A case file with these counts, from January.
fn months(counts: &[u32]) -> String {
    let mut csv = "month,cases\n".to_owned();
    for (index, count) in counts.iter().enumerate() {
        csv += &format!("2024-{:02},{count}\n", index + 1);
    }
    csv
}

#[test]
fn a_forecast_has_its_quantiles_in_order() {
    const LEVELS: [&str; 9] = [
        "0.025", "0.05", "0.1", "0.25", "0.5", "0.75", "0.9", "0.95", "0.975",
    ];

    let found = Lab::new().json("forecast jember --horizon 2 --backtest");
    let second = &found["forecast"][1];

    assert!(
        LEVELS
            .map(|level| number(&second["quantiles"][level]))
            .is_sorted()
    );
    assert_eq!(second["period"], "2013-02");
    assert_eq!(found["backtest"]["forecasts"], 95);
}

#[test]
fn a_short_history_gets_no_season_and_a_shorter_one_no_forecast() {
    let lab = Lab::new();

    lab.write("c.csv", months(&[50; 9]));
    let flat = lab.json("forecast c.csv");
    let quantiles = &flat["forecast"][0]["quantiles"];
    assert_eq!(flat["seasonal"], false);
    assert_eq!(quantiles["0.5"], 50);
    assert!(number(&quantiles["0.95"]) > 60.0);

    lab.write("c.csv", months(&[50; 3]));
    assert_contains(&lab.refused("forecast c.csv"), "at least 6");
}
