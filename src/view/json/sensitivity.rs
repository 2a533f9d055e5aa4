//! The JSON of `sensitivity`.

use serde::Serialize;

use super::{ByName, OriginJson, named};
use crate::{
    analysis::{
        Output, Tipping,
        sensitivity::{Influence, Sensitivity},
    },
    base::{bounds::Bounds, text::Locale},
    scenario::Scenario,
    study::levers::Causes,
    view::scenario::{sensitivity, warnings},
};

/// What an output depends on, and where R0 is 1.
#[derive(Debug, Serialize)]
pub struct SensitivityJson {
    #[serde(flatten)]
    origin: OriginJson,
    of: Output,
    /// The output at the scenario's own values.
    value: f64,
    samples: usize,
    /// For every parameter. The next four keys have only those with a range.
    elasticity: ByName<Option<f64>>,
    prcc: ByName<Option<f64>>,
    sobol_first: ByName<Option<f64>>,
    sobol_total: ByName<Option<f64>>,
    /// The output at the lower end of the range, and at the upper end.
    at_range_ends: ByName<Bounds>,
    /// That of the parameter that was asked about.
    threshold: Option<f64>,
    thresholds: Vec<ThresholdJson>,
    share_to_immunise: Option<f64>,
    warnings: Vec<String>,
}

impl SensitivityJson {
    pub fn new(scenario: &Scenario, causes: &Causes, locale: Locale) -> Self {
        let analysis = &causes.analysis;
        let found = &causes.sensitivity;
        let names = scenario.parameters.iter().map(|parameter| parameter.name());

        let r0 = analysis.r0().unwrap_or(f64::NAN);
        let thresholds = causes
            .tippings
            .iter()
            .map(|tipping| ThresholdJson::new(scenario, tipping, r0, locale));

        Self {
            origin: OriginJson::new(scenario, locale),
            of: found.output,
            value: found.value,
            samples: found.samples,
            elasticity: named(names.zip(found.elasticities.iter().copied())),
            prcc: by_range(scenario, found, |own| Some(own.indices?.prcc)),
            sobol_first: by_range(scenario, found, |own| Some(own.indices?.first)),
            sobol_total: by_range(scenario, found, |own| Some(own.indices?.total)),
            at_range_ends: by_range(scenario, found, |own| {
                Bounds::new(own.at_lower, own.at_upper)
            }),
            threshold: causes.threshold,
            thresholds: thresholds.collect(),
            share_to_immunise: analysis.share_to_immunise(),
            warnings: warnings(scenario, analysis, locale),
        }
    }
}

/// One measure of each parameter that has a range.
fn by_range<T>(
    scenario: &Scenario,
    found: &Sensitivity,
    measure: impl Fn(&Influence) -> T,
) -> ByName<T> {
    named(found.influences.iter().map(|influence| {
        let name = scenario.parameters[influence.parameter].name();
        (name, measure(influence))
    }))
}

/// The value of one parameter at which R0 is 1.
#[derive(Debug, Serialize)]
struct ThresholdJson {
    parameter: String,
    current: f64,
    value: Option<f64>,
    /// As a share of the current value.
    change: Option<f64>,
    /// False where an endemic state outlasts R0 = 1.
    ends_transmission: Option<bool>,
    /// The same in a sentence.
    text: String,
}

impl ThresholdJson {
    fn new(scenario: &Scenario, tipping: &Tipping, r0: f64, locale: Locale) -> Self {
        Self {
            parameter: scenario.parameters[tipping.parameter].name().to_string(),
            current: tipping.current,
            value: tipping.value,
            change: tipping.change(),
            ends_transmission: tipping.value.map(|_| !tipping.is_not_enough),
            text: sensitivity::tipping(scenario, tipping, r0, locale),
        }
    }
}
