use super::*;

#[test]
fn cape_verdes_sensitivity_and_thresholds_match_the_reference() {
    let (lab, reference) = (
        Lab::new(),
        &read_json(fixture("reference/cape-verde-decisions.json"))["sensitivity_of_r0"],
    );
    let found = lab.json(&["sensitivity", "cape-verde", "--threshold", "mu_m"]);
    for (key, tolerance) in [
        ("elasticity", 1e-4),
        ("prcc", 0.02),
        ("sobol_first", 0.02),
        ("sobol_total", 0.02),
    ] {
        assert_matches(&found[key], &reference[key], 0.0, tolerance, key);
    }
    assert_near(&found["threshold"], 0.233244, 1e-6);
    let with = |name: &str| {
        lab.json(&[
            "sensitivity",
            "cape-verde",
            "--samples",
            "0",
            "--threshold",
            name,
        ])
    };
    assert_near(&with("B")["threshold"], 0.325683, 1e-6);
    assert!(
        with("B")["thresholds"][0]["text"]
            .as_str()
            .unwrap()
            .contains("must fall by 59%")
    );
    assert_eq!(with("N_h")["threshold"], Value::Null);
}

#[test]
fn cape_verdes_control_matches_the_reference() {
    let (found, reference) = (
        Lab::new().json(&["control", "cape-verde"]),
        &read_json(fixture("reference/cape-verde-decisions.json"))["control"],
    );
    ["objective", "objective_without_control"]
        .iter()
        .for_each(|key| assert_matches(&found[key], &reference[key], 1e-3, 0.0, key));
    for row in reference["path"].as_array().unwrap() {
        assert_matches(
            &found["path"][row["t"].as_u64().unwrap() as usize],
            row,
            0.0,
            0.005,
            "path",
        );
    }
    assert_eq!(found["converged"], true);
}

#[test]
fn a_regulator_has_the_cost_and_the_conditions_of_the_textbook() {
    // With X' = -u from X = 1, the least integral of X^2 + u^2 up to T is tanh T.
    let lab = Lab::new();
    let control = "control: {vary: {u: [0, 2]}, minimise: X^2 + u^2}";
    lab.write(
        "a.yaml",
        format!(
            "model: {{equations: {{X: -rate}}}}\ntime: {{unit: day, end: 1}}\nparameters: {{u: 0, rate: u}}\ninitial: {{X: 1}}\n{control}"
        ),
    );
    let found = lab.json(&["control", "a.yaml"]);
    assert_near(&found["objective"], 1.0_f64.tanh(), 1e-4);
    assert_eq!(
        (
            &found["conditions"]["adjoints"]["lambda_X"],
            &found["conditions"]["optimality"]["u"]
        ),
        (&"-2 * X".into(), &"2 * u - lambda_X".into())
    );
}

const SIRD: &str = "model:\n  compartments: [S, I, R, D]\n  infected: [I]\n  cases: [infection]\n  flows:\n    - {name: infection, from: S, to: I, rate: beta * S * I / 10000}\n    - {from: I, to: R, rate: 0.18 * I}\n    - {from: I, to: D, rate: 0.02 * I}\ntime: {unit: day, end: 200}\nparameters: {beta: {value: 0.4, range: [0.38, 0.42]}}\ninitial: {S: 9999, I: 1}\nstrategies:\n  pause: {actions: [{until: 200, scale: {beta: 0.5}}]}\n  shots: {cost: 5000, actions: [{at: 0, move: {from: S, to: R, fraction: 0.25}}]}\n";

#[test]
fn a_comparison_counts_cases_deaths_and_costs_and_sees_through_postponement() {
    let lab = Lab::new();
    let found = lab.write("a.yaml", SIRD).json(&["compare", "a.yaml"]);
    let (pause, shots) = (&found["strategies"][0], &found["strategies"][1]);
    // The final size z solves z = S (1 - exp(-R0 (z + 1) / 10000)), and a tenth of the infected die.
    let final_size = |susceptible: f64| {
        (0..200).fold(susceptible, |size, _| {
            susceptible * (1.0 - (-2.0 * (size + 1.0) / 1e4).exp())
        })
    };
    let (none, fewer) = (final_size(9999.0), final_size(0.75 * 9999.0));
    let expected = serde_json::json!({"name": "shots", "cases": fewer, "averted": none - fewer, "deaths": (fewer + 1.0) / 10.0, "cost_per_case_averted": 5000.0 / (none - fewer), "only_postpones": false});
    assert_matches(shots, &expected, 2e-3, 0.0, "shots");
    assert_eq!(pause["only_postpones"], true);
    // On shared draws the difference is far surer than either side of it.
    let width = |key: &str| {
        shots["intervals"][key][1].as_f64().unwrap() - shots["intervals"][key][0].as_f64().unwrap()
    };
    assert!(width("averted") < width("cases") / 3.0);
}

