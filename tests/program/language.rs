//! Strata, series, conditions, delays, orders and repeated pulses, on the models in `tests/language`.

use std::fs;

use serde_json::Value;

use crate::support::{
    Lab, assert_contains, assert_holds, assert_near, list, number, project_path, project_text,
    rows_of, text,
};

/// A folder that holds those models and their tables.
fn lab() -> Lab {
    let lab = Lab::new();
    for entry in fs::read_dir(project_path("tests/language"))
        .unwrap()
        .flatten()
    {
        let name = entry.file_name().into_string().unwrap();
        lab.write(&name, fs::read(entry.path()).unwrap());
    }
    lab
}

#[test]
fn each_model_gives_its_known_answer() {
    let lab = lab();
    let cases: Value = serde_json::from_str(&project_text("tests/language/expected.json")).unwrap();

    for case in list(&cases) {
        let words = list(&case["run"]).iter().map(text);
        let command = shell_words::join(words.filter(|word| *word != "--json"));
        assert_holds(&lab, &command, case);
    }
}

#[test]
fn a_level_stays_text_in_csv_and_json() {
    let lab = Lab::new();
    lab.write(
        "s.yaml",
        r#"
        strata: {place: {levels: ['say "hi"', 'back\slash'], indices: [i]}}
        model: {equations: {"X[i]": 1}}
        time: {unit: day, end: 2, step: 1}"#,
    );

    let from_csv = rows_of(&lab.ok("simulate s.yaml"));
    let from_json = lab.json("simulate s.yaml");
    for name in [r#"X[say "hi"]"#, r"X[back\slash]"] {
        assert_near(&from_csv[2][name], 2.0, 1e-9);
        assert_near(&from_json["trajectory"][2][name], 2.0, 1e-9);
    }
}

#[test]
fn one_entry_of_a_matrix_can_be_swept() {
    let lab = lab();
    let rows = rows_of(&lab.ok("sweep ages.yaml --vary 'C[child, adult]=1:3:3'"));
    let as_written = lab.json("analyze ages.yaml");

    assert_eq!(rows[2]["C[child,adult]"], 3.0);
    assert_near(&rows[2]["r0"], number(&as_written["r0"]), 1e-9);
}

#[test]
fn random_runs_keep_to_switches_and_arrivals() {
    // Arrivals are Poisson: 20 in one short window, 2 on five days in seven, and 4 releases of 2.5.
    let lab = Lab::new();
    lab.write(
        "s.yaml",
        r#"
        model:
          compartments: [X]
          flows:
          - {to: X, rate: "if(t >= 30 and t < 30.001, 20000, 0) + if(mod(t, 7) < 5, 2, 0)"}
        time: {unit: day, end: 70, step: 70}
        initial: {X: 100}
        strategies: {s: {actions: [{from: 1, until: 29, every: 7, add: {to: X, amount: 2.5}}]}}"#,
    );

    for method in ["exact", "leap"] {
        let command =
            format!("simulate s.yaml --strategy s --method {method} --runs 2000 --seed 1");
        let rows = rows_of(&lab.ok(&command));
        assert_near(&rows[1]["X_mean"], 230.0, 1.0);
    }
}

#[test]
fn a_model_with_a_past_has_no_random_runs() {
    let lab = lab();
    for name in ["incubation", "caputo-vector"] {
        let error = lab.refused(&format!("simulate {name}.yaml --method exact"));
        assert_contains(&error, "no stochastic form");
    }
}

#[test]
fn limits_are_named_before_anything_is_expanded() {
    let lab = Lab::new();
    for (compartment, rate, limit) in [
        ("X[i, j, k]", "1", "10,000"),
        ("X[i]", "sum(j, sum(k, X[j] * X[k]))", "10,000,000"),
    ] {
        lab.write(
            "s.yaml",
            format!(
                r#"
                strata: {{place: {{levels: 5000, indices: [i, j, k]}}}}
                model: {{equations: {{"{compartment}": "{rate}"}}}}
                time: {{unit: day, end: 1}}"#
            ),
        );
        assert_contains(&lab.refused("check s.yaml"), limit);
    }
}
