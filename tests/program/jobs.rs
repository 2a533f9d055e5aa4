//! Work divided into parts: on this machine, and with scripts that stand in for Slurm.

use std::{fs, process::Stdio};

use serde_json::{Value, json};

use crate::support::{
    Lab, Output, Tolerance, assert_contains, assert_matches, quoted, text, until,
};

const TOWN: &str = "
model: own.yaml
time: {unit: day, end: 60}
parameters: {beta: {value: 0.5, range: [0.3, 0.7]}}
initial: {S: 290, I: 10}
";

const MODEL: &str = "
compartments: [S, I]
infected: [I]
flows: [{from: S, to: I, rate: beta * S * I / 300}, {from: I, rate: I / 4}]
";

/// A lab with the scenario `town`, whose model is in a second file.
pub fn town() -> Lab {
    let lab = Lab::new();
    lab.write("town.yaml", TOWN);
    lab.write("own.yaml", MODEL);
    lab
}

/// Slurm's commands as scripts that note what they are given and start nothing.
fn add_idle_slurm(lab: &Lab) {
    lab.script(
        "sbatch",
        r#"echo "$@" "leak=$SLURM_MEM_PER_NODE" > sbatch.log; echo '41;north'"#,
    );
    lab.script("squeue", "if [ -f queue ]; then /bin/cat queue; fi");
    lab.script("scancel", r#"echo "$@" > scancel.log"#);
}

/// The status of the lab's only job.
fn status(lab: &Lab) -> Value {
    lab.json("jobs")["jobs"][0].clone()
}

#[test]
fn the_result_is_the_local_one_whatever_the_number_of_tasks() {
    let lab = town();
    let commands = [
        "sweep town --draws 50",
        "sweep town --vary beta=-1:1:9 --json",
        "simulate town --runs 90",
    ];

    for (index, command) in commands.into_iter().enumerate() {
        let local = lab.run(command);

        for tasks in [1, 7, 200] {
            let job = format!("job-{index}-{tasks}");
            let divided = lab.ok(&format!("{command} --job {job} --tasks {tasks}"));
            assert_eq!(divided, local.out);

            let collected = lab.run(&format!("jobs collect {job}"));
            assert_eq!(collected.out, local.out);
            assert_eq!(collected.err, local.err);
        }
    }
}

#[test]
fn inputs_are_frozen_and_only_what_is_missing_is_sent_again() {
    let lab = town();
    add_idle_slurm(&lab);
    let local = lab.ok("sweep town --draws 40");

    // Slurm gets the flags, and nothing of the allocation that the user may be sitting in.
    let resources = "--partition long --time=9 --account 'a b'";
    let mut submit = lab.command(&format!(
        "sweep town --draws=40 --slurm --tasks=5 {resources} -o x.csv"
    ));
    Output::of(submit.env("SLURM_MEM_PER_NODE", "1")).ok();
    let log = lab.read("sbatch.log");
    assert_contains(&log, "--array=0-4 ");
    assert_contains(&log, "--partition=long --time=9 --account=a b");
    assert!(log.ends_with("leak=\n"), "{log}");

    // One task runs after the inputs were spoilt, and one is running. Job 77 is another's.
    lab.write("own.yaml", "broken");
    lab.write("town.yaml", "broken");
    let folder = quoted(text(&status(&lab)["folder"]));
    lab.ok(&format!("jobs task {folder} 2"));
    lab.write("queue", "41 3 RUNNING\n77 4 RUNNING\n");
    let expected = json!({"state": "running", "done": 1, "running": 1});
    assert_matches(&status(&lab), &expected, Tolerance::EXACT, "status");

    assert_eq!(lab.run("jobs collect").code, Some(1));
    assert!(!lab.path("x.csv").exists());

    lab.ok("jobs resume --time 20");
    let log = lab.read("sbatch.log");
    assert_contains(&log, "--array=0-1,4 ");
    assert_contains(&log, "--partition=long --time=20");

    lab.ok("jobs cancel");
    let log = lab.read("scancel.log");
    assert!(log.starts_with("--clusters=north"), "{log}");
    assert!(log.ends_with(" 41\n"), "{log}");

    lab.ok("jobs resume --local");
    assert_eq!(lab.read("x.csv"), local);
}

#[test]
fn a_damaged_or_foreign_part_is_never_merged() {
    let lab = town();
    let sweep = "sweep town --draws 12 --tasks 3";
    let local = lab.ok(&format!("{sweep} --job a --seed 1"));
    lab.ok(&format!("{sweep} --job b --seed 2"));

    let own = lab.read("a/parts/00001.part");
    let of_another_job = lab.read("b/parts/00001.part");
    let of_another_task = lab.read("a/parts/00000.part");
    let cut_short = own[..own.len() - 9].to_owned();
    let altered = own.replace("0.", "1.");
    let of_another_version = own.replace(env!("CARGO_PKG_VERSION"), "0.0.0");

    for wrong in [
        of_another_job,
        of_another_task,
        cut_short,
        altered,
        of_another_version,
    ] {
        lab.write("a/parts/00001.part", wrong);

        let refused = lab.run("jobs collect a");
        assert_eq!(refused.code, Some(1));
        assert_eq!(refused.out, "");
        assert_contains(&refused.err, "1 of 3 parts");

        assert_eq!(lab.ok("jobs resume a"), local);
    }

    // Nor does a folder serve another command, or inputs that have changed.
    assert_contains(
        &lab.run(&format!("{sweep} --job a --seed 2")).err,
        "other inputs",
    );

    let mut inputs = fs::read_dir(lab.path("a/inputs")).unwrap().flatten();
    fs::write(inputs.next().unwrap().path(), TOWN.replace("60", "61")).unwrap();
    assert_contains(&lab.refused("jobs collect a"), "changed or damaged");
}

#[test]
fn a_long_sweep_that_is_killed_leaves_no_half_file_and_resumes() {
    let lab = town();
    let sweep = "sweep town --draws 100000 --set time.end=1";

    // Nobody reads the pipe, so the sweep stands still after its first part.
    let mut command = lab.command(sweep);
    command.stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    until(|| status(&lab)["done"] == 1);
    assert_eq!(status(&lab)["state"], "running");

    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(status(&lab)["state"], "incomplete");

    let resumed = lab.ok("jobs resume");
    assert_eq!(resumed.lines().count(), 100_001);
    assert!(resumed == lab.ok(sweep));
    assert!(!lab.path("output").exists());
}

#[test]
fn job_flags_that_would_do_nothing_are_refused() {
    let lab = town();
    assert_contains(&lab.refused("simulate town --slurm"), "--slurm");
    assert_contains(&lab.refused("sweep town --partition long"), "--partition");

    let without_slurm = lab.run("sweep town --slurm");
    assert_eq!(without_slurm.code, Some(1));
    assert_contains(&without_slurm.err, "sbatch");
}

#[cfg(feature = "bundled-typst")]
#[test]
fn a_job_of_reports_keeps_its_files_settings_and_date() {
    const SETTINGS: [(&str, &str); 3] = [
        ("DENGUELAB_AUTHOR", "Dinkes"),
        ("DENGUELAB_LANG", "id"),
        ("SOURCE_DATE_EPOCH", "1700000000"),
    ];

    let lab = town();
    add_idle_slurm(&lab);
    lab.write("in/a.yaml", TOWN.replace("own.yaml", "../own.yaml"));
    lab.write("in/bad.yaml", "model: nothing");
    lab.write("in/c.csv", "month,cases\n2024-01,3\n2024-02,25\n");

    let take_pdfs = || {
        ["output/a-id.pdf", "output/c-id.pdf"].map(|name| {
            let pdf = fs::read(lab.path(name)).unwrap();
            fs::remove_file(lab.path(name)).unwrap();
            pdf
        })
    };

    let local = Output::of(lab.command("report in --brief").envs(SETTINGS));
    let expected = take_pdfs();

    // The job is resumed without the files and without the variables.
    Output::of(lab.command("report in --brief --slurm").envs(SETTINGS)).ok();
    fs::remove_dir_all(lab.path("in")).unwrap();
    let resumed = lab.run("jobs resume --local");

    assert_eq!(resumed.code, Some(2), "{}", resumed.err);
    assert_eq!(resumed.out, local.out);
    assert!(take_pdfs() == expected);
}