#[test]
fn a_sweep_gives_the_closed_forms_and_keeps_going_past_a_bad_run() {
    let lab = Lab::new();
    let output =
        lab.write("a.yaml", SIRD)
            .run(&["sweep", "a.yaml", "--vary", "beta=-0.4:0.8:4", "--json"]);
    let found: Value = serde_json::from_str(&output.out).unwrap();
    assert!(output.err.contains("beta=-0.4") && found["runs"][0]["cases"].is_null());
    let peak = 1e4 - 2500.0 * (1.0 + (9999.0_f64 / 2500.0).ln());
    assert_matches(
        &found["runs"][3],
        &serde_json::json!({"beta": 0.8, "r0": 4, "peak": peak}),
        1e-4,
        0.0,
        "run",
    );
    assert_eq!(
        lab.ok(&["sweep", "a.yaml", "--draws", "99", "--threads", "1"]),
        lab.ok(&["sweep", "a.yaml", "--draws", "99", "--threads", "3"])
    );
    assert_matches(
        &lab.json(&["analyze", "a.yaml"])["r0_interval"],
        &serde_json::json!([1.905, 2.095]),
        1e-3,
        0.0,
        "interval",
    );
}

#[test]
fn folds_thresholds_and_hopf_points_are_where_algebra_puts_them() {
    let (lab, backward) = (Lab::new(), fixture("checks/backward-bifurcation.yaml"));
    let points = |arguments: &[&str]| -> Vec<(String, f64)> {
        let found = lab.json(&[&["bifurcation"], arguments].concat());
        found["points"]
            .as_array()
            .unwrap()
            .iter()
            .map(|point| {
                (
                    point["type"].as_str().unwrap().to_owned(),
                    point["value"].as_f64().unwrap(),
                )
            })
            .collect()
    };
    // On the endemic branch, beta is this function of I; the fold is its minimum.
    let beta = |infected: f64| 0.1 / (100.0 / (0.2 + 1.0 / (1.0 + 0.1 * infected)) - infected);
    let fold = (1..30_000)
        .map(|step| beta(f64::from(step) / 100.0))
        .fold(1.0, f64::min);
    let found = points(&[&backward, "--vary", "beta"]);
    for (kind, value) in [("fold", fold), ("transcritical", 0.0012)] {
        assert!(
            found
                .iter()
                .filter(|point| point.0 == kind)
                .map(|point| (point.1 / value - 1.0).abs() < 1e-5)
                .eq([true]),
            "{found:?}"
        );
    }
    assert_eq!(
        lab.json(&["sensitivity", &backward, "--threshold", "beta"])["thresholds"][0]["ends_transmission"],
        false
    );
    // Rosenzweig and MacArthur's model has S = 1 at rest, and begins to cycle at K = 3.
    let flows = "{to: S, rate: S}, {from: S, rate: S^2 / K}, {from: S, to: I, rate: 2 * S * I / (1 + S)}, {from: I, rate: I}";
    lab.write("a.yaml", format!("model: {{compartments: [S, I], infected: [I], flows: [{flows}]}}\ntime: {{unit: day, end: 9}}\nparameters: {{K: 2}}\ninitial: {{S: 2, I: 1}}"));
    let found = points(&["a.yaml", "--vary", "K=0.45:5"]);
    assert!(
        found
            .iter()
            .map(|(kind, value)| (kind.as_str(), (value * 1e5).round()))
            .eq([("transcritical", 1e5), ("hopf", 3e5)]),
        "{found:?}"
    );
}

#[test]
fn cape_verdes_page_one_ranks_the_strategies_and_names_the_threshold() {
    let page = Lab::new().report_input(&["cape-verde"])["summary"].to_string();
    let places: Vec<usize> = [
        "Vaccination",
        "Protection from bites",
        "Larvicide",
        "Fogging",
        "No action",
    ]
    .iter()
    .map(|name| page.find(name).unwrap())
    .collect();
    assert!(
        places.is_sorted() && page.contains("must fall by 59%"),
        "{page}"
    );
}
