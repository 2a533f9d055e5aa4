//! The plain commands on scenarios, and how the program ends when its output fails.

use std::{fs::File, io::Read, process::Stdio};

use serde_json::json;

use crate::support::{
    Lab, Output, Tolerance, assert_contains, assert_matches, assert_near, list, text,
};

#[test]
fn without_a_terminal_the_bundled_scenarios_are_listed_and_all_pass_check() {
    let lab = Lab::new();

    let table = lab.ok("");
    let jember = table.lines().find(|line| line.starts_with("jember "));
    assert_contains(jember.unwrap(), "outbreak first");
    assert!(jember.unwrap().ends_with("0.137"));

    let listed = lab.json("list");
    let names: Vec<&str> = list(&listed["scenarios"])
        .iter()
        .map(|entry| text(&entry["name"]))
        .collect();
    let checked = lab.ok(&format!("check {}", names.join(" ")));
    assert_eq!(checked.lines().count(), names.len());
}

#[test]
fn new_never_writes_over_a_file_unasked() {
    let lab = Lab::new();
    lab.ok("new town.yaml --from sir --set beta=1 --set gamma=0,25");

    assert_contains(&lab.refused("new town.yaml --from bima"), "--force");

    assert_near(&lab.json("analyze town")["r0"], 4.0, 1e-12);
    assert_contains(
        &lab.ok("analyze town"),
        "No source is given for: beta, gamma",
    );
}

#[test]
fn csv_has_a_row_for_each_step_and_one_for_the_end() {
    let csv = Lab::new().ok("simulate sir --set time.end=0.35 --set time.step=0.1");
    assert!(
        csv.starts_with("t,S,I,R,cumulative_cases\n0,99990,10,0,0\n"),
        "{csv}"
    );

    let times: Vec<&str> = csv
        .lines()
        .map(|line| line.split(',').next().unwrap())
        .collect();
    assert_eq!(times, ["t", "0", "0.1", "0.2", "0.3", "0.35"]);
}

#[test]
fn published_values_stand_beside_computed_ones() {
    let found = Lab::new().json("analyze jember");
    let expected = json!([
        {"value": 2.54, "computed": 0.137, "formula_value": 2.54, "agrees": false},
        {"computed": null},
    ]);

    assert_matches(
        &found["published"],
        &expected,
        Tolerance::relative(2e-3),
        "jember",
    );
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let lab = Lab::new();
    let mut command = lab.command("simulate sir --set time.step=0.0001");
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();

    let mut pipe = child.stdout.take().unwrap();
    pipe.read_exact(&mut [0; 10]).unwrap();
    drop(pipe);

    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert!(output.stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_the_machines_fault() {
    let lab = Lab::new();
    let full = File::options().write(true).open("/dev/full").unwrap();

    let output = Output::of(lab.command("analyze sir").stdout(full));
    assert_eq!(output.code, Some(1));
    assert_contains(&output.err, "cannot write");
}
