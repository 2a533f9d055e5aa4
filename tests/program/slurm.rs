//! Jobs on a real Slurm, which `.ci/with-slurm` starts on this machine.

use std::{env, fs};

use serde_json::Value;

use crate::{
    jobs::town,
    support::{BINARY, Lab, Output, TYPST_VERSION, quoted, until},
};

/// Runs a command where it can find Slurm.
#[track_caller]
fn run(lab: &Lab, line: &str) -> String {
    let slurm = env::vars().filter(|(name, _)| name == "PATH" || name == "SLURM_CONF");
    Output::of(lab.command(line).envs(slurm)).ok()
}

#[track_caller]
fn json(lab: &Lab, line: &str) -> Value {
    serde_json::from_str(&run(lab, &format!("{line} --json"))).unwrap()
}

/// One test, since the node has too few cores for two at a time.
#[test]
#[ignore = "needs Slurm: .ci/run starts one"]
fn real_slurm_gives_the_local_results() {
    let lab = town();

    let ensemble = "simulate town --runs 200 --method exact";
    let sent = format!("{ensemble} --slurm --wait --tasks 3 --partition main --time 5");
    assert_eq!(run(&lab, &sent), run(&lab, ensemble));

    resume_a_task_that_was_cancelled_midway(&lab);

    let sweep = "sweep cape-verde --draws 3000";
    let sent = format!("{sweep} --slurm --wait --tasks 4");
    assert_eq!(run(&lab, &sent), run(&lab, sweep));
}

fn resume_a_task_that_was_cancelled_midway(lab: &Lab) {
    const JOB: &str = "'a 100% job'";

    // Each task runs Typst through this script. Once there is a gate, it holds the first to come.
    let gate = lab.path("gate");
    let held = lab.path("held");
    let body = format!(
        "{TYPST_VERSION}
        if rm {gate:?}; then touch {held:?}; sleep 600; fi
        exec {BINARY:?} typeset 2026-01-01"
    );
    let typst = quoted(lab.script("slow-typst", &body));

    let flags = format!("--brief --report-date=2026-01-01 --typst {typst} -o pdf/");
    let report = format!("report sir town seir-sei {flags}");
    let pdfs = || {
        ["sir", "town", "seir-sei"]
            .map(|name| fs::read(lab.path(&format!("pdf/{name}-en.pdf"))).unwrap())
    };
    let printed = run(lab, &report);
    let local = pdfs();
    fs::remove_dir_all(lab.path("pdf")).unwrap();

    // Two tasks finish, and one is held.
    lab.write("gate", "");
    run(lab, &format!("{report} --slurm --job {JOB}"));
    lab.write("own.yaml", "changed after submission");
    let status = || json(lab, &format!("jobs status {JOB}"))["jobs"][0].take();
    until(|| held.exists() && status()["done"] == 2 && status()["running"] == 1);

    assert_eq!(json(lab, &format!("jobs cancel {JOB}"))["cancelled"], 1);
    until(|| status()["state"] == "incomplete");
    assert_eq!(lab.run(&format!("jobs collect {JOB}")).code, Some(1));

    assert_eq!(json(lab, &format!("jobs resume {JOB}"))["submitted"], 1);
    assert_eq!(run(lab, &format!("jobs resume {JOB} --wait")), printed);
    assert!(pdfs() == local);
}
