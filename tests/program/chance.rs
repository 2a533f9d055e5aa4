use super::*;

#[test]
fn the_village_has_an_even_chance_and_its_simulation_agrees() {
    let lab = Lab::new();
    let found = lab.json(&[
        "outbreak",
        &fixture("checks/village.yaml"),
        "--runs",
        "600",
        "--method",
        "leap",
    ]);
    assert_near(&found["probability"], 0.4999, 5e-5);
    assert_near(&found["simulated"], 0.4999, 0.06);
    assert!(
        lab.ok(&["outbreak", "village"])
            .contains("One imported case starts a large outbreak about 5 times in 10")
    );
    // Three lines, each ending with the chance 1 / R0.
    assert_near(
        &lab.json(&[
            "outbreak",
            &fixture("checks/closed-sir.yaml"),
            "--set",
            "I=3",
            "--set",
            "S=997",
        ])["probability"],
        26.0 / 27.0,
        1e-9,
    );
}

#[test]
fn a_long_run_chance_of_zero_never_stands_alone_beside_jembers_outbreak() {
    let found = Lab::new().json(&["outbreak", "jember", "--set", "time.end=1"]);
    assert_eq!(
        (&found["probability"], &found["simulated"]),
        (&0.0.into(), &1.0.into())
    );
}

#[test]
fn the_chain_shows_its_first_step_and_names_a_step_that_would_do() {
    let lab = Lab::new();
    let shown = lab
        .run(&[
            "simulate",
            "jember-chain",
            "--method",
            "dtmc",
            "--dt",
            "0.01",
        ])
        .err;
    assert!(
        ["0.0858", "0.0087", "0.13", "0.000286"]
            .iter()
            .all(|number| shown.contains(number)),
        "{shown}"
    );
    let error = lab.refused(&[
        "simulate",
        "jember-chain",
        "--method",
        "dtmc",
        "--dt",
        "0.1",
    ]);
    let step = error
        .split("use --dt ")
        .nth(1)
        .unwrap()
        .split(',')
        .next()
        .unwrap();
    lab.ok(&[
        "simulate",
        "jember-chain",
        "--method",
        "dtmc",
        "--dt",
        step,
        "--runs",
        "20",
    ]);
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_threads_and_each_run_can_be_repeated_alone() {
    let lab = Lab::new();
    let with =
        |flags: &[&'static str]| [&["simulate", "jember-chain", "--seed", "7"], flags].concat();
    assert_eq!(
        lab.ok(&with(&["--runs", "40", "--threads", "1"])),
        lab.ok(&with(&["--runs", "40", "--threads", "5"]))
    );
    let alone: f64 = ["1", "2", "3"]
        .map(|run| {
            lab.json(&with(&["--run", run]))["trajectory"][120]["R"]
                .as_f64()
                .unwrap()
        })
        .iter()
        .sum();
    let together = lab.json(&with(&["--runs", "3"]));
    assert_near(&together["trajectory"][120]["R_mean"], alone / 3.0, 1e-9);
    assert_eq!(together["method"], "exact");
}

#[test]
fn a_model_typed_as_equations_is_told_why_it_has_no_stochastic_form() {
    assert!(
        Lab::new()
            .refused(&[
                "simulate",
                &fixture("checks/equations-form.yaml"),
                "--runs",
                "5"
            ])
            .contains("typed as equations")
    );
}

#[test]
fn leaping_gets_past_a_stage_that_is_too_quick_for_the_clock() {
    let model = "model: {compartments: [A, B, C], flows: [{from: A, to: B, rate: A}, {from: B, to: C, rate: 1e30 * B}]}";
    let lab = Lab::new();
    lab.write(
        "a.yaml",
        format!("{model}\ntime: {{unit: day, end: 60, step: 60}}\ninitial: {{A: 500}}"),
    );
    assert!(
        lab.ok(&["simulate", "a.yaml", "--method", "leap"])
            .ends_with("60,0,0,500\n")
    );
}
