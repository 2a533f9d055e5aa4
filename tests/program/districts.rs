//! From a district's own counts to a decision.

use serde_json::Value;

use crate::support::{Lab, assert_contains, assert_near, list, text};

/// All infection comes from outside, at a steady rate, so a strategy's effect is plain arithmetic.
const STEADY: &str = "
model:
  compartments: [I, R]
  infected: [I]
  cases: [arrival]
  flows: [{name: arrival, to: I, rate: iota * N}, {from: I, to: R, rate: I}]
time: {unit: month, end: now + 1 year}
parameters:
  N: population
  iota: {value: 0.01, range: [0.001, 0.1]}
  cut: {value: 0.3, range: [0.1, 0.5]}
fit: {parameters: [iota], reporting: 0.5}
strategies:
  half: {cost: 600, actions: [{from: now, scale: {iota: 0.5}}]}
  brief: {cost: 10, actions: [{from: now + 1 month, until: now + 4 months, scale: {iota: 0}}]}
  unsure: {cost: 600, actions: [{from: now, scale: {iota: 1 - cut}}]}
";

/// A file with the count of each month from January 2020, for 100,000 people.
fn monthly(months: usize, count: impl Fn(usize) -> usize) -> String {
    let rows = (0..months).map(|at| {
        format!(
            "{}-{:02},{},100000\n",
            2020 + at / 12,
            at % 12 + 1,
            count(at)
        )
    });
    "month,cases,population\n".to_owned() + &String::from_iter(rows)
}

/// Counts that scatter around 1,000.
fn level(month: usize) -> usize {
    [960, 1030, 990, 1050, 970][month % 5]
}

fn lab(counts: &str) -> Lab {
    let lab = Lab::new();
    lab.write("s.yaml", STEADY);
    lab.write("dbd.csv", counts);
    lab
}

fn strategy<'a>(found: &'a Value, name: &str) -> &'a Value {
    list(&found["strategies"])
        .iter()
        .find(|own| own["name"] == name)
        .unwrap()
}

