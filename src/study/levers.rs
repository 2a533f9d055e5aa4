//! Which parameters move R0, how far each must go to bring it to 1, and what happens on the way.

use rayon::prelude::*;

use crate::{
    analysis::{Axis, Design, Output, Response, Tipping, sensitivity::Sensitivity},
    base::{diagnostic::Result, progress::Progress},
    scenario::Scenario,
};

const MOST_LEVERS: usize = 5;
const MAP_CELLS: u64 = 30;
pub const BRANCH_POINTS: u64 = 61;

/// The parameters that the scenario's own control or strategies change.
pub fn acted_on(scenario: &Scenario) -> Vec<usize> {
    let controlled = scenario
        .control
        .iter()
        .flat_map(|plan| plan.vary.iter().map(|(parameter, _)| *parameter));
    controlled
        .chain(
            scenario
                .strategies
                .iter()
                .flat_map(|strategy| strategy.changes.iter().map(|change| change.parameter)),
        )
        .collect()
}

/// The parameters that R0 depends on: those acted on first, then those with a range, each by its weight.
pub fn levers(scenario: &Scenario, of_r0: &Sensitivity) -> Vec<usize> {
    let (acted_on, weight) = (acted_on(scenario), |parameter: usize| {
        (1e3 * of_r0.elasticities[parameter].unwrap_or(0.0).abs()).round() as i64
    });
    let mut levers: Vec<usize> = (0..scenario.parameters.len())
        .filter(|at| weight(*at) >= 10 && !scenario.parameters[*at].is_derived())
        .collect();
    levers.sort_by_key(|at| {
        (
            !acted_on.contains(at),
            scenario.parameters[*at].range.is_none(),
            -weight(*at),
        )
    });
    levers.truncate(MOST_LEVERS);
    levers
}

/// No single R0 decides a model whose rates change with time, so that has none.
pub fn tippings(response: &Response<'_>, levers: &[usize], progress: &Progress) -> Vec<Tipping> {
    levers
        .par_iter()
        .filter(|_| !response.scenario.system.depends_on_time())
        .map(|parameter| Tipping::new(response, *parameter, progress))
        .collect()
}

/// A range that shows the current value, the threshold and the parameter's own range.
pub fn around(scenario: &Scenario, tipping: &Tipping, count: u64) -> Axis {
    let near = tipping
        .value
        .filter(|value| tipping.current == 0.0 || value.abs() < 50.0 * tipping.current.abs());
    let marks = || {
        [tipping.current].into_iter().chain(near).chain(
            scenario.parameters[tipping.parameter]
                .range
                .into_iter()
                .flat_map(|range| range.to_array()),
        )
    };
    let (low, high) = (
        marks().fold(f64::MAX, f64::min),
        marks().fold(f64::MIN, f64::max),
    );
    let range = if high == 0.0 && low == 0.0 {
        [0.0, 1.0]
    } else {
        [low - 0.75 * low.abs(), high + 0.5 * high.abs()]
    };
    Axis {
        parameter: tipping.parameter,
        range: range.map(|end| crate::expr::print::rounded(end, 2)),
        count,
    }
}

/// R0 over two parameters.
#[derive(Clone, Debug)]
pub struct Map {
    pub axes: [Axis; 2],
    /// The second axis changes fastest. `None` where the model has no R0.
    pub values: Vec<Option<f64>>,
}

impl Map {
    pub fn new(response: &Response<'_>, axes: [Axis; 2], progress: &Progress) -> Result<Self> {
        let design = Design::grid(&axes);
        response.values(Output::R0, &[], &[Vec::new()], 1.0, progress)?;
        let one = |point: &Vec<f64>| {
            progress
                .check()
                .map(|()| response.r0(&design.parameters, point).ok())
        };
        Ok(Self {
            axes,
            values: design.points().par_iter().map(one).collect::<Result<_>>()?,
        })
    }

    pub fn around(
        response: &Response<'_>,
        tippings: [&Tipping; 2],
        progress: &Progress,
    ) -> Result<Self> {
        Self::new(
            response,
            tippings.map(|tipping| around(response.scenario, tipping, MAP_CELLS)),
            progress,
        )
    }
}

#[derive(Clone, Debug)]
pub struct Levers {
    pub sensitivity: Sensitivity,
    pub tippings: Vec<Tipping>,
}

impl Levers {
    pub fn new(
        response: &Response<'_>,
        samples: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let sensitivity = Sensitivity::new(response, Output::R0, samples, seed, progress)?;
        let tippings = tippings(response, &levers(response.scenario, &sensitivity), progress);
        progress.check().map(|()| Self {
            sensitivity,
            tippings,
        })
    }
}
