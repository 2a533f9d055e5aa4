//! The small models in `tests/verdicts`, on each of which a plain reading of R0 goes wrong.

use serde_json::Value;

use crate::support::{
    Lab, assert_contains, assert_holds, assert_near, list, project_path, project_text, quoted, text,
};

/// A model of that folder, or a bundled scenario.
fn model(name: &str) -> String {
    match name.ends_with(".yaml") {
        true => quoted(project_path("tests/verdicts").join(name)),
        false => name.to_owned(),
    }
}

fn model_text(name: &str) -> String {
    project_text(&format!("tests/verdicts/{name}.yaml"))
}

#[test]
fn each_model_gives_its_known_answer() {
    let lab = Lab::new();
    let cases: Value = serde_json::from_str(&project_text("tests/verdicts/expected.json")).unwrap();

    for case in list(&cases) {
        let flags = case["flags"].as_str().unwrap_or_default();
        let scenario = model(text(&case["scenario"]));
        let command = format!("{} {scenario} {flags}", text(&case["command"]));

        assert_holds(&lab, &command, case);
    }
}

#[test]
fn a_list_of_times_is_parted_where_that_is_the_likelier_reading() {
    let lab = Lab::new();

    // Half of S moves at each time, and nobody comes back.
    for (times, left, is_doubted) in [
        ("[10,20, 30]", 125.0, false),
        ("[7,14, 21]", 125.0, true),
        ("[1,5, 30]", 250.0, true),
        ("[10,5, 20,5]", 250.0, false),
    ] {
        lab.write(
            "s.yaml",
            model_text("three-rounds").replace("[10,20, 30]", times),
        );
        let output = lab.run("simulate s.yaml --strategy rounds --set w=0");
        assert_eq!(
            output.err.contains("one number or two"),
            is_doubted,
            "{times}"
        );

        let rows = output.ok();
        let last = rows.lines().last().unwrap().split(',').nth(1).unwrap();
        assert_eq!(last.parse::<f64>().unwrap(), left, "{times}");
    }
}

#[test]
fn what_a_fit_said_goes_when_any_value_under_it_changes() {
    let lab = Lab::new();
    assert_contains(&lab.ok("analyze bima-fitted"), "89%");
    assert!(!lab.ok("analyze bima-fitted --set gamma=2").contains("89%"));

    lab.ok("new copy.yaml --from bima-fitted");
    assert_contains(&lab.ok("analyze copy.yaml"), "89%");
    lab.write(
        "copy.yaml",
        lab.read("copy.yaml").replace("155000", "300000"),
    );
    assert!(!lab.ok("analyze copy.yaml").contains("89%"));
}

#[test]
fn a_seasonal_report_has_one_r0_with_its_months_and_multipliers() {
    let lab = Lab::new();
    for (language, parts) in [
        (
            "en",
            [
                "over all seasons R0 is 0.764",
                "October to February",
                "Floquet",
            ],
        ),
        (
            "id",
            [
                "seluruh musim R0 adalah 0,764",
                "Oktober sampai Februari",
                "Floquet",
            ],
        ),
    ] {
        let shown = lab.ok(&format!("analyze jember-fitted --lang {language}"));
        let shown = shown.split_whitespace().collect::<Vec<_>>().join(" ");
        for part in parts {
            assert_contains(&shown, part);
        }
    }
}

#[test]
fn rates_that_do_not_repeat_get_a_number_that_is_marked_as_frozen() {
    let lab = Lab::new();
    let scenario = model("mean-season.yaml");
    let found = lab.json(&format!("analyze {scenario} --set beta=0.2*exp(-t/300)"));

    assert_near(&found["r0"], 1.6, 1e-9);
    assert_eq!(found["r0_is_frozen"], true);
    assert_eq!(found["outlook"], "seasonal");
    assert_eq!(found["share_to_immunise"], Value::Null);
}

#[test]
fn no_threshold_is_offered_for_a_jump_at_zero_or_a_probability_above_one() {
    let lab = Lab::new();
    let threshold = |rest: &str| {
        let line = format!("sensitivity s.yaml --samples 0 --threshold {rest}");
        lab.json(&line)["threshold"].clone()
    };

    // However slowly immunity wanes, everyone is susceptible in the long run.
    lab.write(
        "s.yaml",
        model_text("mean-season").replace("N - 10, I", "2000, R: 7990, I"),
    );
    assert_eq!(threshold("w --set a=0"), Value::Null);

    lab.write("s.yaml", model_text("sound"));
    assert_eq!(threshold("p --set contacts=0.1"), Value::Null);
}

#[test]
fn leaping_on_absurd_rates_is_refused_before_it_starts() {
    let lab = Lab::new();
    let scenario = model("mean-season.yaml");
    let rates = "--set beta=2e4 --set gamma=1e4 --set w=1e4";
    let refusal = lab.refused(&format!("simulate {scenario} --method leap {rates}"));
    assert_contains(&refusal, "leaps");
}
