//! The JSON of `bifurcation`, along one parameter or over two.

use serde::Serialize;

use super::{ByName, OriginJson, named};
use crate::{
    analysis::{
        Axis, Kind,
        bifurcation::{Bifurcation, Change, Point, SpecialPoint},
    },
    base::{bounds::Bounds, text::Locale},
    scenario::Scenario,
    study::levers::Map,
};

/// The equilibria along one parameter.
#[derive(Debug, Serialize)]
pub struct BifurcationJson {
    #[serde(flatten)]
    origin: OriginJson,
    parameter: String,
    range: Bounds,
    /// Where the branches change.
    points: Vec<SpecialPointJson>,
    branches: Vec<Vec<PointJson>>,
}

impl BifurcationJson {
    pub fn new(scenario: &Scenario, found: &Bifurcation, locale: Locale) -> Self {
        let points = found
            .special_points
            .iter()
            .map(|special| SpecialPointJson::new(scenario, special));

        let mut branches = Vec::new();
        for branch in &found.branches {
            let points = branch.iter().map(|point| PointJson::new(scenario, point));
            branches.push(points.collect());
        }

        Self {
            origin: OriginJson::new(scenario, locale),
            parameter: scenario.parameters[found.axis.parameter].name().to_string(),
            range: found.axis.range(),
            points: points.collect(),
            branches,
        }
    }
}

/// An equilibrium at one value of the parameter.
#[derive(Debug, Serialize)]
struct PointJson {
    value: f64,
    kind: Kind,
    /// People only.
    infected: f64,
    /// Null where the linear test does not decide.
    stable: Option<bool>,
    state: ByName<f64>,
}

impl PointJson {
    fn new(scenario: &Scenario, point: &Point) -> Self {
        let equilibrium = &point.equilibrium;
        let names = scenario.model().names.iter();

        Self {
            value: point.value,
            kind: equilibrium.kind,
            infected: point.infected,
            stable: equilibrium.verdict.is_stable(),
            state: named(names.zip(equilibrium.state.iter().copied())),
        }
    }
}

/// A point at which a branch changes.
#[derive(Debug, Serialize)]
struct SpecialPointJson {
    #[serde(flatten)]
    point: PointJson,
    #[serde(rename = "type")]
    change: Change,
}

impl SpecialPointJson {
    fn new(scenario: &Scenario, special: &SpecialPoint) -> Self {
        // An eigenvalue lies on the imaginary axis here, so the point has no verdict of its own.
        let point = PointJson {
            stable: None,
            ..PointJson::new(scenario, &special.point)
        };

        Self {
            point,
            change: special.change,
        }
    }
}

/// R0 over two parameters.
#[derive(Debug, Serialize)]
pub struct MapJson {
    #[serde(flatten)]
    origin: OriginJson,
    axes: Vec<AxisJson>,
    /// For each value of the first axis, R0 at every value of the second.
    r0: Vec<Vec<Option<f64>>>,
}

impl MapJson {
    pub fn new(scenario: &Scenario, map: &Map, locale: Locale) -> Self {
        Self {
            origin: OriginJson::new(scenario, locale),
            axes: vec![
                AxisJson::new(scenario, &map.across),
                AxisJson::new(scenario, &map.up),
            ],
            r0: map.columns().map(|column| column.to_vec()).collect(),
        }
    }
}

/// The values that one parameter takes.
#[derive(Debug, Serialize)]
struct AxisJson {
    parameter: String,
    values: Vec<f64>,
}

impl AxisJson {
    fn new(scenario: &Scenario, axis: &Axis) -> Self {
        Self {
            parameter: scenario.parameters[axis.parameter].name().to_string(),
            values: axis.values(),
        }
    }
}
