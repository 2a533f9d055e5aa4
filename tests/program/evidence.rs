use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, Poisson};

use super::*;

const OUTBREAK: &str = "model: sir\ntime: {unit: week, start: 2024-01-07, end: 30}\nparameters:\n  beta: {value: 3, range: [1.1, 4]}\n  gamma: 1\n  seed: {value: 1, range: [0.1, 1000]}\n  rho: {value: 0.5, range: [0.01, 1]}\n  spare: {value: 1, range: [0, 2]}\ninitial: {S: 100000 - seed, I: seed}\ndata: {file: cases.csv}\nfit: {parameters: [beta, seed, rho], reporting: rho}\nstrategies: {less: {actions: [{scale: {beta: 0.8}}]}}\n";

/// Weekly counts of an SIR outbreak with beta 1.7, 20 first cases and a tenth reported, integrated here by small steps.
fn outbreak(seed: u64) -> String {
    let (mut random, mut state) = (
        rand_chacha::ChaCha8Rng::seed_from_u64(seed),
        [99_980.0, 20.0],
    );
    let mut week = |number: u32| {
        let before = state[0];
        for _ in 0..20_000 {
            let [infections, recoveries] =
                [1.7 * state[0] * state[1] / 1e5, state[1]].map(|rate| rate / 20_000.0);
            state = [state[0] - infections, state[1] + infections - recoveries];
        }
        let mean: f64 = random.sample(Gamma::new(10.0, 0.01 * (before - state[0])).unwrap());
        let count: f64 = random.sample(Poisson::new(mean).unwrap());
        format!(
            "2024-W{:02},{}\n",
            number + 1,
            if number == 9 {
                String::new()
            } else {
                count.to_string()
            }
        )
    };
    (1..=30).fold("week,cases\n".to_owned(), |text, number| {
        text + &week(number)
    })
}

#[test]
fn the_intervals_hold_the_truth_on_simulated_outbreaks() {
    let lab = Lab::new();
    let mut held = 0;
    // An outbreak's three intervals tend to miss together, so a handful of outbreaks would say little.
    for seed in 0..20 {
        let found = lab
            .write("a.yaml", OUTBREAK)
            .write("cases.csv", outbreak(seed))
            .json(&["fit", "a.yaml", "--starts", "6"]);
        let holds = |interval: &Value, truth: f64| {
            (interval["lower"].as_f64().unwrap()..=interval["upper"].as_f64().unwrap())
                .contains(&truth)
        };
        held += [("beta", 1.7), ("seed", 20.0), ("rho", 0.1)]
            .iter()
            .filter(|(name, truth)| holds(&found["parameters"][name], *truth))
            .count();
        assert_near(&found["parameters"]["beta"]["upper"], 1.7, 0.15);
        assert_near(
            &found["r0"]["lower"],
            found["parameters"]["beta"]["lower"].as_f64().unwrap(),
            0.02,
        );
        assert_eq!(
            (&found["observations"], &found["poor"]),
            (&29.into(), &false.into())
        );
    }
    assert!(held >= 52, "{held} of 60");
}

#[test]
fn a_constant_rate_is_estimated_by_the_mean() {
    let lab = Lab::new();
    let model = "model: {compartments: [X], cases: [arrival], flows: [{name: arrival, to: X, rate: a}]}\ntime: {unit: month, end: 6}";
    lab.write(
        "a.yaml",
        format!("{model}\nparameters: {{a: {{value: 1, range: [-50, 100]}}}}\ndata: {{file: c.csv}}\nfit: {{parameters: [a]}}"),
    );
    let found = lab
        .write(
            "c.csv",
            "month,cases\n2024-01,3\n2024-02,25\n2024-03,9\n2024-04,14\n2024-05,40\n2024-06,5\n",
        )
        .json(&["fit", "a.yaml"]);
    assert_near(&found["parameters"]["a"]["estimate"], 16.0, 0.1);
    // From SciPy's negative binomial, maximised over the dispersion.
    assert_near(&found["log_likelihood"], -22.47141, 1e-3);
    assert_eq!(found["poor"], true);
}

#[test]
fn a_fit_says_what_it_cannot_tell_and_is_saved_with_its_uncertainty() {
    let lab = Lab::new();
    lab.write("cases.csv", outbreak(9)).write(
        "a.yaml",
        OUTBREAK
            .replace("rho]", "rho, spare]")
            .replace("[0.01, 1]", "[0.2, 1]"),
    );
    let text = lab
        .ok(&["fit", "a.yaml", "--starts", "6"])
        .replace("\n  ", " ");
    assert!(
        text.contains("cannot pin down spare") && text.contains("rho sits on a bound"),
        "{text}"
    );
    let found = lab
        .write("a.yaml", OUTBREAK.replace(", range: [0, 2]", ""))
        .json(&["fit", "a.yaml", "--starts", "6", "--save", "fits/b.yaml"]);
    assert_near(
        &lab.json(&["analyze", "fits/b.yaml"])["r0_interval"][1],
        found["r0"]["upper"].as_f64().unwrap(),
        0.01,
    );
    let cases = &lab.json(&["compare", "fits/b.yaml"])["baseline"]["intervals"]["cases"];
    assert!(
        cases[0].as_f64().unwrap() > 60_000.0 && cases[1].as_f64().unwrap() < 76_000.0,
        "{cases}"
    );
    assert!(
        !lab.report_input(&["fits/b.yaml"])["body"]
            .to_string()
            .contains("--save"),
        "a saved fit must be shown as it is"
    );
    lab.refused(&["fit", "a.yaml", "--save", "fits/b.yaml"]);
}

#[test]
fn a_forecast_has_its_quantiles_and_a_short_history_says_so() {
    let lab = Lab::new();
    let found = lab.json(&["forecast", "jember", "--horizon", "2", "--backtest"]);
    let quantiles: Vec<f64> = [
        "0.025", "0.05", "0.1", "0.25", "0.5", "0.75", "0.9", "0.95", "0.975",
    ]
    .iter()
    .map(|key| found["forecast"][1]["quantiles"][key].as_f64().unwrap())
    .collect();
    assert!(
        quantiles.is_sorted()
            && found["forecast"][1]["period"] == "2013-02"
            && found["backtest"]["forecasts"] == 95
    );
    let months = |count: usize| {
        (1..=count).fold("month,cases\n".to_owned(), |text, month| {
            text + &format!("2024-{month:02},50\n")
        })
    };
    let flat = lab.write("c.csv", months(9)).json(&["forecast", "c.csv"]);
    assert!(
        flat["seasonal"] == false
            && flat["forecast"][0]["quantiles"]["0.5"] == 50
            && flat["forecast"][0]["quantiles"]["0.95"].as_f64() > Some(60.0)
    );
    assert!(
        lab.write("c.csv", months(3))
            .refused(&["forecast", "c.csv"])
            .contains("at least 6")
    );
}
