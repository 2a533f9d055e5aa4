//! The commands on case files.

use serde_json::{Value, json};

use crate::support::{Lab, Tolerance, assert_contains, assert_matches, assert_near, list, text};

/// The signal that one rule raised in one period.
fn signal<'a>(alerts: &'a Value, period: &str, rule: &str) -> &'a Value {
    list(&alerts["signals"])
        .iter()
        .find(|signal| signal["period"] == period && signal["rule"] == rule)
        .unwrap()
}

#[test]
fn bimas_take_off_estimate_is_reproduced_with_its_caveat() {
    let found = &Lab::new().json("estimate bima")["take_off"];
    let published = json!({"intercept": 9.23, "rate": 0.13279, "r_squared": 0.8854, "r0": 1.083});

    assert_matches(found, &published, Tolerance::relative(4e-4), "bima");
    assert_contains(text(&found["caveat"]), "always rise");
}

#[test]
fn jembers_channel_signals_and_cycles() {
    let lab = Lab::new();
    let alerts = lab.json("alerts jember");

    let above = signal(&alerts, "2010-01", "channel");
    let expected = json!({"observed": 572, "reference": 500});
    assert_matches(above, &expected, Tolerance::relative(1e-3), "January 2010");

    let doubled = signal(&alerts, "2005-12", "doubling");
    assert_contains(text(&doubled["note"]), "2 earlier years");

    let cycles = &lab.json("estimate jember")["cycles"];
    let expected = json!([{"period": 12}, {"period": 24}, {}]);
    assert_matches(cycles, &expected, Tolerance::EXACT, "cycles");
}

#[test]
fn tiny_counts_raise_no_signal_unless_the_users_own_rules_say_so() {
    let lab = Lab::new();
    lab.write("few.csv", "month,cases\n2024-01,1\n2024-02,1\n2024-03,2\n");
    assert_eq!(lab.json("alerts few.csv")["status"], "no_signal");

    let stricter = lab.ok("rules").replace("min_cases: 10", "min_cases: 2");
    lab.write("mine.yaml", stricter);
    let alerts = lab.json("alerts few.csv --rules mine.yaml");
    assert_eq!(alerts["signals"][0]["rule"], "doubling");
}

#[test]
fn incidence_and_fatality_cover_the_same_periods() {
    let lab = Lab::new();
    lab.write(
        "a.csv",
        "bulan,kasus,meninggal,penduduk\n2024-01,30,1,20000\n2024-02,10,0,20000\n",
    );

    let found = lab.json("alerts a.csv");
    let expected = json!({"incidence": 200, "case_fatality": 0.025});
    assert_matches(&found, &expected, Tolerance::relative(1e-12), "a.csv");
}

#[test]
fn names_stay_text_in_csv_and_on_the_terminal() {
    let lab = Lab::new();
    lab.write(
        "a.csv",
        "region,month,cases\n=1+1,2024-01,3\n\x1b]0;x\x07,2024-01,4\n",
    );

    assert_eq!(
        lab.ok("cases a.csv --csv"),
        "region,period,cases\n'=1+1,2024-01,3\n?]0;x?,2024-01,4\n"
    );
    assert!(!lab.ok("alerts a.csv").contains('\x1b'));
}

#[test]
fn interpolation_warns_of_swings_and_never_extrapolates() {
    let lab = Lab::new();

    let found = lab.json("interpolate jember --method linear --at 1.5");
    assert_near(&found["points"][0]["value"], 17.0, 1e-12);

    assert_contains(&lab.run("interpolate bima --method lagrange").err, "swings");
    assert_contains(&lab.refused("interpolate jember --at 121"), "outside");
}

#[test]
fn jembers_report_says_that_model_and_observations_are_far_apart() {
    let finding = Lab::new().report_input("jember")["summary"][0].to_string();
    for part in ["far apart", "533,000", "260", "December 2012"] {
        assert_contains(&finding, part);
    }
}

#[cfg(feature = "bundled-typst")]
#[test]
fn a_situation_report_is_written_for_odd_names_and_for_a_single_period() {
    let lab = Lab::new();
    lab.write(
        "one.csv",
        "region,month,cases\n#panic(),2024-01,3\n$x$ <b>,2024-01,4\n",
    );
    lab.write("long.csv", include_str!("../../scenarios/data/jember.csv"));

    lab.ok("report one.csv long.csv --lang id");
    assert!(lab.pdf("output/one-id.pdf").contains("Januari 2024"));
    assert!(lab.pdf("output/long-id.pdf").contains("Desember 2012"));
}
