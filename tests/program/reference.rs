//! Agreement with values computed by SciPy and SymPy, which tests/reference holds.

use super::*;

const BUNDLED: [&str; 7] = [
    "bima",
    "cape-verde",
    "dhf-disease-free",
    "dhf-endemic",
    "jember",
    "jember-chain",
    "nepal-seird",
];
const CHECKS: [&str; 5] = [
    "backward-bifurcation",
    "closed-sir",
    "equations-form",
    "seasonal-arrivals",
    "village",
];

fn cases() -> impl Iterator<Item = (String, Value)> {
    let scenarios = BUNDLED
        .map(str::to_owned)
        .into_iter()
        .chain(CHECKS.map(|name| fixture(&format!("checks/{name}.yaml"))));
    scenarios.zip(
        BUNDLED
            .into_iter()
            .chain(CHECKS)
            .map(|name| read_json(fixture(&format!("reference/{name}.json")))),
    )
}

fn assert_trajectory(arguments: &[&str], expected: &Value) {
    let found = Lab::new().json(arguments);
    for row in expected.as_array().unwrap() {
        let own = found["trajectory"]
            .as_array()
            .unwrap()
            .iter()
            .find(|own| own["t"].as_f64() == row["t"].as_f64())
            .unwrap();
        assert_matches(
            own,
            row,
            1e-3,
            1e-10,
            &format!("{arguments:?} at {}", row["t"]),
        );
    }
}

#[test]
fn r0_equilibria_and_verdicts() {
    for (scenario, expected) in cases() {
        let found = Lab::new().json(&["analyze", &scenario]);
        assert_matches(&found["r0"], &expected["r0"], 1e-6, 0.0, &scenario);
        assert_matches(
            &found["equilibria"],
            expected
                .get("equilibria")
                .unwrap_or(&Value::Array(Vec::new())),
            1e-5,
            0.0,
            &scenario,
        );
        assert_eq!(
            found["r0_formula"].is_string(),
            found["r0"].is_number(),
            "{scenario} has no closed form"
        );
    }
}

#[test]
fn trajectories() {
    cases().for_each(|(scenario, expected)| {
        assert_trajectory(&["simulate", &scenario], &expected["trajectory"])
    });
}

#[test]
fn rk4_with_a_small_step() {
    assert_trajectory(
        &["simulate", "jember", "--method", "rk4", "--dt", "0.004"],
        &read_json(fixture("reference/jember.json"))["trajectory"],
    );
}

#[test]
fn strategies() {
    for (name, expected) in read_json(fixture("reference/cape-verde.json"))["strategies"]
        .as_object()
        .unwrap()
    {
        assert_trajectory(&["simulate", "cape-verde", "--strategy", name], expected);
    }
}
