use proptest::prelude::*;

use super::*;
use crate::{
    base::files::Existing,
    testing::{named, scenario, seeded, try_scenario},
};

const SIR: &str = include_str!("../../tests/checks/closed-sir.yaml");

fn value(scenario: &Scenario, name: &str) -> f64 {
    scenario.parameter_value(&scenario.system.evaluator(), name)
}

#[test]
fn parameters_may_use_each_other_in_any_order() {
    let scenario = scenario(&SIR.replace(
        "{beta: 0.3, gamma: 0.1}",
        "{beta: 3 * gamma, gamma: 1 / period, period: 8 days}",
    ));
    assert_eq!(value(&scenario, "beta"), 0.375);
}

#[test]
fn a_decimal_comma_inside_braces_stays_one_number() {
    let scenario = scenario(
        &SIR.replace("beta: 0.3", "beta: 0,75")
            .replace("S: 998", "S: 2.345.851"),
    );
    assert_eq!(value(&scenario, "beta"), 0.75);
    assert_eq!(
        scenario
            .initial_state(&mut scenario.system.evaluator())
            .unwrap()[0],
        2_345_851.0
    );
}

#[test]
fn the_printed_death_rate_of_the_nepal_model_is_refused_by_naming_recovery() {
    let error = Scenario::load(
        &find("nepal-seird".as_ref()).unwrap(),
        &["gamma_h=1.5".parse().unwrap()],
    )
    .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("the flow recovery (from I_h to R_h) is negative"),
        "{error}"
    );
}

#[test]
fn a_saved_scenario_loads_elsewhere_with_its_changes_and_its_data() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.yaml");
    let changed = named("jember", &["p=0,1", "I_h=5", "time.end=9"]);
    changed.save_as(&path, Existing::Keep).unwrap();
    assert!(changed.save_as(&path, Existing::Keep).is_err());
    let saved = Scenario::load(&Origin::Disk(path), &[]).unwrap();
    assert_eq!((value(&saved, "p"), saved.clock.end), (0.1, 9.0));
    assert_eq!(
        saved.initial_state(&mut saved.system.evaluator()).unwrap()[1],
        5.0
    );
    assert!(saved.data.unwrap().file.exists());
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_scenario_loads_or_gets_a_located_error(edits in prop::collection::vec((0..SIR.len(), 0..12usize, "[-:,{}\\[\\]()*&^/a-z0-9 \n\"'.]{0,3}"), 1..4)) {
        let mut text = SIR.to_owned();
        for (at, cut, inserted) in edits {
            let at = at.min(text.len());
            text.replace_range(at..text.len().min(at + cut), &inserted);
        }
        if let Err(error) = try_scenario(&text) {
            prop_assert!(error.diagnostics().iter().all(|diagnostic| diagnostic.location.line.is_some() && diagnostic.hint.is_some()), "{error}");
        }
    }
}
