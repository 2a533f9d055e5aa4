use std::{io::Read, process::Stdio};

use super::*;

#[test]
fn without_a_terminal_the_bundled_scenarios_are_listed_and_all_pass_check() {
    let lab = Lab::new();
    assert!(lab.ok(&[]).lines().any(|line| line.starts_with("jember ")
        && line.contains("outbreak first")
        && line.ends_with("0.137")));
    let listed = lab.json(&["list"]);
    let names: Vec<&str> = listed["scenarios"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| entry["name"].as_str().unwrap())
        .collect();
    assert_eq!(
        lab.ok(&[&["check"], names.as_slice()].concat())
            .lines()
            .count(),
        names.len()
    );
}

#[test]
fn new_never_writes_over_a_file_unasked() {
    let lab = Lab::new();
    lab.ok(&[
        "new",
        "town.yaml",
        "--from",
        "sir",
        "--set",
        "beta=1",
        "--set",
        "gamma=0,25",
    ]);
    assert!(
        lab.refused(&["new", "town.yaml", "--from", "bima"])
            .contains("--force")
    );
    assert_near(&lab.json(&["analyze", "town"])["r0"], 4.0, 1e-12);
    assert!(
        lab.ok(&["analyze", "town"])
            .contains("No source is given for: beta, gamma")
    );
}

#[test]
fn csv_has_a_row_for_each_step_and_one_for_the_end() {
    let csv = Lab::new().ok(&[
        "simulate",
        "sir",
        "--set",
        "time.end=0.35",
        "--set",
        "time.step=0.1",
    ]);
    assert!(
        csv.starts_with("t,S,I,R,cumulative_cases\n0,99990,10,0,0\n"),
        "{csv}"
    );
    assert_eq!(
        csv.lines()
            .map(|line| line.split(',').next().unwrap())
            .collect::<Vec<_>>(),
        ["t", "0", "0.1", "0.2", "0.3", "0.35"]
    );
}

#[test]
fn published_values_stand_beside_computed_ones() {
    let published = &Lab::new().json(&["analyze", "jember"])["published"];
    assert_matches(
        published,
        &serde_json::json!([{"value": 2.54, "computed": 0.137, "formula_value": 2.54, "agrees": false}, {"computed": null}]),
        2e-3,
        0.0,
        "jember",
    );
}

#[test]
fn a_closed_pipe_and_a_full_disk_end_cleanly() {
    let lab = Lab::new();
    let mut child = lab
        .command(&["simulate", "sir", "--set", "time.step=0.0001"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    if let Ok(full) = fs::File::options().write(true).open("/dev/full") {
        let output = lab
            .command(&["analyze", "sir"])
            .stdout(full)
            .output()
            .unwrap();
        assert!(
            output.status.code() == Some(1)
                && String::from_utf8_lossy(&output.stderr).contains("cannot write")
        );
    }
}
