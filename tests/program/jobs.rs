use super::*;

const TOWN: &str = "model: own.yaml\ntime: {unit: day, end: 60}\nparameters: {beta: {value: 0.5, range: [0.3, 0.7]}}\ninitial: {S: 290, I: 10}\n";
const MODEL: &str = "compartments: [S, I]\ninfected: [I]\nflows: [{from: S, to: I, rate: beta * S * I / 300}, {from: I, rate: I / 4}]\n";

fn town() -> Lab {
    let lab = Lab::new();
    lab.write("town.yaml", TOWN).write("own.yaml", MODEL);
    lab
}

/// Slurm's commands as scripts that note what they are given and start nothing.
fn idle_slurm(lab: &Lab) {
    lab.script(
        "sbatch",
        "echo \"$@\" \"leak=$SLURM_MEM_PER_NODE\" > sbatch.log; echo '41;north'",
    );
    lab.script("squeue", "if [ -f queue ]; then /bin/cat queue; fi");
    lab.script("scancel", "echo \"$@\" > scancel.log");
}

fn text(lab: &Lab, name: &str) -> String {
    fs::read_to_string(lab.path(name)).unwrap()
}

#[test]
fn the_result_is_the_local_one_whatever_the_number_of_tasks() {
    let lab = town();
    let commands = [
        &["sweep", "town", "--draws", "50"][..],
        &["sweep", "town", "--vary", "beta=-1:1:9", "--json"],
        &["simulate", "town", "--runs", "90"],
    ];
    for (index, command) in commands.into_iter().enumerate() {
        let local = lab.run(command);
        for tasks in ["1", "7", "200"] {
            let job = format!("job-{index}-{tasks}");
            assert_eq!(
                lab.ok(&[command, &["--job", &job, "--tasks", tasks]].concat()),
                local.out
            );
            let collected = lab.run(&["jobs", "collect", &job]);
            assert_eq!((&collected.out, &collected.err), (&local.out, &local.err));
        }
    }
}

#[test]
fn inputs_are_frozen_and_only_what_is_missing_is_sent_again() {
    let lab = town();
    idle_slurm(&lab);
    let local = lab.ok(&["sweep", "town", "--draws", "40"]);
    let mut submit = lab.command(&[
        "sweep",
        "town",
        "--draws=40",
        "--slurm",
        "--tasks=5",
        "--partition",
        "long",
        "--time=9",
        "--account",
        "a b",
        "-o",
        "x.csv",
    ]);
    assert!(
        submit
            .env("SLURM_MEM_PER_NODE", "1")
            .output()
            .unwrap()
            .status
            .success()
    );
    let log = text(&lab, "sbatch.log");
    assert!(
        log.contains("--array=0-4 ")
            && log.contains("--partition=long --time=9 --account=a b")
            && log.ends_with("leak=\n"),
        "{log}"
    );

    lab.write("own.yaml", "broken").write("town.yaml", "broken");
    let folder = lab.json(&["jobs"])["jobs"][0]["folder"]
        .as_str()
        .unwrap()
        .to_owned();
    lab.ok(&["jobs", "task", &folder, "2"]);
    let status = lab
        .write("queue", "41 3 RUNNING\n77 4 RUNNING\n")
        .json(&["jobs"]);
    assert_matches(
        &status["jobs"][0],
        &serde_json::json!({"state": "running", "done": 1, "running": 1}),
        0.0,
        0.0,
        "status",
    );
    assert!(lab.run(&["jobs", "collect"]).code == Some(1) && !lab.path("x.csv").exists());
    lab.ok(&["jobs", "resume", "--time", "20"]);
    assert!(
        text(&lab, "sbatch.log").contains("--array=0-1,4 ")
            && text(&lab, "sbatch.log").contains("--partition=long --time=20")
    );
    lab.ok(&["jobs", "cancel"]);
    assert!(
        text(&lab, "scancel.log").starts_with("--clusters=north")
            && text(&lab, "scancel.log").ends_with(" 41\n")
    );
    lab.ok(&["jobs", "resume", "--local"]);
    assert_eq!(text(&lab, "x.csv"), local);
}

#[test]
fn a_damaged_or_foreign_part_is_never_merged() {
    let lab = town();
    let sweep = |job: &str, seed: &str| {
        lab.run(&[
            "sweep", "town", "--draws", "12", "--tasks", "3", "--job", job, "--seed", seed,
        ])
    };
    let (local, _) = (sweep("a", "1").out, sweep("b", "2"));
    let own = text(&lab, "a/parts/00001.part");
    let others = [
        text(&lab, "b/parts/00001.part"),
        text(&lab, "a/parts/00000.part"),
        own[..own.len() - 9].to_owned(),
        own.replace("0.", "1."),
    ];
    for wrong in others
        .into_iter()
        .chain([own.replace(env!("CARGO_PKG_VERSION"), "0.0.0")])
    {
        let refused = lab
            .write("a/parts/00001.part", wrong)
            .run(&["jobs", "collect", "a"]);
        assert!(
            refused.code == Some(1)
                && refused.out.is_empty()
                && refused.err.contains("1 of 3 parts"),
            "{}",
            refused.err
        );
        assert_eq!(lab.ok(&["jobs", "resume", "a"]), local);
    }
    assert!(sweep("a", "2").err.contains("other inputs"));
    let input = fs::read_dir(lab.path("a/inputs"))
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path();
    fs::write(input, TOWN.replace("60", "61")).unwrap();
    assert!(
        lab.refused(&["jobs", "collect", "a"])
            .contains("changed or damaged")
    );
}

