//! Agreement with values computed by SciPy and SymPy, which tests/reference holds.

use serde_json::{Value, json};

use crate::support::{Lab, Tolerance, assert_matches, check, list, number, reference};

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

/// The absolute part is for compartments that have emptied.
const ALONG_A_RUN: Tolerance = Tolerance {
    relative: 1e-3,
    absolute: 1e-10,
};

/// A scenario that has reference values.
struct Case {
    /// As one word of a command.
    scenario: String,
    expected: Value,
}

fn cases() -> Vec<Case> {
    let bundled = BUNDLED.map(|name| Case {
        scenario: name.to_owned(),
        expected: reference(name),
    });
    let checks = CHECKS.map(|name| Case {
        scenario: check(name),
        expected: reference(name),
    });
    bundled.into_iter().chain(checks).collect()
}

/// The command's run has each of the expected rows.
fn assert_trajectory(command: &str, expected: &Value) {
    let found = Lab::new().json(command);
    let rows = list(&found["trajectory"]);

    for row in list(expected) {
        let time = number(&row["t"]);
        let own = rows.iter().find(|own| number(&own["t"]) == time).unwrap();
        assert_matches(own, row, ALONG_A_RUN, &format!("{command} at {time}"));
    }
}

#[test]
fn r0_equilibria_and_verdicts() {
    for Case { scenario, expected } in cases() {
        let found = Lab::new().json(&format!("analyze {scenario}"));

        assert_matches(
            &found["r0"],
            &expected["r0"],
            Tolerance::relative(1e-6),
            &scenario,
        );
        assert_eq!(
            found["r0_formula"].is_string(),
            found["r0"].is_number(),
            "{scenario} has no closed form"
        );

        let equilibria = expected.get("equilibria").cloned().unwrap_or(json!([]));
        assert_matches(
            &found["equilibria"],
            &equilibria,
            Tolerance::relative(1e-5),
            &scenario,
        );
    }
}

#[test]
fn trajectories() {
    for Case { scenario, expected } in cases() {
        assert_trajectory(&format!("simulate {scenario}"), &expected["trajectory"]);
    }
}

#[test]
fn rk4_with_a_small_step() {
    let expected = &reference("jember")["trajectory"];
    assert_trajectory("simulate jember --method rk4 --dt 0.004", expected);
}

#[test]
fn strategies() {
    let reference = reference("cape-verde");
    for (name, expected) in reference["strategies"].as_object().unwrap() {
        assert_trajectory(&format!("simulate cape-verde --strategy {name}"), expected);
    }
}
