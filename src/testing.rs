//! What the unit tests of all layers share.

use std::{path::Path, sync::Arc};

use proptest::test_runner::{Config, RngSeed};

use crate::{
    base::{diagnostic::Result, files::Origin, yaml::Source},
    scenario::{self, Override, Scenario},
};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2012),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn try_scenario(text: &str) -> Result<Scenario> {
    scenario::from_source(
        Arc::new(Source {
            origin: Origin::Disk("test.yaml".into()),
            text: text.to_owned(),
        }),
        &[],
    )
}

pub fn scenario(text: &str) -> Scenario {
    try_scenario(text).unwrap_or_else(|error| panic!("{error}"))
}

/// A bundled scenario, or one of `tests/checks`.
pub fn named(name: &str, overrides: &[&str]) -> Scenario {
    let overrides: Vec<Override> = overrides.iter().map(|text| text.parse().unwrap()).collect();
    let origin = scenario::find(Path::new(name))
        .or_else(|_| scenario::find(&Path::new("tests/checks").join(name)))
        .unwrap();
    Scenario::load(&origin, &overrides).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!(
        (found - expected).abs() <= relative * expected.abs(),
        "found {found}, expected {expected}"
    );
}