#[test]
fn a_long_sweep_that_is_killed_leaves_no_half_file_and_resumes() {
    let (lab, sweep) = (
        town(),
        ["sweep", "town", "--draws", "100000", "--set", "time.end=1"],
    );
    // Nobody reads the pipe, so the sweep stands still after its first part.
    let mut child = lab
        .command(&sweep)
        .stdout(std::process::Stdio::piped())
        .stderr(std::process::Stdio::null())
        .spawn()
        .unwrap();
    until(|| lab.json(&["jobs"])["jobs"][0]["done"] == 1);
    assert_eq!(lab.json(&["jobs"])["jobs"][0]["state"], "running");
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(lab.json(&["jobs"])["jobs"][0]["state"], "incomplete");
    let resumed = lab.ok(&["jobs", "resume"]);
    assert!(
        resumed.lines().count() == 100_001
            && resumed == lab.ok(&sweep)
            && !lab.path("output").exists()
    );
}

#[test]
fn job_flags_that_would_do_nothing_are_refused() {
    let lab = town();
    assert!(
        lab.refused(&["simulate", "town", "--slurm"])
            .contains("--slurm")
    );
    assert!(
        lab.refused(&["sweep", "town", "--partition", "long"])
            .contains("--partition")
    );
    let without_slurm = lab.run(&["sweep", "town", "--slurm"]);
    assert!(without_slurm.code == Some(1) && without_slurm.err.contains("sbatch"));
}

#[cfg(feature = "bundled-typst")]
#[test]
fn a_job_of_reports_keeps_its_files_settings_and_date() {
    let lab = Lab::new();
    idle_slurm(&lab);
    lab.write("in/a.yaml", TOWN.replace("own.yaml", "../own.yaml"))
        .write("own.yaml", MODEL)
        .write("in/bad.yaml", "model: nothing");
    lab.write("in/c.csv", "month,cases\n2024-01,3\n2024-02,25\n");
    let report = |flags: &[&str]| {
        let settings = [
            ("DENGUELAB_AUTHOR", "Dinkes"),
            ("DENGUELAB_LANG", "id"),
            ("SOURCE_DATE_EPOCH", "1700000000"),
        ];
        lab.command(&[&["report", "in", "--brief"], flags].concat())
            .envs(settings)
            .output()
            .unwrap()
    };
    let pdfs = || {
        ["output/a-id.pdf", "output/c-id.pdf"].map(|name| {
            fs::read(lab.path(name))
                .and_then(|pdf| fs::remove_file(lab.path(name)).map(|()| pdf))
                .unwrap()
        })
    };
    let (local, expected) = (report(&[]), pdfs());
    assert!(report(&["--slurm"]).status.success());
    fs::remove_dir_all(lab.path("in")).unwrap();
    let resumed = lab.run(&["jobs", "resume", "--local"]);
    assert!(
        resumed.code == Some(2) && resumed.out.as_bytes() == local.stdout && pdfs() == expected,
        "{}",
        resumed.err
    );
}

#[test]
#[ignore = "needs Slurm: .ci/run starts one"]
fn real_slurm_resumes_a_task_that_was_cancelled_midway() {
    let lab = town();
    let run = |arguments: &[&str]| {
        let slurm = std::env::vars().filter(|(name, _)| name == "PATH" || name == "SLURM_CONF");
        let output = lab.command(arguments).envs(slurm).output().unwrap();
        assert!(
            output.status.success(),
            "{arguments:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    };
    let json = |arguments: &[&str]| {
        serde_json::from_str::<Value>(&run(&[arguments, &["--json"]].concat())).unwrap()
    };
    let ensemble = ["simulate", "town", "--runs", "200", "--method", "exact"];
    assert_eq!(
        run(&[
            &ensemble[..],
            &[
                "--slurm",
                "--wait",
                "--tasks",
                "3",
                "--partition",
                "main",
                "--time",
                "5"
            ]
        ]
        .concat()),
        run(&ensemble)
    );

    // Each task runs Typst through this script, which holds the first task that reaches it.
    let (gate, held) = (lab.path("gate"), lab.path("held"));
    let typeset = format!(
        "[ \"$1\" = --version ] && echo typst 0.15.0 && exit\nif rm {gate:?}; then touch {held:?}; sleep 600; fi\nexec {BINARY:?} typeset 2026-01-01"
    );
    let typst = lab.script("slow-typst", &typeset);
    let report = [
        "report",
        "sir",
        "town",
        "seir-sei",
        "--brief",
        "--report-date=2026-01-01",
        "--typst",
        typst.to_str().unwrap(),
        "-o",
        "pdf/",
    ];
    let pdfs = || {
        ["sir", "town", "seir-sei"]
            .map(|name| fs::read(lab.path(&format!("pdf/{name}-en.pdf"))).unwrap())
    };
    let (printed, local) = (run(&report), pdfs());
    fs::remove_dir_all(lab.path("pdf")).unwrap();
    lab.write("gate", "");
    run(&[&report[..], &["--slurm", "--job", "a 100% job"]].concat());
    lab.write("own.yaml", "changed after submission");
    let status = || json(&["jobs", "status", "a 100% job"])["jobs"][0].take();
    until(|| held.exists() && status()["done"] == 2 && status()["running"] == 1);
    assert_eq!(json(&["jobs", "cancel", "a 100% job"])["cancelled"], 1);
    until(|| status()["state"] == "incomplete");
    assert_eq!(lab.run(&["jobs", "collect", "a 100% job"]).code, Some(1));
    assert_eq!(json(&["jobs", "resume", "a 100% job"])["submitted"], 1);
    assert!(run(&["jobs", "resume", "a 100% job", "--wait"]) == printed && pdfs() == local);

    let sweep = ["sweep", "cape-verde", "--draws", "3000"];
    assert_eq!(
        run(&[&sweep[..], &["--slurm", "--wait", "--tasks", "4"]].concat()),
        run(&sweep)
    );
}
