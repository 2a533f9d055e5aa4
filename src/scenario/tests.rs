//! Loading and saving scenarios, sound and damaged.

use std::sync::Arc;

use proptest::prelude::*;

use super::{Scenario, find, from_source};
use crate::{
    base::{
        files::{Existing, Origin},
        yaml::Source,
    },
    testing::{named, scenario, seeded},
};

const SIR: &str = include_str!("../../tests/checks/closed-sir.yaml");

/// A scenario that has strata, a series, a condition, a delay, an order and repeated pulses.
const EVERY_FEATURE: &str = include_str!("../../tests/language/every-feature.yaml");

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

/// Random damage to a text, rich in the signs that mean something to YAML or in an expression.
fn damage(text: &str) -> impl Strategy<Value = Vec<Damage>> + use<> {
    let inserted = "[-:,{}\\[\\]()*&^/<>=!+a-z0-9 \n\"'.]{0,3}";
    let one = (0..text.len(), 0..12usize, inserted).prop_map(|(at, cut, inserted)| Damage {
        at,
        cut,
        inserted,
    });
    prop::collection::vec(one, 1..4)
}

/// Loads a damaged text as if it lay in `tests/language`. Any error must have its line and a hint.
fn check_damaged(text: &str, damages: &[Damage]) {
    let mut text = text.to_owned();
    for damage in damages {
        damage.apply(&mut text);
    }

    let origin = Origin::Disk("tests/language/damaged.yaml".into());
    if let Err(error) = from_source(Arc::new(Source { origin, text }), &[]) {
        for diagnostic in error.diagnostics() {
            assert!(diagnostic.location.line.is_some(), "{error}");
            assert!(diagnostic.hint.is_some(), "{error}");
        }
    }
}

#[test]
fn the_scenario_with_every_feature_is_sound_before_it_is_damaged() {
    let origin = Origin::Disk("tests/language/every-feature.yaml".into());
    assert_eq!(Scenario::load(&origin, &[]).unwrap().model().size(), 10);
}

/// A model of stages and places whose rates of change are easily written out.
fn staged(stages: usize, weights: &[Vec<u8>]) -> String {
    format!(
        r#"
        strata:
          stage: {{levels: {stages}, indices: [k]}}
          place: {{levels: {places}, indices: [i, j]}}
        model:
          compartments: ["X[k, i]"]
          flows:
          - {{from: "X[k, i]", to: "X[k + 1, i]", rate: "k * X[k, i]"}}
          - {{from: "X[k, i]", to: "X[k, j]", where: i != j, rate: "W[i, j] * X[k, i]"}}
          - {{to: "X[first, i]", rate: "sum(j != i, X[last, j])"}}
        time: {{unit: day, end: 1}}
        parameters: {{"W[i, j]": {weights:?}}}
        initial: {{"X[k, i]": 10 * k + i}}"#,
        places = weights.len()
    )
}

/// A square table of small whole numbers.
fn weights() -> impl Strategy<Value = Vec<Vec<u8>>> {
    use prop::collection::vec;
    (1..5usize).prop_flat_map(|places| vec(vec(0..4u8, places), places))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_scenario_loads_or_gets_a_located_error(damages in damage(SIR)) {
        check_damaged(SIR, &damages);
    }

    #[test]
    fn so_does_one_with_every_feature(damages in damage(EVERY_FEATURE)) {
        check_damaged(EVERY_FEATURE, &damages);
    }

    #[test]
    fn strata_expand_to_the_equations_written_out(stages in 1..5usize, weights in weights()) {
        let scenario = scenario(&staged(stages, &weights));
        let mut rates = scenario.system.evaluator();
        rates.load(start(&scenario));

        let x = |k: usize, i: usize| (10 * k + i) as f64;
        let w = |i: usize, j: usize| f64::from(weights[i - 1][j - 1]);
        for k in 1..=stages {
            for i in 1..=weights.len() {
                let others = || (1..=weights.len()).filter(|&j| j != i);
                let travel: f64 = others().map(|j| w(j, i) * x(k, j) - w(i, j) * x(k, i)).sum();
                let entering = match k {
                    1 => others().map(|j| x(stages, j)).sum(),
                    _ => (k - 1) as f64 * x(k - 1, i),
                };
                let leaving = if k < stages { k as f64 * x(k, i) } else { 0.0 };

                let name = format!("X[{k},{i}]");
                let at = scenario.model().names.iter().position(|own| **own == name);
                prop_assert_eq!(rates.derivative(at.unwrap()), travel + entering - leaving);
            }
        }
    }
}
