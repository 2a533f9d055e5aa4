//! Stochastic runs, and the chance of an outbreak.

use crate::support::{Lab, assert_contains, assert_near, check, number};

#[test]
fn the_village_has_an_even_chance_and_its_simulation_agrees() {
    let lab = Lab::new();

    let found = lab.json(&format!(
        "outbreak {} --runs 600 --method leap",
        check("village")
    ));
    assert_near(&found["probability"], 0.4999, 5e-5);
    assert_near(&found["simulated"], 0.4999, 0.06);

    assert_contains(
        &lab.ok("outbreak village"),
        "One imported case starts a large outbreak about 5 times in 10",
    );
}

#[test]
fn three_first_cases_start_three_lines_that_each_end_with_the_chance_one_over_r0() {
    let command = format!("outbreak {} --set I=3 --set S=997", check("closed-sir"));
    assert_near(&Lab::new().json(&command)["probability"], 26.0 / 27.0, 1e-9);
}

#[test]
fn a_long_run_chance_of_zero_never_stands_alone_beside_jembers_outbreak() {
    let found = Lab::new().json("outbreak jember --set time.end=1");
    assert_eq!(number(&found["probability"]), 0.0);
    assert_eq!(number(&found["simulated"]), 1.0);
}

#[test]
fn the_chain_shows_its_first_step_and_names_a_step_that_would_do() {
    let lab = Lab::new();
    let chain = "simulate jember-chain --method dtmc";

    let shown = lab.run(&format!("{chain} --dt 0.01")).err;
    for chance in ["0.0858", "0.0087", "0.13", "0.000286"] {
        assert_contains(&shown, chance);
    }

    let error = lab.refused(&format!("{chain} --dt 0.1"));
    let (_, advice) = error.split_once("use --dt ").unwrap();
    let step = advice.split(',').next().unwrap();
    lab.ok(&format!("{chain} --dt {step} --runs 20"));
}

#[test]
fn a_seed_gives_the_same_bytes_on_any_threads_and_each_run_can_be_repeated_alone() {
    let lab = Lab::new();
    let seeded = "simulate jember-chain --seed 7";

    let on_one = lab.ok(&format!("{seeded} --runs 40 --threads 1"));
    let on_five = lab.ok(&format!("{seeded} --runs 40 --threads 5"));
    assert_eq!(on_one, on_five);

    let mut recovered = 0.0;
    for run in 1..=3 {
        let alone = lab.json(&format!("{seeded} --run {run}"));
        recovered += number(&alone["trajectory"][120]["R"]);
    }

    let together = lab.json(&format!("{seeded} --runs 3"));
    assert_near(
        &together["trajectory"][120]["R_mean"],
        recovered / 3.0,
        1e-9,
    );
    assert_eq!(together["method"], "exact");
}

#[test]
fn a_model_typed_as_equations_is_told_why_it_has_no_stochastic_form() {
    let command = format!("simulate {} --runs 5", check("equations-form"));
    assert_contains(&Lab::new().refused(&command), "typed as equations");
}

#[test]
fn leaping_gets_past_a_stage_that_is_too_quick_for_the_clock() {
    const QUICK_STAGE: &str = "
model:
  compartments: [A, B, C]
  flows: [{from: A, to: B, rate: A}, {from: B, to: C, rate: 1e30 * B}]
time: {unit: day, end: 60, step: 60}
initial: {A: 500}";

    let lab = Lab::new();
    lab.write("a.yaml", QUICK_STAGE);

    let csv = lab.ok("simulate a.yaml --method leap");
    assert!(csv.ends_with("60,0,0,500\n"), "{csv}");
}
