//! Loading and saving scenarios, sound and damaged.

use proptest::prelude::*;

use super::{Scenario, find};
use crate::{
    base::files::{Existing, Origin},
    testing::{named, scenario, seeded, try_scenario},
};

const SIR: &str = include_str!("../../tests/checks/closed-sir.yaml");

/// A parameter's value.
fn value(scenario: &Scenario, name: &str) -> f64 {
    scenario.parameter_value(&scenario.system.evaluator(), name)
}

/// The initial state.
fn start(scenario: &Scenario) -> Vec<f64> {
    scenario
        .initial_state(&mut scenario.system.evaluator())
        .unwrap()
}

#[test]
fn parameters_may_use_each_other_in_any_order() {
    let text = SIR.replace(
        "{beta: 0.3, gamma: 0.1}",
        "{beta: 3 * gamma, gamma: 1 / period, period: 8 days}",
    );
    assert_eq!(value(&scenario(&text), "beta"), 0.375);
}

#[test]
fn a_decimal_comma_inside_braces_stays_one_number() {
    let text = SIR
        .replace("beta: 0.3", "beta: 0,75")
        .replace("S: 998", "S: 2.345.851");
    let scenario = scenario(&text);

    assert_eq!(value(&scenario, "beta"), 0.75);
    assert_eq!(start(&scenario)[0], 2_345_851.0);
}

#[test]
fn the_printed_death_rate_of_the_nepal_model_is_refused_by_naming_recovery() {
    let origin = find("nepal-seird".as_ref()).unwrap();
    let printed = "gamma_h=1.5".parse().unwrap();

    let error = Scenario::load(&origin, &[printed]).unwrap_err().to_string();
    let cause = "the flow recovery (from I_h to R_h) is negative";
    assert!(error.contains(cause), "{error}");
}

#[test]
fn a_saved_scenario_loads_elsewhere_with_its_changes_and_its_data() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.yaml");
    let changed = named("jember", &["p=0,1", "I_h=5", "time.end=9"]);

    // The first copy is written, and a second does not replace it.
    changed.save_as(&path, Existing::Keep).unwrap();
    assert!(changed.save_as(&path, Existing::Keep).is_err());

    let saved = Scenario::load(&Origin::Disk(path), &[]).unwrap();
    assert_eq!(value(&saved, "p"), 0.1);
    assert_eq!(start(&saved)[1], 5.0);
    assert_eq!(saved.clock.end, 9.0);
    assert!(saved.data.unwrap().file.exists());
}

/// A slip of the hand: `cut` bytes from `at` on give way to `inserted`.
#[derive(Debug)]
struct Damage {
    at: usize,
    cut: usize,
    inserted: String,
}

impl Damage {
    fn apply(&self, text: &mut String) {
        let start = self.at.min(text.len());
        let end = (start + self.cut).min(text.len());
        text.replace_range(start..end, &self.inserted);
    }
}

/// Random damage to [`SIR`], rich in the signs that mean something to YAML or in an expression.
fn damage() -> impl Strategy<Value = Damage> {
    let inserted = "[-:,{}\\[\\]()*&^/a-z0-9 \n\"'.]{0,3}";
    (0..SIR.len(), 0..12usize, inserted).prop_map(|(at, cut, inserted)| Damage {
        at,
        cut,
        inserted,
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_scenario_loads_or_gets_a_located_error(
        damages in prop::collection::vec(damage(), 1..4),
    ) {
        let mut text = SIR.to_owned();
        for damage in damages {
            damage.apply(&mut text);
        }

        if let Err(error) = try_scenario(&text) {
            for diagnostic in error.diagnostics() {
                prop_assert!(diagnostic.location.line.is_some(), "{error}");
                prop_assert!(diagnostic.hint.is_some(), "{error}");
            }
        }
    }
}