#[test]
fn strategies_from_now_avert_what_arithmetic_says() {
    let found = lab(&monthly(40, level)).json("compare s.yaml --data dbd.csv");
    assert_eq!(found["now"], "2023-05-01");
    assert_eq!(found["trusted"], true);
    assert_near(&found["baseline"]["cases"], 12_000.0, 250.0);

    let half = strategy(&found, "half");
    assert_eq!(half, &found["strategies"][0]);
    assert_near(&half["averted_share"], 0.5, 0.002);
    for (at, cases) in [1500.0, 3000.0, 6000.0].into_iter().enumerate() {
        assert_near(&half["averted_within"][at]["estimate"], cases, 0.03 * cases);
    }
    assert_near(&half["lost_by_waiting"]["estimate"], 500.0, 20.0);
    assert_near(&half["cost_per_case_averted"], 0.1, 0.003);
    assert_near(&strategy(&found, "brief")["averted"], 3000.0, 90.0);

    // An effect drawn evenly from 0.1 to 0.5 has its middle 95% from 0.11 to 0.49.
    let shares = &strategy(&found, "unsure")["intervals"]["averted_share"];
    assert_near(&shares[0], 0.11, 0.004);
    assert_near(&shares[1], 0.49, 0.004);
    assert_eq!(found["may_swap"].to_string(), r#"[["unsure","brief"]]"#);
}

#[test]
fn data_that_cannot_bear_a_figure_get_none_on_any_page() {
    for (counts, reason) in [
        (monthly(14, level), "they cover 14 months"),
        (monthly(48, |month| month % 3), "under 30 cases a year"),
        (
            monthly(48, |month| 100 + 40 * month),
            "worse than repeating the last month",
        ),
    ] {
        let report = lab(&counts).report_input("s.yaml --data dbd.csv");
        assert_contains(text(&report["summary"][0]["content"]), reason);
        assert_eq!(report["data"]["trusted"], false);

        let pages = format!("{}{}", report["summary"], report["body"]);
        assert!(
            !pages.contains("cases averted by") && !pages.contains("would avert most"),
            "{reason}"
        );
    }
}

#[test]
fn a_population_is_asked_for_if_the_file_has_none() {
    let lab = lab(&monthly(30, level)
        .replace(",100000", "")
        .replace(",population", ""));
    assert_contains(&lab.refused("compare s.yaml --data dbd.csv"), "--set N=");

    lab.write("people.csv", "year,population\n2022,50000\n");
    for (flag, iota) in [("--set N=200000", 0.01), ("--population people.csv", 0.04)] {
        let found = lab.json(&format!("fit s.yaml --data dbd.csv {flag}"));
        assert_near(&found["parameters"]["iota"]["estimate"], iota, 0.03 * iota);
    }
}

#[test]
fn a_saved_decision_is_recalled_and_gives_the_same_answer() {
    let lab = lab(&monthly(40, level));
    let first = lab.json("compare s.yaml --data dbd.csv --until 2022-12 --save fits/mine.yaml");
    let again = lab.json("compare fits/mine.yaml --threads 1");

    assert_eq!(again["now"], "2023-01-01");
    assert_eq!(again["fit"]["starts"], Value::Null);
    let averted = first["strategies"][0]["averted"].as_f64().unwrap();
    assert_near(&again["strategies"][0]["averted"], averted, 1e-3 * averted);
}

#[test]
fn a_given_file_moves_the_calendar_and_is_fitted_on_its_latest_years() {
    let lab = lab(&monthly(150, level).replace("\n20", "\n19"));
    let found = lab.json("fit s.yaml --data dbd.csv --starts 1");

    assert_eq!(found["periods"][0]["period"], "1922-07");
    assert_eq!(found["observations"], 120);
    assert_contains(
        &found["warnings"].to_string(),
        "latest counts only, July 1922 to June 1932",
    );

    assert_contains(&lab.refused("analyze s.yaml"), "--data");
    assert_contains(&lab.refused("analyze sir --only Utara"), "--only");
}

#[test]
fn now_needs_data_unless_a_parameter_has_that_name() {
    let lab = Lab::new();
    let plain = STEADY
        .replace("population", "1000")
        .replace("now + 1 year", "12");
    lab.write("s.yaml", &plain);
    assert_contains(
        &lab.refused("compare s.yaml"),
        "\"now\" is the end of the case data",
    );

    lab.write("s.yaml", plain.replace("  cut:", "  now: 4\n  cut:"));
    assert_near(
        &strategy(&lab.json("compare s.yaml"), "half")["averted"],
        40.0,
        1e-4,
    );
}

#[test]
fn a_model_that_cannot_take_shocks_is_fitted_without_and_says_so() {
    let lab = lab(&monthly(30, level));
    lab.write(
        "s.yaml",
        STEADY.replace("rate: I}", "rate: \"if(I > 5, I, I / 2)\"}"),
    );

    let found = lab.json("fit s.yaml --data dbd.csv --starts 2");
    assert_eq!(found["noise"], "observation");
    assert_contains(
        &found["warnings"].to_string(),
        "given no shocks, since a rate",
    );
    assert_contains(
        &lab.refused("compare s.yaml --data dbd.csv"),
        "cannot be ranked from the data",
    );
}

#[test]
fn parameters_that_make_up_for_each_other_are_named() {
    let lab = lab(&monthly(30, level));
    let both = STEADY.replace("[iota], reporting: 0.5", "[iota, cut], reporting: cut");
    lab.write("s.yaml", both);

    let found = lab.json("fit s.yaml --data dbd.csv");
    assert_eq!(
        found["process"]["entangled"].to_string(),
        r#"[["iota","cut"]]"#
    );
    for draw in list(&found["process"]["draws"]) {
        let value = |name: &str| draw["parameters"][name].as_f64().unwrap();
        assert_near(&(1e5 * value("iota") * value("cut")).into(), 1000.0, 120.0);
    }
}
