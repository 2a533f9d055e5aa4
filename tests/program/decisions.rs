//! Sensitivity, control, strategies, sweeps and bifurcations.

use serde_json::{Value, json};

use crate::support::{
    Lab, Tolerance, assert_contains, assert_matches, assert_near, check, list, number, reference,
    text,
};

/// R0 is 2, and a tenth of the infected die.
const SIRD: &str = "
model:
  compartments: [S, I, R, D]
  infected: [I]
  cases: [infection]
  flows:
    - {name: infection, from: S, to: I, rate: beta * S * I / 10000}
    - {from: I, to: R, rate: 0.18 * I}
    - {from: I, to: D, rate: 0.02 * I}
time: {unit: day, end: 200}
parameters: {beta: {value: 0.4, range: [0.38, 0.42]}}
initial: {S: 9999, I: 1}
strategies:
  pause: {actions: [{until: 200, scale: {beta: 0.5}}]}
  shots: {cost: 5000, actions: [{at: 0, move: {from: S, to: R, fraction: 0.25}}]}
";

#[test]
fn cape_verdes_sensitivity_and_thresholds_match_the_reference() {
    let lab = Lab::new();
    let expected = &reference("cape-verde-decisions")["sensitivity_of_r0"];

    let found = lab.json("sensitivity cape-verde --threshold mu_m");
    for (key, within) in [
        ("elasticity", 1e-4),
        ("prcc", 0.02),
        ("sobol_first", 0.02),
        ("sobol_total", 0.02),
    ] {
        assert_matches(
            &found[key],
            &expected[key],
            Tolerance::absolute(within),
            key,
        );
    }
    assert_near(&found["threshold"], 0.233244, 1e-6);

    let bites = lab.json("sensitivity cape-verde --samples 0 --threshold B");
    assert_near(&bites["threshold"], 0.325683, 1e-6);
    assert_contains(text(&bites["thresholds"][0]["text"]), "must fall by 59%");

    let people = lab.json("sensitivity cape-verde --samples 0 --threshold N_h");
    assert_eq!(people["threshold"], Value::Null);
}

#[test]
fn cape_verdes_control_matches_the_reference() {
    let found = Lab::new().json("control cape-verde");
    let expected = &reference("cape-verde-decisions")["control"];
    assert_eq!(found["converged"], true);

    for key in ["objective", "objective_without_control"] {
        assert_matches(&found[key], &expected[key], Tolerance::relative(1e-3), key);
    }

    for row in list(&expected["path"]) {
        let day = number(&row["t"]) as usize;
        assert_matches(&found["path"][day], row, Tolerance::absolute(0.005), "path");
    }
}

#[test]
fn a_regulator_has_the_cost_and_the_conditions_of_the_textbook() {
    const REGULATOR: &str = "
model: {equations: {X: -rate}}
time: {unit: day, end: 1}
parameters: {u: 0, rate: u}
initial: {X: 1}
control: {vary: {u: [0, 2]}, minimise: X^2 + u^2}";

    let lab = Lab::new();
    lab.write("a.yaml", REGULATOR);
    let found = lab.json("control a.yaml");

    // With X' = -u from X = 1, the least integral of X² + u² up to T is tanh T.
    assert_near(&found["objective"], 1.0_f64.tanh(), 1e-4);

    let conditions = &found["conditions"];
    assert_eq!(conditions["adjoints"]["lambda_X"], "-2 * X");
    assert_eq!(conditions["optimality"]["u"], "2 * u - lambda_X");
}

/// The cases in `SIRD`: the z that solves `z = S (1 - exp(-R0 (z + 1) / 10000))`.
fn final_size(susceptible: f64) -> f64 {
    let mut size = susceptible;
    for _ in 0..200 {
        size = susceptible * (1.0 - (-2.0 * (size + 1.0) / 1e4).exp());
    }
    size
}

#[test]
fn a_comparison_counts_cases_deaths_and_costs_and_sees_through_postponement() {
    let lab = Lab::new();
    lab.write("a.yaml", SIRD);
    let found = lab.json("compare a.yaml");
    let pause = &found["strategies"][0];
    let shots = &found["strategies"][1];

    let cases = final_size(0.75 * 9999.0);
    let averted = final_size(9999.0) - cases;
    let expected = json!({
        "name": "shots",
        "cases": cases,
        "averted": averted,
        "deaths": (cases + 1.0) / 10.0,
        "cost_per_case_averted": 5000.0 / averted,
        "only_postpones": false,
    });
    assert_matches(shots, &expected, Tolerance::relative(2e-3), "shots");
    assert_eq!(pause["only_postpones"], true);

    // On shared draws the difference is far surer than either side of it.
    let width = |key: &str| {
        let ends = &shots["intervals"][key];
        number(&ends[1]) - number(&ends[0])
    };
    assert!(width("averted") < width("cases") / 3.0);
}

#[test]
fn a_sweep_gives_the_closed_forms_and_keeps_going_past_a_bad_run() {
    let lab = Lab::new();
    lab.write("a.yaml", SIRD);

    let output = lab.run("sweep a.yaml --vary beta=-0.4:0.8:4 --json");
    let found: Value = serde_json::from_str(&output.out).unwrap();
    assert_contains(&output.err, "beta=-0.4");
    assert!(found["runs"][0]["cases"].is_null());

    // An SIR epidemic peaks at N - (N / R0) (1 + ln(S R0 / N)).
    let peak = 1e4 - 2500.0 * (1.0 + (9999.0_f64 / 2500.0).ln());
    let expected = json!({"beta": 0.8, "r0": 4, "peak": peak});
    assert_matches(
        &found["runs"][3],
        &expected,
        Tolerance::relative(1e-4),
        "run",
    );
}

#[test]
fn draws_are_the_same_on_any_threads_and_cover_the_range() {
    let lab = Lab::new();
    lab.write("a.yaml", SIRD);

    let on_one = lab.ok("sweep a.yaml --draws 99 --threads 1");
    let on_three = lab.ok("sweep a.yaml --draws 99 --threads 3");
    assert_eq!(on_one, on_three);

    // R0 is uniform from 1.9 to 2.1.
    let found = &lab.json("analyze a.yaml")["r0_interval"];
    assert_matches(
        found,
        &json!([1.905, 2.095]),
        Tolerance::relative(1e-3),
        "interval",
    );
}

/// The parameter's value at the one bifurcation of this type.
#[track_caller]
fn only_point<'a>(diagram: &'a Value, kind: &str) -> &'a Value {
    let points: Vec<&Value> = list(&diagram["points"])
        .iter()
        .filter(|point| point["type"] == kind)
        .collect();

    assert_eq!(points.len(), 1, "{kind} in {}", diagram["points"]);
    &points[0]["value"]
}

#[test]
fn a_fold_and_a_threshold_are_where_algebra_puts_them() {
    let lab = Lab::new();
    let backward = check("backward-bifurcation");

    // On the endemic branch, beta is this function of I; the fold is its minimum.
    let beta = |infected: f64| 0.1 / (100.0 / (0.2 + 1.0 / (1.0 + 0.1 * infected)) - infected);
    let fold = (1..30_000)
        .map(|step| beta(f64::from(step) / 100.0))
        .fold(1.0, f64::min);

    let diagram = lab.json(&format!("bifurcation {backward} --vary beta"));
    for (kind, value) in [("fold", fold), ("transcritical", 0.0012)] {
        assert_near(only_point(&diagram, kind), value, 1e-5 * value);
    }

    let found = lab.json(&format!("sensitivity {backward} --threshold beta"));
    assert_eq!(found["thresholds"][0]["ends_transmission"], false);
}

#[test]
fn a_hopf_point_is_where_algebra_puts_it() {
    // Rosenzweig and MacArthur's model has S = 1 at rest, and begins to cycle at K = 3.
    const PREDATORS: &str = "
model:
  compartments: [S, I]
  infected: [I]
  flows:
    - {to: S, rate: S}
    - {from: S, rate: S^2 / K}
    - {from: S, to: I, rate: 2 * S * I / (1 + S)}
    - {from: I, rate: I}
time: {unit: day, end: 9}
parameters: {K: 2}
initial: {S: 2, I: 1}";

    let lab = Lab::new();
    lab.write("a.yaml", PREDATORS);

    let found = &lab.json("bifurcation a.yaml --vary K=0.45:5")["points"];
    let expected = json!([{"type": "transcritical", "value": 1}, {"type": "hopf", "value": 3}]);
    assert_matches(found, &expected, Tolerance::absolute(5e-6), "points");
}

#[test]
fn cape_verdes_page_one_ranks_the_strategies_and_names_the_threshold() {
    const RANKING: [&str; 5] = [
        "Vaccination",
        "Protection from bites",
        "Larvicide",
        "Fogging",
        "No action",
    ];

    let page = Lab::new().report_input("cape-verde")["summary"].to_string();
    let advice = page.split_once("What to do").unwrap().1;
    let places = RANKING.map(|name| advice.find(name).unwrap());

    assert!(places.is_sorted(), "{page}");
    assert_contains(&page, "must fall by 59%");
}
